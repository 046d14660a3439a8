"""Samples that are spread evenly over a stream of unknown length."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate, pairwise
from math import ceil
from random import Random
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from huffzip.analysis.entropy import entropies
from huffzip.engines import find_engine

T = TypeVar("T")

WHOLE = 1 << 20  # bytes: up to this size, no figure comes from a sample

_WINDOW = 32 << 10  # bytes
_KEPT = 128  # windows of a stratum
_STRIDES = 1680  # a multiple of the commonest sizes of a record


class EvenSample(Generic[T]):
    """Keeps every item up to an even `capacity`, and past that, one from each equal stretch.

    When the stretches become too many, neighbours merge. The item that stands for a stretch is
    drawn at random, since a fixed stride could fall in step with the data, but from a fixed seed,
    so that the same input always gives the same figures.
    """

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._items: list[T] = []
        self._stretch = 1
        self._seen = 0
        self._random = Random(0)

    @property
    def whole(self) -> bool:
        return self._stretch == 1

    def add(self, item: T) -> None:
        if place := self._seen % self._stretch:
            if self._random.randrange(place + 1) == 0:
                self._items[-1] = item
        else:
            if len(self._items) == self._capacity:
                pairs = zip(self._items[::2], self._items[1::2], strict=True)
                self._items = [self._random.choice(pair) for pair in pairs]
                self._stretch *= 2
            self._items.append(item)
        self._seen += 1

    def take(self) -> list[T]:
        """Hand over all the items, or else exactly half the capacity, in their order."""
        items, self._items = self._items, []
        if self.whole:
            return items
        middles = range(1, self._capacity, 2)
        return [items[middle * self._seen // self._capacity // self._stretch] for middle in middles]


class Excerpt(NamedTuple):
    """A window's bytes, and where they were."""

    position: int
    data: bytes


class Sample:
    """An input's counts of bytes, and windows from all over it.

    The windows are drawn apart in each stratum, which is all those of about one entropy. So a
    little data in a sea of zeros, which an even sample would miss, still gets its true weight.
    Stratum 0 has the runs of one byte.
    """

    def __init__(self) -> None:
        self.counts = np.zeros(256, np.int64)
        self.size = 0
        self.start = b""  # which is the whole input, if that is small enough to need no sample
        self._sizes: Counter[int] = Counter()  # of the strata
        self._drawn: dict[int, EvenSample[Excerpt]] = defaultdict(lambda: EvenSample(_KEPT))

    def add(self, span: memoryview) -> None:
        windows = [span[start : start + _WINDOW] for start in range(0, len(span), _WINDOW)]
        counts = np.array([*map(find_engine().count, windows)], np.int64)
        self.counts += counts.sum(axis=0)
        for window, stratum in zip(windows, map(ceil, entropies(counts)), strict=True):
            self._drawn[stratum].add(Excerpt(self.size, bytes(window)))
            self._sizes[stratum] += len(window)
            self.size += len(window)
        self.start += span[: WHOLE - len(self.start)]

    @property
    def whole(self) -> bytes | None:
        return self.start if self.size <= WHOLE else None

    @property
    def varied(self) -> int:
        """The bytes that are not in runs."""
        return self.size - self._sizes[0]

    def spread(self, count: int, runs: bool = True) -> list[Excerpt]:
        """Up to so many windows, in their order, which each stand for as much of the input."""
        strata = [stratum for stratum in sorted(self._strata) if stratum or runs]
        ends = [0, *accumulate(self._sizes[stratum] for stratum in strata)]
        places = [round(count * end / (ends[-1] or 1)) for end in ends]
        shares = zip(strata, pairwise(places), strict=True)
        return sorted(
            window for stratum, (first, end) in shares for window in self._of(stratum, end - first)
        )

    def weighted(self, count: int) -> Iterator[tuple[Excerpt, float]]:
        """About so many windows, from every stratum but the runs, and how many each stands for."""
        for stratum in filter(None, self._strata):
            windows = self._of(stratum, ceil(count * self._sizes[stratum] / self.varied))
            weight = self._sizes[stratum] / sum(len(window.data) for window in windows)
            yield from ((window, weight) for window in windows)

    @cached_property
    def _strata(self) -> dict[int, list[Excerpt]]:
        return {stratum: drawn.take() for stratum, drawn in self._drawn.items()}

    def _of(self, stratum: int, count: int) -> list[Excerpt]:
        windows = self._strata[stratum]
        count = min(count, len(windows))
        return [windows[(2 * at + 1) * len(windows) // (2 * count)] for at in range(count)]


def joined(windows: Iterable[Excerpt]) -> bytes:
    """End to end, each trimmed so that the records of an array stay in step."""
    pieces = (data[-position % _STRIDES :] for position, data in windows)
    return b"".join(piece[: len(piece) - len(piece) % _STRIDES] or piece for piece in pieces)
