"""The fixed-length code: number the n symbols in order, with ⌈log n⌉ digits each.

It ignores the weights, and so is the mark that the other schemes try to beat. It is complete only
when n is a power of the radix.
"""

from collections.abc import Sequence

from huffzip.codes.schemes.construction import Construction

SUMMARY = "Give every symbol the same number of digits."


def construct(weights: Sequence[int], radix: int) -> Construction:
    count, length = len(weights), 1
    while radix**length < count:
        length += 1
    return Construction(list(range(count)), [length] * count)
