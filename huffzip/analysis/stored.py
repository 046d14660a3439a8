"""The size of each scheme's .hz file, as the encoder itself measures it."""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from math import ceil
from random import Random

import numpy as np
from numpy.typing import NDArray

from huffzip.analysis.entropy import entropies
from huffzip.analysis.report import Stored
from huffzip.analysis.sampling import WHOLE, set_aside
from huffzip.codes.schemes import Scheme
from huffzip.engines import find_engine
from huffzip.engines.engine import Recipe
from huffzip.format.records import frame_size, largest_body
from huffzip.models import PLAIN

CHUNK_SIZE = PLAIN.chunk_size

_PIECE = 128 << 10  # the largest block
_SAMPLED = 64  # pieces of a large input
_LEAST_WEIGHT = 3  # the bytes of a run block


class Blocks:
    """An input's counts, and its pieces: all of them, or a sample if the input is large.

    A piece is drawn with a chance in proportion to the size that its entropy suggests. So a little
    data in a sea of zeros, which an even sample would miss, still gets its true weight. The method
    is the priority sampling of Duffield, Lund and Thorup. The total weight at each entropy is
    known, so the sample need only show what a scheme makes of that entropy.
    """

    def __init__(self) -> None:
        self.counts = np.zeros(256, np.int64)
        self._size = 0
        self._weights: defaultdict[int, float] = defaultdict(float)  # by entropy, rounded up
        self._engine, self._random = find_engine(), Random(0)
        self._pieces: list[tuple[float, int, int, float, memoryview]] = []  # a heap, by priority
        self._threshold = 0.0  # the highest priority that was left out

    def add(self, chunk: memoryview) -> None:
        pieces = [chunk[start : start + _PIECE] for start in range(0, len(chunk), _PIECE)]
        counts = np.array([self._engine.count(piece) for piece in pieces], np.int64)
        self.counts += counts.sum(axis=0)
        for piece, entropy in zip(pieces, entropies(counts).tolist(), strict=True):
            weight = _LEAST_WEIGHT + len(piece) * max(entropy, entropy > 0) / 8
            priority = weight / (1 - self._random.random())
            if priority > self._threshold:
                entry = priority, self._size, ceil(entropy), weight, set_aside(piece)
                heapq.heappush(self._pieces, entry)
            self._size += len(piece)
            self._weights[ceil(entropy)] += weight
            while self._size > WHOLE and len(self._pieces) > _SAMPLED:
                self._threshold = heapq.heappop(self._pieces)[0]

    def stored(self, schemes: Iterable[Scheme]) -> dict[str, Stored]:
        size_of = self._exact if self._size <= WHOLE else self._estimate
        found = {scheme.name: size_of(scheme) for scheme in schemes}
        self._pieces.clear()
        return found

    def _exact(self, scheme: Scheme) -> Stored:
        pieces = [piece for *_, piece in sorted(self._pieces, key=lambda entry: entry[1])]
        step = CHUNK_SIZE // _PIECE
        chunks = (b"".join(pieces[start : start + step]) for start in range(0, len(pieces), step))
        sizes = [self._engine.measure(chunk, Recipe(PLAIN), scheme) for chunk in chunks]
        payload = -(-sum(bits for _, bits in sizes) // 8)
        return Stored(self._file_size(body for body, _ in sizes), payload, estimated=False)

    def _estimate(self, scheme: Scheme) -> Stored:
        sums: defaultdict[int, NDArray[np.float64]] = defaultdict(lambda: np.zeros(3))
        for _, _, entropy, weight, piece in self._pieces:
            sizes = self._engine.measure(piece, Recipe(PLAIN), scheme)
            sums[entropy] += max(self._threshold / weight, 1) * np.array([*sizes, weight])
        total = np.zeros(3)
        for entropy, weight in self._weights.items():
            _, nearest = min((abs(each - entropy), each) for each in sums)
            total += sums[nearest] * weight / sums[nearest][2]
        body, bits, _ = total.astype(np.int64).tolist()
        chunks = -(-self._size // CHUNK_SIZE)
        body = min(body, self._size + chunks * largest_body(0))
        bodies = ((body + index) // chunks for index in range(chunks))  # these sum to `body`
        return Stored(self._file_size(bodies), min(bits // 8, body), estimated=True)

    def _file_size(self, bodies: Iterable[int]) -> int:
        sizes = (min(left, CHUNK_SIZE) for left in range(self._size, 0, -CHUNK_SIZE))
        return frame_size(zip(sizes, bodies, strict=True))
