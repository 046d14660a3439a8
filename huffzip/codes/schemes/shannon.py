"""Shannon's code: a symbol of probability p gets ⌈log(1/p)⌉ digits.

Sort by falling weight, and let F be the total probability of the symbols before this one. Its
codeword is the first ⌈log(1/p)⌉ digits of F after the point. Every later F is larger by at least p,
and so differs within those digits: no codeword begins another.

Rounding up costs less than a digit, which proves L < H + 1, and usually leaves the code incomplete.
The logarithm is found with integers, since a float can fall on the wrong side of a whole number.
"""

from collections.abc import Sequence

from huffzip.codes.schemes.construction import Construction

SUMMARY = "Give each symbol log(1/p) digits, rounded up."


def construct(weights: Sequence[int], radix: int) -> Construction:
    count, total = len(weights), sum(weights)
    values, lengths = [0] * count, [0] * count
    before, length, scale = 0, 0, 1  # scale is radix ** length
    for symbol in sorted(range(count), key=weights.__getitem__, reverse=True):
        while weights[symbol] * scale < total:
            length += 1
            scale *= radix
        values[symbol], lengths[symbol] = before * scale // total, length
        before += weights[symbol]
    return Construction(values, lengths)
