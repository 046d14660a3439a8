"""All that is known about one input. The screen and the JSON are two views of this."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from huffzip.codes import Code

Symbol = Any  # a byte as an int, or a character or word as a str: one kind to a report
Choice = str | int  # what `model=` takes, or a level

SINGULAR = {"bytes": "byte", "chars": "char", "words": "word"}


@dataclass(frozen=True)
class Size:
    """A compressed file. A scheme's is under the `bytes` model, and has its payload counted."""

    size: int
    payload: int = 0  # codewords and raw bytes; the rest is headers, code tables and checks
    estimated: bool = False

    @property
    def header(self) -> int:
        return self.size - self.payload


@dataclass(frozen=True)
class SchemeFigures:
    """What a scheme achieves. All but `stored` describes one code for the whole input."""

    code: Code[Symbol] | None  # an empty input has none
    payload_bits: int
    bits_per_symbol: float
    efficiency: float
    redundancy: float
    longest: int
    stored: Size | None  # characters and words have none


@dataclass(frozen=True)
class Conditional:
    """The entropy of a symbol, given some that come before it."""

    entropy: float
    reliable: bool  # if not, the contexts are too thinly seen, and the figure is too low


@dataclass(frozen=True)
class Structure:
    """What the order of the symbols adds to their counts."""

    conditional: tuple[Conditional, ...]  # of order 1, then 2
    profile: tuple[float, ...]  # the entropy of equal stretches, from the start to the end
    sample: int | None  # the number of symbols looked at, if that was not all


@dataclass(frozen=True)
class ColumnStats:
    """A column of a table, a key of JSON, or a variable in a log's lines."""

    name: str
    share: float  # of the compressed size
    values: int
    distinct: int
    stored_as: str


@dataclass(frozen=True)
class Models:
    """The size of the .hz file under each model and at some levels, with Huffman codes."""

    sizes: Mapping[Choice, int]
    estimated: frozenset[Choice]
    sample: int | None  # the number of bytes that the estimates are from
    array: str | None  # what kind it is, if the default takes the input for one
    columns: list[ColumnStats] | None  # if level 3 takes it for records


@dataclass(frozen=True)
class Randomness:
    """The tests of the `ent` program. A figure that is undefined for the input is None."""

    chi_square: float | None = None
    p_value: float | None = None  # the chance that random bytes give a larger chi-square
    mean: float | None = None
    serial_correlation: float | None = None


@dataclass(frozen=True)
class Report:
    size: int  # in bytes
    unit: str  # bytes, chars or words
    counts: Mapping[Symbol, int]  # of the symbols that occur, in rising order of symbol
    length: int  # in symbols
    entropy: float
    schemes: Mapping[str, SchemeFigures]
    structure: Structure | None
    models: Models | None = None
    randomness: Randomness | None = None
    encoding: str | None = None
    is_hz: bool = False
    gzip: Size | None = None

    @property
    def entropy_bytes(self) -> int:
        """The least that any one code for single symbols can take."""
        return math.ceil(self.entropy * self.length / 8)

    def by_count(self) -> list[Symbol]:
        """The symbols, the commonest first."""
        return sorted(self.counts, key=self.counts.__getitem__, reverse=True)
