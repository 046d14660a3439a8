"""Integers, to and from planes of digits.

An integer is replaced by its difference of order 0, 1 or 2 from those before it. The difference is
written in signed digits, from -128 to 127, so that a small one of either sign has zeros in all its
higher bytes. Each place of the digits gets a plane. All arithmetic is modulo 2^64.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from huffzip.engines.engine import Bytes

Column = NDArray[np.int64]

WIDEST_FIELD = 8
ORDERS = range(3)

_BIAS = np.frombuffer(b"\x80" * 8, np.int64)[0]


def to_planes(values: Column, width: int, order: int) -> list[bytes]:
    """The planes of the lowest `width` digits, the lowest first."""
    differences = np.diff(values, order, prepend=np.zeros(order, np.int64)) if order else values
    # Adding 128 to every digit leaves an ordinary number, whose bytes then lose it again.
    digits = ((differences + _BIAS) ^ _BIAS).astype("<i8").view(np.uint8)
    return [digits[place::8].tobytes() for place in range(width)]


def from_planes(planes: Sequence[Bytes], order: int) -> Column:
    """The inverse, for one plane or more. The result is signed, in as many bytes as there are."""
    values = np.zeros(len(planes[0]), np.int64)
    for place, plane in enumerate(planes):
        values += np.frombuffer(plane, np.int8).astype(np.int64) << 8 * place
    for _ in range(order):
        values = values.cumsum()
    return sign_extended(values, len(planes))


def sign_extended(values: Column, width: int) -> Column:
    spare = 64 - 8 * width
    return values << spare >> spare


def estimate_planes(planes: Sequence[bytes]) -> float:
    """Their entropy in bits, with about what each distinct byte adds to a code table."""
    bits = 0.0
    for plane in planes:
        counts = np.unique(np.frombuffer(plane, np.uint8), return_counts=True)[1]
        bits += float(counts @ np.log2(len(plane) / counts)) + 4 * len(counts)
    return bits
