"""The Shannon–Fano–Elias code: the first ⌈log(1/p)⌉ + 1 digits of each interval's midpoint.

The symbols share out [0, 1) in the order given, each as much as its probability p. Every number
that begins with those digits is within p/2 of the midpoint, and so inside the interval: no codeword
begins another. The extra digit spares the sorting that Shannon's code needs, and so
H + 1 ≤ L < H + 2. Arithmetic coding is this code, applied to a whole message.
"""

from collections.abc import Sequence
from itertools import accumulate

from huffzip.codes.schemes import shannon
from huffzip.codes.schemes.construction import Construction

SUMMARY = "Take digits of each interval's midpoint. Only with -s."


def construct(weights: Sequence[int], radix: int) -> Construction:
    total = sum(weights)
    lengths = [length + 1 for length in shannon.construct(weights, radix).lengths]
    values = [
        (2 * end - weight) * radix**length // (2 * total)
        for weight, end, length in zip(weights, accumulate(weights), lengths, strict=True)
    ]
    return Construction(values, lengths)
