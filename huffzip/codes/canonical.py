"""The canonical code: the one that its lengths alone determine.

Take the symbols by length, then by position. The first codeword is all zeros; each later one is the
last plus one, with zeros added to reach its length. The numbers run out exactly when the Kraft sum
passes 1, so this also proves that any lengths within Kraft's inequality have a prefix code.
"""

from collections.abc import Sequence

from huffzip.errors import UsageError


def canonical_codewords(lengths: Sequence[int], radix: int = 2) -> list[int]:
    """Each codeword as a number, to be written with its (positive) length in digits.

    An incomplete code is allowed. Lengths that no prefix code has raise UsageError.
    """
    values = [0] * len(lengths)
    value, length = 0, 0
    for symbol in sorted(range(len(lengths)), key=lengths.__getitem__):
        value *= radix ** (lengths[symbol] - length)
        length = lengths[symbol]
        values[symbol] = value
        value += 1
    if value > radix**length:
        from fractions import Fraction  # the compressor loads this file, and never comes here

        from huffzip.text.figures import kraft

        total = kraft(Fraction(value, radix**length))
        raise UsageError(
            f"no prefix code has these lengths: their Kraft sum is more than 1 (it is {total})"
        )
    return values
