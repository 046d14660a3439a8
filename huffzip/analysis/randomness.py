"""Chi-square, mean and serial correlation of bytes, as the `ent` program defines them."""

import math
from collections.abc import Mapping

import numpy as np

from huffzip.analysis.report import Randomness


class Neighbours:
    """The sum of each byte times the next, where the first byte follows the last."""

    def __init__(self) -> None:
        self._sum = self._last = 0
        self._first: int | None = None

    def add(self, chunk: memoryview) -> None:
        if self._first is None:
            self._first = chunk[0]
        data = np.frombuffer(chunk, np.uint8)
        products = np.multiply(data[:-1], data[1:], dtype=np.uint16)
        self._sum += self._last * chunk[0] + int(products.sum(dtype=np.uint64))
        self._last = chunk[-1]

    @property
    def total(self) -> int:
        return self._sum + self._last * (self._first or 0)


def measure_randomness(counts: Mapping[int, int], neighbours: Neighbours) -> Randomness:
    """In whole numbers up to the last division, so that no size of input loses precision."""
    size = sum(counts.values())
    if not size:
        return Randomness()
    chi_square = (256 * sum(count**2 for count in counts.values()) - size**2) / size
    total = sum(value * count for value, count in counts.items())
    spread = size * sum(value**2 * count for value, count in counts.items()) - total**2
    correlation = (size * neighbours.total - total**2) / spread if spread else None
    return Randomness(chi_square, _upper_tail(chi_square), total / size, correlation)


def _upper_tail(x: float) -> float:
    """P(χ² > x) with 255 degrees of freedom. For an odd number of them it is a finite sum."""
    tail = math.erfc(math.sqrt(x / 2))
    term = math.sqrt(2 * x / math.pi) * math.exp(-x / 2)
    for odd in range(3, 257, 2):
        tail += term
        term *= x / odd
    return min(tail, 1.0)
