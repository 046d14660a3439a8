"""All that `code build` finds out, as data for the report, the JSON and the graph."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from huffzip.analysis.notation import bare_digits, joiner, read_names, read_symbols
from huffzip.codes import Code, DecodeError, Fork, Interval, Measures, Source
from huffzip.codes.digits import quoted, require_radix
from huffzip.codes.schemes import ALL_SCHEMES, SCHEMES, fixed, scheme_names
from huffzip.codes.source import TIES
from huffzip.codes.tables.entries import Weights
from huffzip.errors import UsageError
from huffzip.text import figures

MOST_SHOWN = 1024  # symbols in a table, a tree or the steps


@dataclass(frozen=True)
class CodeOptions:
    schemes: list[str]
    radix: int
    extend: int
    ties: str | None
    textbook: bool
    swap_digits: bool
    max_length: int | None
    canonical: bool
    steps: bool
    tree: bool
    svg: bool
    dot: bool
    encode: str | None
    decode: str | None
    text: bool  # the weights are the counts of a text's characters
    lengths: bool  # they are no weights, but give the codewords' lengths
    length_counts: bool  # and do so as the number of codewords of each length
    symbols: str | None  # for those codewords


@dataclass(frozen=True)
class SchemeCode:
    """One scheme's code. Under --extend, its symbols are the blocks."""

    name: str
    own: Code[str]  # the one that the steps make
    code: Code[str]  # the one to show and use: its own, a limited one, or a canonical one
    measures: Measures
    steps: list[Fork[str] | Interval[str]]
    decoded: list[str] | DecodeError | None


@dataclass(frozen=True)
class MessageTotals:
    """The digits that a whole message takes, when the weights are its counts."""

    schemes: dict[str, int]
    fixed_length: int
    eight_bit: int | None  # in bits, whatever the radix; None if there are too many symbols


@dataclass(frozen=True)
class Comparison:
    options: CodeOptions
    source: Source[str]
    blocks: Source[str]  # what is coded: the source itself, unless it is extended
    results: list[SchemeCode]
    message: list[str] | None  # the blocks to encode
    join: Callable[[Sequence[str]], str]
    notes: list[str]
    totals: MessageTotals | None

    def average_length(self, result: SchemeCode) -> Fraction:
        """In digits per symbol of the source."""
        return result.measures.average_length / self.options.extend

    def within_bound(self, result: SchemeCode) -> bool:
        """Whether L < H + 1 for the blocks, with H in digits. H ≤ L holds for every prefix code."""
        if ALL_SCHEMES[result.name].method == "midpoint":  # L ≥ H + 1, which rounding could hide
            return False
        excess = result.measures.average_length - 1
        if float(excess) == 0:  # H is larger, though it too may be too small for a float
            return len(self.blocks.weights) > 1
        entropy = self.blocks.entropy / math.log2(self.options.radix)
        return excess < entropy


def compare_codes(weights: Weights, notes: list[str], options: CodeOptions) -> Comparison:
    require_radix(options.radix)
    if given := _given_code(weights, options) if options.lengths else None:
        # Each leaf weighs its share of the Kraft sum.
        words = given.codewords.items()
        weights = Weights((s, Fraction(1, given.radix ** len(word))) for s, word in words)
    source = blocks = Source(weights)
    notes = [*notes] if given else [*notes, *remarks_on(weights, source)]
    join, size = joiner(source.weights), options.extend
    if size != 1:
        blocks = Source({join(block): p for block, p in source.extend(size).weights.items()})
    if options.steps or options.tree or options.svg or options.dot:
        require_few(len(blocks.weights))

    message = None
    if options.encode is not None:
        message = read_symbols(options.encode, source.weights)
        if len(message) % size:
            raise UsageError(f"--encode: {len(message)} symbols do not make whole blocks of {size}")
        if size > 1:
            message = [join(message[at : at + size]) for at in range(0, len(message), size)]

    if given:
        decoded = _decode(given, options.decode)
        results = [SchemeCode("canonical", given, given, source.measure(given), [], decoded)]
    else:
        results = [_result(blocks, name, options) for name in _schemes(options, notes)]
        notes += _remarks_on_codes(blocks, results, options)
    if len(weights) == 1 and not (options.text or given):  # most likely a list that was misread
        notes.append(f"only one symbol was found, {quoted(*weights)}")
    lengths = {result.name: result.measures.average_length for result in results}
    totals = message_totals(source, lengths, options.radix, options.text) if size == 1 else None
    return Comparison(options, source, blocks, results, message, join, notes, totals)


def require_few(symbols: int) -> None:
    if symbols > MOST_SHOWN:
        raise UsageError(
            f"--steps, --tree, --svg and --dot are limited to {MOST_SHOWN:,} symbols, "
            f"and this code has {symbols:,}"
        )


def message_totals(
    source: Source[str], lengths: Mapping[str, Fraction], radix: int, is_text: bool = False
) -> MessageTotals | None:
    """From each code's average length. None unless the weights could be a message's counts."""
    if any(weight.denominator > 1 or weight >= 2**64 for weight in source.weights.values()):
        return None
    count, symbols = int(source.total), len(source.weights)
    return MessageTotals(
        {name: int(count * length) for name, length in lengths.items()},
        count * max(fixed.construct([1] * symbols, radix).lengths),
        8 * count if is_text or symbols <= 256 else None,
    )


def _given_code(numbers: Weights, options: CodeOptions) -> Code[str]:
    lengths: Mapping[str, Any] = numbers  # any that is no whole number is refused
    if not options.length_counts:
        return Code.from_lengths(lengths, options.radix)
    counts = list(lengths.values())
    if numbers.named:  # by length
        if stray := [name for name in lengths if not re.fullmatch(r"[1-9]\d{0,2}", name)]:
            raise UsageError(f"--length-counts: {quoted(stray[0])} is not a length")
        counts = [lengths.get(str(n), 0) for n in range(1, max(map(int, lengths)) + 1)]
    names = None if options.symbols is None else read_names(options.symbols, sum(counts))
    code = Code.from_length_counts(counts, names, options.radix)
    return Code({str(symbol): word for symbol, word in code.codewords.items()}, code.radix)


def remarks_on(weights: Mapping[str, Fraction | int], source: Source[str]) -> list[str]:
    remarks = []
    if source.total != 1 and any(weight.denominator > 1 for weight in weights.values()):
        total = figures.total(source.total)
        remarks.append(f"the weights sum to {total}, so they were normalised to sum to 1")
    if absent := [symbol for symbol, weight in weights.items() if not weight]:
        more = f" and {len(absent) - 5:,} more" if len(absent) > 5 else ""
        remarks.append(f"no codeword for a weight of 0: {', '.join(map(quoted, absent[:5]))}{more}")
    return remarks


def _remarks_on_codes(
    blocks: Source[str], results: list[SchemeCode], options: CodeOptions
) -> list[str]:
    names = [result.name for result in results]
    remarks = [
        f"{result.name} is approximate here: some cuts may not be the closest possible"
        for result in results
        if result.code.approximate
    ]
    if "fano" in names and "shannon-fano" not in names:
        average = blocks.measure(blocks.code("shannon-fano")).average_length / options.extend
        remarks.append(
            'fano cuts into any two subsets; most books\' "Fano code" sorts first, '
            f"and is shannon-fano, with L = {float(average):.4f}"
        )
    if options.max_length is not None:
        huffman = results[names.index("huffman")]
        free = blocks.measure(huffman.own).average_length / options.extend
        longest = max(map(len, huffman.own.codewords.values()))
        remarks.append(
            f"huffman is limited to a length of {options.max_length}; "
            f"with no limit it reaches {longest}, and L = {float(free):.4f}"
        )
    return remarks


def _schemes(options: CodeOptions, notes: list[str]) -> Sequence[str]:
    limited = options.max_length is not None
    if names := scheme_names(options.schemes, ALL_SCHEMES):
        if (options.ties is not None or options.textbook or limited) and "huffman" not in names:
            raise UsageError("--ties, --textbook and --max-length are for huffman: add -s huffman")
        if options.svg and len(names) > 1:
            raise UsageError("--svg draws one tree: name one scheme")
        return names
    if options.dot or options.svg or limited:
        return ["huffman"]
    unfit = [name for name in SCHEMES if SCHEMES[name].binary_only and options.radix != 2]
    notes += (f"{name} is binary only, and is left out" for name in unfit)
    return [name for name in SCHEMES if name not in unfit]


def _result(blocks: Source[str], name: str, options: CodeOptions) -> SchemeCode:
    rules: dict[str, Any] = {"radix": options.radix, "swap_digits": options.swap_digits}
    if name == "huffman":
        rules |= {"ties": options.ties or TIES[0], "textbook": options.textbook}
    code = own = blocks.code(name, **rules)
    if name == "huffman" and options.max_length is not None:
        code = blocks.code(name, **rules, max_length=options.max_length)
    if options.canonical:
        code = code.canonical()
    # Digits belong to one code, so they are not tried on every scheme unless that is asked for.
    decoded = _decode(code, options.decode) if options.schemes or name == "huffman" else None
    steps = blocks.steps(name, **rules) if options.steps else []
    return SchemeCode(name, own, code, blocks.measure(code), steps, decoded)


def _decode(code: Code[str], typed: str | None) -> list[str] | DecodeError | None:
    if typed is None:
        return None
    try:
        return code.decode_digits(bare_digits(typed.lower(), code.codewords.values()))
    except DecodeError as error:
        return error
