"""Symbols with weights: their entropy, their codes, and how well a code does on them."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from types import MappingProxyType
from typing import Generic

from huffzip.codes.code import Code, S
from huffzip.codes.digits import quoted, require_radix, spell
from huffzip.codes.schemes import find_scheme
from huffzip.codes.steps import Fork, Interval, retrace
from huffzip.codes.weights import Weight, exact
from huffzip.errors import UsageError

_MOST_BLOCKS = 100_000
_MOST_BITS = 1 << 28  # in all the weights together, once they have one denominator


@dataclass(frozen=True)
class Measures:
    """How a code of radix r does on a source of entropy H."""

    average_length: Fraction  # L, in digits
    variance: Fraction  # of the length
    efficiency: float  # H / (L log2 r)
    redundancy: float  # L log2 r - H, in bits


class Source(Generic[S]):
    """Independent symbols, each as likely as its share of the total weight.

    A symbol of weight 0 never occurs, and is left out. Ties go by the order of `weights`.
    """

    notes: tuple[str, ...] = ()  # what `from_table` had to assume

    def __init__(self, weights: Mapping[S, Weight]) -> None:
        if not hasattr(weights, "items"):
            raise TypeError("Source takes a mapping of symbols to weights, such as a Counter")
        self._weights: dict[S, Fraction | int] = {}
        for symbol, weight in weights.items():
            try:
                if value := exact(weight):
                    self._weights[symbol] = value
            except UsageError as error:
                raise UsageError(f"symbol {quoted(symbol)}: {error}") from None
        if not self._weights:
            raise UsageError("no symbol has a weight above 0")

        # The schemes work in whole numbers.
        self._scale = 1
        for denominator in {weight.denominator for weight in self._weights.values()}:
            self._scale = math.lcm(self._scale, denominator)
            _require_room(len(self._weights), self._scale.bit_length())
        self._counts = [
            weight.numerator * (self._scale // weight.denominator)
            for weight in self._weights.values()
        ]
        self._sum = sum(self._counts)

    @staticmethod
    def from_table(path: str | os.PathLike[str], *, encoding: str | None = None) -> Source[str]:
        """Read the table of symbols and weights at `path`, as `huffzip code build --from` does.

        It may be CSV, TSV, Markdown or aligned text, with or without headings. `encoding` is for
        one that is not Unicode. Whatever had to be assumed is in the result's `notes`. A table
        that cannot be read raises UsageError, which names the line.
        """
        from huffzip.codes.tables import load_table

        name, notes = os.fsdecode(path), list[str]()
        try:
            source = Source(load_table(name, encoding, notes))
        except UsageError as error:
            raise UsageError(f"{name}: {error}") from None
        source.notes = tuple(notes)
        return source

    @property
    def weights(self) -> Mapping[S, Fraction | int]:
        return MappingProxyType(self._weights)

    @property
    def total(self) -> Fraction:
        return Fraction(self._sum, self._scale)

    @property
    def probabilities(self) -> dict[S, Fraction]:
        shares = (Fraction(count, self._sum) for count in self._counts)
        return dict(zip(self._weights, shares, strict=True))

    @cached_property
    def entropy(self) -> float:
        """H = Σ p log2(1/p), in bits per symbol."""
        return math.fsum(
            count / self._sum * information(count, self._sum) for count in self._counts
        )

    def code(self, scheme: str = "huffman", radix: int = 2) -> Code[S]:
        """The scheme's own codewords; `Code.canonical` gives the canonical ones."""
        require_radix(radix)
        values, lengths, approximate = find_scheme(scheme).construct(self._counts, radix)
        codewords = {
            symbol: spell(value, length, radix)
            for symbol, value, length in zip(self._weights, values, lengths, strict=True)
        }
        return Code(codewords, radix, approximate=approximate)

    def steps(self, scheme: str = "huffman", radix: int = 2) -> list[Fork[S] | Interval[S]]:
        """How `code` is made, in order. `fixed` has no steps, and nor has a single symbol."""
        return retrace(self.code(scheme, radix), self._weights, find_scheme(scheme).method)

    def measure(self, code: Code[S]) -> Measures:
        """How `code` does here, whichever source it was made for."""
        codewords, digits, squares = code.codewords, 0, 0
        for symbol, count in zip(self._weights, self._counts, strict=True):
            if symbol not in codewords:
                raise UsageError(f"the symbol {quoted(symbol)} has no codeword")
            length = len(codewords[symbol])
            digits += count * length
            squares += count * length * length
        average = Fraction(digits, self._sum)
        # No prefix code beats the entropy, though a rounded logarithm may say so.
        bits = max(average * math.log2(code.radix), self.entropy)
        variance = Fraction(squares, self._sum) - average**2
        return Measures(average, variance, self.entropy / bits, bits - self.entropy)

    def extend(self, size: int) -> Source[tuple[S, ...]]:
        """The source whose symbols are all blocks of `size` of these, with their probabilities."""
        if size < 1:
            raise UsageError(f"a block needs at least 1 symbol, not {size}")
        count, largest = len(self._counts), 1
        while max(count, 2) ** (largest + 1) <= _MOST_BLOCKS:
            largest += 1
        if size > largest:
            cause = f"{count}^{size} blocks are too many" if count > 1 else "the block is too long"
            raise UsageError(
                f"{cause}: the limit is {_MOST_BLOCKS:,} blocks, or a size of {largest} here"
            )
        _require_room(count**size, size * self._sum.bit_length())
        blocks = product(self._weights, repeat=size)
        counts, whole = map(math.prod, product(self._counts, repeat=size)), self._sum**size
        return Source({b: Fraction(c, whole) for b, c in zip(blocks, counts, strict=True)})

    def __repr__(self) -> str:
        return f"Source({self._weights!r})"


def information(part: int, whole: int) -> float:
    """log2(whole / part), accurate even where that ratio is near 1 or beyond a float's range."""
    if whole < 2 * part:
        return math.log1p((whole - part) / part) / math.log(2)
    shift = max(whole.bit_length() - part.bit_length() - 1000, 0)
    return shift + math.log2(whole / (part << shift))


def _require_room(count: int, bits: int) -> None:
    if count * bits > _MOST_BITS:
        raise UsageError("exact arithmetic on these weights needs too many digits: round them")
