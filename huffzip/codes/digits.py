"""Codewords as strings of digits."""

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

from huffzip.errors import UsageError

DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


def require_radix(radix: int) -> None:
    if not isinstance(radix, int) or not 2 <= radix <= len(DIGITS):
        raise UsageError(f"the radix must be a whole number from 2 to {len(DIGITS)}, not {radix!r}")


def require_distinct(symbols: Iterable[object]) -> None:
    if repeated := [symbol for symbol, count in Counter(symbols).items() if count > 1]:
        raise UsageError(f"the symbol {quoted(repeated[0])} is repeated")


def spell(value: int, length: int, radix: int) -> str:
    """`value`, written with exactly `length` digits."""
    if radix == 2:
        return f"{value:0{length}b}"
    digits = []
    for _ in range(length):
        value, digit = divmod(value, radix)
        digits.append(DIGITS[digit])
    return "".join(reversed(digits))


def swap(word: str, radix: int) -> str:
    """With the digits in the opposite order: in binary, 0 for 1 and 1 for 0."""
    return word.translate(str.maketrans(DIGITS[:radix], DIGITS[:radix][::-1]))


def words_of(codewords: Iterable[str] | Mapping[Any, Any]) -> list[str]:
    """The words in a collection, a `Code`, or a mapping of symbols to words or words to symbols."""
    if isinstance(codewords, str):
        raise UsageError("give the codewords as a list, not as one string")
    codewords = getattr(codewords, "codewords", codewords)
    words = list(map(_written, codewords))
    if isinstance(codewords, Mapping):
        values = list(map(_written, codewords.values()))
        if _are_digits(values) or not _are_digits(words):
            words = values
    for word in words:
        if not isinstance(word, str):
            raise UsageError(f"the codeword {quoted(word)} is not a string")
    return words


def _written(word: Any) -> Any:
    return word.to01() if hasattr(word, "to01") else word


def _are_digits(words: list[Any]) -> bool:
    return all(isinstance(word, str) and word.isdecimal() for word in words)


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
