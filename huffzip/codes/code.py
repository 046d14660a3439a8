"""A prefix code, ready to use."""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Any, Generic, TypeVar

from bitarray import bitarray

from huffzip.codes.canonical import canonical_codewords
from huffzip.codes.digits import (
    DIGITS,
    kraft_sum,
    prefix_pair,
    quoted,
    require_distinct,
    require_radix,
    spell,
)
from huffzip.codes.picture import MOST_DRAWN, draw_svg
from huffzip.codes.saving import load_symbol, save_symbol
from huffzip.codes.splitting import split
from huffzip.codes.weights import Weight
from huffzip.errors import UsageError
from huffzip.text.wording import plural

S = TypeVar("S", bound=Hashable)
T = TypeVar("T", bound=Hashable)

_DEEPEST_IN_C = 256  # bitarray's decoder recurses over its tree
_LONGEST_GIVEN = 1000
_MOST_COUNTED = 200_000  # codewords


class Code(Generic[S]):
    """A prefix code: a codeword for each symbol, none of which is the beginning of another.

    `codewords` maps each symbol to a string of digits. `radix` is the number of digits, from 2 to
    36; they are 0-9, then a-z. `approximate` sets the attribute of that name.
    """

    def __init__(
        self, codewords: Mapping[S, str], radix: int = 2, *, approximate: bool = False
    ) -> None:
        require_radix(radix)
        if not codewords:
            raise UsageError("there are no codewords")
        digits = DIGITS[:radix]
        for word in codewords.values():
            if not isinstance(word, str) or not word or word.strip(digits):
                raise UsageError(f"{quoted(word)} is not a string of digits of radix {radix}")
        if pair := prefix_pair(codewords.values()):
            raise UsageError(f"not a prefix code: {quoted(pair[0])} begins {quoted(pair[1])}")
        self._codewords = dict(codewords)
        self._radix = radix
        self._approximate = approximate

    @property
    def codewords(self) -> Mapping[S, str]:
        """A read-only mapping of each symbol to its codeword."""
        return MappingProxyType(self._codewords)

    @property
    def radix(self) -> int:
        """The number of digits: 2 for a binary code."""
        return self._radix

    @property
    def approximate(self) -> bool:
        """Whether the scheme had to approximate its rule. The result is a prefix code anyway."""
        return self._approximate

    @property
    def kraft_sum(self) -> Fraction:
        """The sum of radix ** -length over the codewords. It is 1 if the code is complete."""
        return kraft_sum(self._codewords.values(), self.radix)

    def canonical(self) -> Code[S]:
        """Return the canonical code with the same lengths.

        Its codewords count up from zero: shorter ones first, and those of equal length in the order
        of the symbols.
        """
        lengths = {symbol: len(word) for symbol, word in self._codewords.items()}
        codewords = _count_up(lengths, self.radix)
        return Code(codewords, self.radix, approximate=self.approximate)

    @staticmethod
    def from_lengths(lengths: Mapping[T, int], radix: int = 2) -> Code[T]:
        """Return the canonical code with the given lengths, in `radix` digits.

        `lengths` maps each symbol to its codeword's length. As in DEFLATE, 0 means no codeword.
        """
        require_radix(radix)
        if not hasattr(lengths, "items"):
            raise TypeError("from_lengths takes a mapping of symbols to lengths")
        for symbol, length in lengths.items():
            if length not in range(_LONGEST_GIVEN + 1):
                raise UsageError(
                    f"symbol {quoted(symbol)}: a length is a whole number up to "
                    f"{_LONGEST_GIVEN:,}, not {length}"
                )
        return Code(_count_up({s: int(n) for s, n in lengths.items() if n}, radix), radix)

    @staticmethod
    def from_length_counts(
        counts: Iterable[int], symbols: Iterable[Any] | None = None, radix: int = 2
    ) -> Code[Any]:
        """Return the canonical code with `counts[0]` codewords of length 1, and so on, as in JPEG.

        `symbols` lists the symbols in the order of their codewords. It defaults to 0, 1, 2, ...
        """
        if hasattr(counts, "items"):
            raise TypeError("from_length_counts takes a list, which begins at the length 1")
        lengths: list[int] = []
        for length, count in enumerate(counts, 1):
            if count not in range(_MOST_COUNTED - len(lengths) + 1):
                raise UsageError(
                    f"length {length}: the counts are whole numbers, up to {_MOST_COUNTED:,} in "
                    f"all, and this one is {count}"
                )
            lengths += [length] * int(count)
        names = list(range(len(lengths)) if symbols is None else symbols)
        if len(names) != len(lengths):
            raise UsageError(
                f"{plural(len(names), 'symbol')} for {plural(len(lengths), 'codeword')}"
            )
        require_distinct(names)
        return Code.from_lengths(dict(zip(names, lengths, strict=True)), radix)

    def to_svg(self, weights: Mapping[S, Weight] | None = None) -> str:
        """Return a picture of the code tree, as SVG text.

        If `weights` maps the symbols to their weights, each node shows its weight.
        """
        return draw_svg(self._codewords, weights)

    def _repr_svg_(self) -> str | None:
        """What a notebook shows."""
        return self.to_svg() if len(self._codewords) <= MOST_DRAWN else None

    def encode_digits(self, symbols: Iterable[S]) -> str:
        """Return the codewords of `symbols`, joined into one string."""
        words = []
        for symbol in symbols:
            if symbol not in self._codewords:
                raise UsageError(f"the symbol {quoted(symbol)} has no codeword")
            words.append(self._codewords[symbol])
        return "".join(words)

    def decode_digits(self, digits: str) -> list[S]:
        """Return the symbols in `digits`. Raises `DecodeError` unless it is whole codewords."""
        return [self._symbols[word] for word in split(self._symbols.keys(), digits)]

    def encode(self, symbols: Iterable[S]) -> bitarray:
        """Return the codewords of `symbols`, joined into a bitarray. The code must be binary."""
        self._require_binary()
        return bitarray(self.encode_digits(symbols))

    def decode(self, bits: bitarray) -> list[S]:
        """Return the symbols in `bits`. Raises `DecodeError` unless it is whole codewords."""
        self._require_binary()
        if not isinstance(bits, bitarray):
            raise TypeError(f"decode takes a bitarray, not {type(bits).__name__}")
        if self._bits:
            with suppress(ValueError):  # the slower way below says where, and why
                return list(bits.decode(self._bits))
        return self.decode_digits(bits.to01())

    def to_json(self) -> str:
        """Return the radix and the codewords as JSON text, for `from_json`.

        Symbols may be strings, bytes, numbers, None, and tuples or frozensets of these.
        """
        pairs = [[save_symbol(symbol), word] for symbol, word in self._codewords.items()]
        return json.dumps({"radix": self.radix, "codewords": pairs})

    @staticmethod
    def from_json(text: str | bytes) -> Code[Any]:
        """Return the code that `to_json` saved as `text`."""
        try:
            match json.loads(text):
                case {"radix": radix, "codewords": list(pairs)} if all(
                    isinstance(pair, list) and len(pair) == 2 for pair in pairs
                ):
                    codewords = {load_symbol(symbol): word for symbol, word in pairs}
                    if len(codewords) < len(pairs):
                        raise UsageError("a symbol is repeated")
                    return Code(codewords, radix)
            raise UsageError('it needs "radix", and "codewords" as [symbol, digits] pairs')
        except (ValueError, RecursionError) as error:
            raise UsageError(f"not a saved code: {error}") from None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Code):
            return NotImplemented
        return (self.radix, self._codewords) == (other.radix, other._codewords)

    def __hash__(self) -> int:
        return hash((self.radix, frozenset(self._codewords.items())))

    def __repr__(self) -> str:
        return f"Code({self._codewords!r}{'' if self.radix == 2 else f', radix={self.radix}'})"

    @cached_property
    def _symbols(self) -> dict[str, S]:
        return {word: symbol for symbol, word in self._codewords.items()}

    @cached_property
    def _bits(self) -> dict[S, bitarray] | None:
        if max(map(len, self._codewords.values())) > _DEEPEST_IN_C:
            return None
        return {symbol: bitarray(word) for symbol, word in self._codewords.items()}

    def _require_binary(self) -> None:
        if self.radix != 2:
            raise UsageError(
                f"a code of radix {self.radix} is not binary: use encode_digits and decode_digits"
            )


def _count_up(lengths: Mapping[S, int], radix: int) -> dict[S, str]:
    values = canonical_codewords(list(lengths.values()), radix)
    return {
        symbol: spell(value, length, radix)
        for (symbol, length), value in zip(lengths.items(), values, strict=True)
    }
