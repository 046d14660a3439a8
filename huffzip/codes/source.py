"""Symbols with weights: their entropy, their codes, and how well a code does on them."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import product, repeat
from types import MappingProxyType
from typing import Generic

from huffzip.codes.canonical import canonical_codewords
from huffzip.codes.code import Code, S
from huffzip.codes.decodability import check
from huffzip.codes.digits import quoted, require_radix, spell, swap
from huffzip.codes.package_merge import limited_lengths
from huffzip.codes.schemes import ALL_SCHEMES, find_scheme, huffman
from huffzip.codes.schemes.construction import Construction
from huffzip.codes.steps import Fork, Interval, retrace, swapped
from huffzip.codes.weights import Weight, exact
from huffzip.errors import UsageError

TIES = "min-variance", "max-variance"

_MOST_BLOCKS = 100_000
_MOST_BITS = 1 << 28  # in all the weights together, once they have one denominator


@dataclass(frozen=True)
class Measures:
    """The result of `Source.measure`, for a code of radix r and a source of entropy H."""

    average_length: Fraction  # L, in digits
    variance: Fraction  # of the length
    efficiency: float  # H / (L log2 r)
    redundancy: float  # L log2 r - H, in bits


@dataclass(frozen=True)
class Grade:
    """The result of `Source.grade`: some codewords against Huffman's code of the same radix."""

    average_length: Fraction
    huffman_length: Fraction  # the least average of any uniquely decodable code
    efficiency: float | None  # these two are None unless the words are uniquely decodable
    redundancy: float | None
    optimal: bool


class Source(Generic[S]):
    """A source of independent symbols, each as likely as its share of the total weight.

    `weights` maps any hashable symbols to integers, Fractions, Decimals, floats, or strings such as
    "1/3". A symbol of weight 0 is left out. Symbols of equal weight are taken in the order given.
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

        It may be CSV, JSON, Markdown or plain text, with or without headings. `encoding` is for
        one that is not Unicode. Whatever had to be assumed is in the result's `notes`. A table
        that cannot be read raises UsageError, which names the line.
        """
        from huffzip.codes.tables import read_table
        from huffzip.codes.tables.charset import opened

        with opened(path, encoding) as (text, notes):
            source = Source(read_table(text, notes))
        source.notes = tuple(notes)
        return source

    @property
    def weights(self) -> Mapping[S, Fraction | int]:
        """A read-only mapping of each symbol to its exact weight."""
        return MappingProxyType(self._weights)

    @property
    def total(self) -> Fraction:
        """The sum of the weights."""
        return Fraction(self._sum, self._scale)

    @property
    def probabilities(self) -> dict[S, Fraction]:
        """Each symbol's weight, divided by the total."""
        shares = (Fraction(count, self._sum) for count in self._counts)
        return dict(zip(self._weights, shares, strict=True))

    @cached_property
    def entropy(self) -> float:
        """H = Σ p log2(1/p), in bits per symbol."""
        return math.fsum(
            count / self._sum * information(count, self._sum) for count in self._counts
        )

    def code(
        self,
        scheme: str = "huffman",
        radix: int = 2,
        *,
        ties: str = "min-variance",
        textbook: bool = False,
        swap_digits: bool = False,
        max_length: int | None = None,
    ) -> Code[S]:
        """Build the code that `scheme` gives for this source, in `radix` digits.

        `scheme` is "huffman", "shannon-fano", "fano", "shannon", "shannon-fano-elias" or "fixed".
        The codewords are the scheme's own; `Code.canonical` gives the canonical ones. `swap_digits`
        writes 1 for 0 and 0 for 1.

        The other keywords are for "huffman" only. `ties` chooses among nodes of equal weight:
        "min-variance" takes a symbol first, and "max-variance" the newest merged node. `textbook`
        orders the nodes and assigns the digits as is usual on paper. `max_length` asks for the best
        code with no longer codeword, which is a canonical one if Huffman's own does not fit.
        """
        built = self._construct(scheme, radix, ties, textbook, max_length)
        words = map(spell, built.values, built.lengths, repeat(radix))
        codewords = {
            symbol: swap(word, radix) if swap_digits else word
            for symbol, word in zip(self._weights, words, strict=True)
        }
        return Code(codewords, radix, approximate=built.approximate)

    def steps(
        self,
        scheme: str = "huffman",
        radix: int = 2,
        *,
        ties: str = "min-variance",
        textbook: bool = False,
        swap_digits: bool = False,
    ) -> list[Fork[S] | Interval[S]]:
        """Return, in order, the steps by which `code` builds its result from the same arguments.

        A step is a `Fork` for each merge or cut or, under "shannon" and "shannon-fano-elias", an
        `Interval` for each symbol. The list is empty under "fixed", and for a single symbol.
        """
        built = self._construct(scheme, radix, ties, textbook, None)
        steps = retrace(built, radix, self._weights, find_scheme(scheme, ALL_SCHEMES).method)
        return [swapped(step, radix) for step in steps] if swap_digits else steps

    def _construct(
        self, name: str, radix: int, ties: str, textbook: bool, max_length: int | None
    ) -> Construction:
        require_radix(radix)
        if ties not in TIES:
            raise UsageError(f"unknown rule for ties {ties!r} (choose from {', '.join(TIES)})")
        scheme = find_scheme(name, ALL_SCHEMES)
        if scheme.name == "huffman":
            rule = partial(huffman.construct, newest_first=ties != TIES[0], textbook=textbook)
            scheme = scheme._replace(rule=rule)
        elif ties != TIES[0] or textbook or max_length is not None:
            raise UsageError(f"ties, textbook and max_length are for huffman, not {scheme.name}")
        built = scheme.construct(self._counts, radix)
        if max_length is None or max(built.lengths) <= max_length:
            return built
        lengths = limited_lengths(self._counts, max_length, radix)
        return Construction(canonical_codewords(lengths, radix), lengths)

    def measure(self, code: Code[S]) -> Measures:
        """Return the average length, variance, efficiency and redundancy of `code` on this source.

        `code` may have been built for another source, but needs a codeword for every symbol here.
        """
        return self._measure(self._lengths(code.codewords), code.radix)

    def total_length(self, code: Code[S]) -> Fraction | int:
        """Return the digits that `code` takes for a message whose counts are the weights."""
        total = self.total * self.measure(code).average_length
        return total if total.denominator > 1 else total.numerator

    def grade(self, codewords: Mapping[S, str] | Code[S], radix: int | None = None) -> Grade:
        """Compare `codewords` with Huffman's code for this source.

        `codewords` is a `Code`, or maps each symbol to a word; the words need not be a prefix code.
        `radix` is as in `check`, and for a `Code` defaults to its own.
        """
        if isinstance(codewords, Code):
            return self.grade(codewords.codewords, radix or codewords.radix)
        verdict = check(codewords.values(), radix)
        given = self._measure(self._lengths(codewords), verdict.radix)
        shortest = find_scheme("huffman").construct(self._counts, verdict.radix).lengths
        best, sound = self._measure(shortest, verdict.radix), verdict.uniquely_decodable
        return Grade(
            given.average_length,
            best.average_length,
            given.efficiency if sound else None,
            given.redundancy if sound else None,
            optimal=sound and given.average_length == best.average_length,
        )

    def _lengths(self, codewords: Mapping[S, str]) -> list[int]:
        for symbol in self._weights:
            if symbol not in codewords:
                raise UsageError(f"the symbol {quoted(symbol)} has no codeword")
        return [len(codewords[symbol]) for symbol in self._weights]

    def _measure(self, lengths: list[int], radix: int) -> Measures:
        pairs = list(zip(self._counts, lengths, strict=True))
        average = Fraction(sum(count * length for count, length in pairs), self._sum)
        squares = Fraction(sum(count * length**2 for count, length in pairs), self._sum)
        # No prefix code beats the entropy, though a rounded logarithm may say so.
        bits = max(average * math.log2(radix), self.entropy)
        return Measures(average, squares - average**2, self.entropy / bits, bits - self.entropy)

    def extend(self, size: int) -> Source[tuple[S, ...]]:
        """Return the source whose symbols are all the tuples of `size` symbols of this one."""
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
