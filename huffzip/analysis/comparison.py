"""All that `code build` finds out, as data for the report, the JSON and the graph."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from huffzip.analysis.notation import bare_digits, joiner, read_symbols
from huffzip.codes import Code, DecodeError, Fork, Interval, Measures, Source
from huffzip.codes.digits import quoted, require_radix
from huffzip.codes.schemes import SCHEMES, Scheme, find_scheme
from huffzip.errors import UsageError
from huffzip.text import figures

MOST_SHOWN = 1024  # symbols in a table, a tree or the steps


@dataclass(frozen=True)
class CodeOptions:
    schemes: list[str]
    radix: int
    extend: int
    canonical: bool
    steps: bool
    tree: bool
    dot: bool
    encode: str | None
    decode: str | None


@dataclass(frozen=True)
class SchemeCode:
    """One scheme's code. Under --extend, its symbols are the blocks."""

    scheme: Scheme
    own: Code[str]
    code: Code[str]  # the one to show and use: its own, or the canonical one
    measures: Measures
    steps: list[Fork[str] | Interval[str]]
    decoded: list[str] | DecodeError | None


@dataclass(frozen=True)
class Comparison:
    options: CodeOptions
    source: Source[str]
    blocks: Source[str]  # what is coded: the source itself, unless it is extended
    results: list[SchemeCode]
    message: list[str] | None  # the blocks to encode
    join: Callable[[Sequence[str]], str]
    notes: list[str]

    def average_length(self, result: SchemeCode) -> Fraction:
        """In digits per symbol of the source."""
        return result.measures.average_length / self.options.extend

    def within_bound(self, result: SchemeCode) -> bool:
        """Whether L < H + 1 for the blocks, with H in digits. H ≤ L holds for every prefix code."""
        excess = result.measures.average_length - 1
        if float(excess) == 0:  # H is larger, though it too may be too small for a float
            return len(self.blocks.weights) > 1
        entropy = self.blocks.entropy / math.log2(self.options.radix)
        return excess < entropy


def compare_codes(
    weights: Mapping[str, Fraction | int], notes: list[str], options: CodeOptions
) -> Comparison:
    require_radix(options.radix)
    source = blocks = Source(weights)
    notes = [*notes, *_remarks(weights, source)]
    join, size = joiner(source.weights), options.extend
    if size != 1:
        blocks = Source({join(block): p for block, p in source.extend(size).weights.items()})
    if len(blocks.weights) > MOST_SHOWN and (options.steps or options.tree or options.dot):
        raise UsageError(
            f"--steps, --tree and --dot are limited to {MOST_SHOWN:,} symbols, "
            f"and this code has {len(blocks.weights):,}"
        )

    message = None
    if options.encode is not None:
        message = read_symbols(options.encode, source.weights)
        if len(message) % size:
            raise UsageError(f"--encode: {len(message)} symbols do not make whole blocks of {size}")
        if size > 1:
            message = [join(message[at : at + size]) for at in range(0, len(message), size)]

    results = [_result(blocks, scheme, options) for scheme in _schemes(options, notes)]
    notes += [
        f"{result.scheme.name} is approximate here: some cuts may not be the closest possible"
        for result in results
        if result.code.approximate
    ]
    return Comparison(options, source, blocks, results, message, join, notes)


def _remarks(weights: Mapping[str, Fraction | int], source: Source[str]) -> list[str]:
    remarks = []
    if source.total != 1 and any(weight.denominator > 1 for weight in weights.values()):
        total = figures.total(source.total)
        remarks.append(f"the weights sum to {total}, so they were normalised to sum to 1")
    if absent := [symbol for symbol, weight in weights.items() if not weight]:
        more = f" and {len(absent) - 5:,} more" if len(absent) > 5 else ""
        remarks.append(f"no codeword for a weight of 0: {', '.join(map(quoted, absent[:5]))}{more}")
    return remarks


def _schemes(options: CodeOptions, notes: list[str]) -> list[Scheme]:
    if options.schemes:
        return [find_scheme(name) for name in dict.fromkeys(options.schemes)]
    if options.dot:
        return [SCHEMES["huffman"]]
    unfit = [name for name in SCHEMES if SCHEMES[name].binary_only and options.radix != 2]
    if unfit:
        notes.append(f"{' and '.join(unfit)} are binary only, and are left out")
    return [scheme for name, scheme in SCHEMES.items() if name not in unfit]


def _result(blocks: Source[str], scheme: Scheme, options: CodeOptions) -> SchemeCode:
    own = blocks.code(scheme.name, options.radix)
    code = own.canonical() if options.canonical else own
    decoded: list[str] | DecodeError | None = None
    # Digits belong to one code, so they are not tried on every scheme unless that is asked for.
    if options.decode is not None and (options.schemes or scheme.name == "huffman"):
        try:
            digits = bare_digits(options.decode.lower(), code.codewords.values())
            decoded = code.decode_digits(digits)
        except DecodeError as error:
            decoded = error
    steps = blocks.steps(scheme.name, options.radix) if options.steps else []
    return SchemeCode(scheme, own, code, blocks.measure(code), steps, decoded)
