"""A sample that is spread evenly over a stream of unknown length."""

import mmap
from collections.abc import Callable
from random import Random
from typing import Generic, TypeVar

T = TypeVar("T")

WHOLE = 16 << 20  # bytes: up to this size, no figure comes from a sample


class EvenSample(Generic[T]):
    """Keeps every item up to an even `capacity`, and past that, one from each equal stretch.

    When the stretches become too many, neighbours merge. The item that stands for a stretch is
    drawn at random, since a fixed stride could fall in step with the data, but from a fixed seed,
    so that the same input always gives the same figures. `keep` copies an item that is drawn.
    """

    def __init__(self, capacity: int, keep: Callable[[T], T] = lambda item: item) -> None:
        self._keep = keep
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
                self._items[-1] = self._keep(item)
        else:
            if len(self._items) == self._capacity:
                pairs = zip(self._items[::2], self._items[1::2], strict=True)
                self._items = [self._random.choice(pair) for pair in pairs]
                self._stretch *= 2
            self._items.append(self._keep(item))
        self._seen += 1

    def take(self) -> list[T]:
        """Hand over all the items, or else exactly half the capacity, in their order."""
        items, self._items = self._items, []
        if self.whole:
            return items
        middles = range(1, self._capacity, 2)
        return [items[middle * self._seen // self._capacity // self._stretch] for middle in middles]


def set_aside(piece: memoryview) -> memoryview:
    """A copy whose memory goes back to the system with it, where the heap would keep a hole."""
    copy = memoryview(mmap.mmap(-1, len(piece)))
    copy[:] = piece
    return copy
