"""Codewords as strings of digits."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise

from huffzip.errors import UsageError

DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


def require_radix(radix: int) -> None:
    if not isinstance(radix, int) or not 2 <= radix <= len(DIGITS):
        raise UsageError(f"the radix must be a whole number from 2 to {len(DIGITS)}, not {radix!r}")


def spell(value: int, length: int, radix: int) -> str:
    """`value`, written with exactly `length` digits."""
    if radix == 2:
        return f"{value:0{length}b}"
    digits = []
    for _ in range(length):
        value, digit = divmod(value, radix)
        digits.append(DIGITS[digit])
    return "".join(reversed(digits))


def kraft_sum(codewords: Iterable[str], radix: int) -> Fraction:
    """Σ radix ** -length: the share of all endless strings that begin with a codeword."""
    counts = Counter(map(len, codewords))
    longest = max(counts)
    share = sum(count * radix ** (longest - length) for length, count in counts.items())
    return Fraction(share, radix**longest)


def prefix_pair(codewords: Iterable[str]) -> tuple[str, str] | None:
    """A codeword and another that it begins, if there are any."""
    # In sorted order, the words that begin with a word come straight after it.
    for first, second in pairwise(sorted(codewords)):
        if second.startswith(first):
            return first, second
    return None


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:40]}...{text[-10:]}"
