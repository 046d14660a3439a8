"""The report of `code build`."""

import math
from itertools import islice

from rich.table import Table
from rich.text import Text

from huffzip.analysis.comparison import MOST_SHOWN, Comparison, MessageTotals, SchemeCode
from huffzip.cli.display.code.steps import show_steps
from huffzip.cli.display.console import Screen
from huffzip.cli.display.tree import draw_tree
from huffzip.codes.schemes import ALL_SCHEMES
from huffzip.text import figures
from huffzip.text.wording import plural


def show_report(screen: Screen, comparison: Comparison) -> None:
    if comparison.options.lengths:
        _given_lengths(screen, comparison)
    else:
        _summary(screen, comparison)
        _codewords(screen, comparison)
        _measures(screen, comparison)
    if comparison.totals:
        _totals(screen, comparison, comparison.totals)
    for result in comparison.results:
        if comparison.options.steps:
            show_steps(screen, comparison, result)
        if comparison.options.tree:
            _tree(screen, comparison, result)
    if comparison.message is not None:
        _encoded(screen, comparison, comparison.message)
    for result in comparison.results:
        if isinstance(result.decoded, list):
            _decoded(screen, comparison, result, result.decoded)


def _summary(screen: Screen, comparison: Comparison) -> None:
    source, options = comparison.source, comparison.options
    entropy = figures.entropy(source.entropy, options.radix)
    count = plural(len(source.weights), "symbol")
    screen.print(Text.assemble(f"{count}, entropy ", (f"H = {entropy}", "heading"), " per symbol"))
    if options.extend > 1:
        screen.print(
            f"Coded as {plural(len(comparison.blocks.weights), 'block')} of {options.extend}."
        )
    screen.notes(comparison.notes)


def _given_lengths(screen: Screen, comparison: Comparison) -> None:
    code = comparison.results[0].code
    kind = "complete" if code.kraft_sum == 1 else "incomplete"
    count, total = plural(len(code.codewords), "codeword"), figures.kraft(code.kraft_sum)
    screen.show(Text(f"A canonical code of {count}, {kind}: its Kraft sum is {total}"))
    screen.notes(comparison.notes)
    table = screen.table("symbol", "length")
    table.add_column("codeword", style="codeword", overflow="fold")
    for symbol, word in islice(code.codewords.items(), MOST_SHOWN):
        table.add_row(Text(screen.label(symbol), "symbol"), str(len(word)), word)
    _show_symbols(screen, table, 1, len(code.codewords))


def _codewords(screen: Screen, comparison: Comparison) -> None:
    blocks = comparison.blocks
    write, shares = figures.weight_writer(blocks.weights.values()), blocks.total == 1
    lead = ["block" if comparison.options.extend > 1 else "symbol"]
    lead += ["probability"] if shares else ["weight", "p"]
    table = screen.table(*lead)
    table.columns[0].style = "symbol"
    for result in comparison.results:
        table.add_column(result.name, overflow="fold")
    for symbol, weight in islice(blocks.weights.items(), MOST_SHOWN):
        numbers = [write(weight)] + [figures.probability(weight / blocks.total)] * (not shares)
        words = (result.code.codewords[symbol] for result in comparison.results)
        cells = (Text.assemble((word, "codeword"), (f" ({len(word)})", "muted")) for word in words)
        table.add_row(screen.label(symbol), *numbers, *cells)
    if comparison.options.canonical:
        screen.show(Text("The codewords are canonical: numbered by length, then by row."))
    _show_symbols(screen, table, len(lead), len(blocks.weights))


def _show_symbols(screen: Screen, table: Table, keep: int, count: int) -> None:
    screen.line()
    screen.show(table, keep)
    if hidden := count - table.row_count:
        screen.print(f"and {hidden:,} more, which --json lists", style="muted")


def _totals(screen: Screen, comparison: Comparison, totals: MessageTotals) -> None:
    marks = {"a fixed-length code": totals.fixed_length}
    if comparison.options.radix == 2 and totals.eight_bit:
        marks[f"8 bits a {'character' if comparison.options.text else 'symbol'}"] = totals.eight_bit
    headers = ["of fixed-length", "of 8-bit"][: len(marks)]
    count = plural(int(comparison.source.total), "symbol")
    table = screen.table(
        "the whole text" if comparison.options.text else f"all {count}",
        f"{_unit(comparison)}s",
        *headers,
    )
    coded = {name: size for name, size in totals.schemes.items() if name != "fixed"}
    for name, size in (coded | marks).items():
        table.add_row(name, f"{size:,}", *(figures.share(size, mark) for mark in marks.values()))
    screen.line()
    screen.show(table)


def _measures(screen: Screen, comparison: Comparison) -> None:
    size, radix = comparison.options.extend, comparison.options.radix
    at_most, slack = screen.pick("≤", "<="), "1" if size == 1 else f"1/{size}"
    bound = f"H {at_most} L < H + {slack}"
    table = screen.table("scheme", "L", "variance", "efficiency", "redundancy", "Kraft sum", bound)
    shortest = min(comparison.results, key=comparison.average_length)
    for result in comparison.results:
        measures = result.measures
        best = measures.average_length == shortest.measures.average_length
        style = "good" if best and len(comparison.results) > 1 else ""
        table.add_row(
            Text(result.name, style),
            Text(f"{float(comparison.average_length(result)):.4f}", style),
            f"{float(measures.variance):.4f}",
            f"{measures.efficiency:.2%}",
            f"{measures.redundancy / size:.4f}",
            figures.kraft(result.code.kraft_sum),
            "yes" if comparison.within_bound(result) else Text("no", "caution"),
        )
    screen.line()
    screen.show(table)
    screen.line()
    if {"fano", "shannon-fano"} <= {result.name for result in comparison.results}:
        line = 'Most books\' "Fano code" is shannon-fano; fano cuts without sorting.'
        screen.show(Text(line, "muted"))

    if len(comparison.source.weights) == 1:
        screen.print("A single symbol carries no information, yet its codeword takes a digit.")
        return
    entropy = comparison.source.entropy / math.log2(radix)
    below = "<" if comparison.within_bound(shortest) else screen.pick("≥", ">=")
    average, ceiling = float(comparison.average_length(shortest)), f"{entropy + 1 / size:.4f}"
    lowest = f"{entropy:.4f}" if entropy >= 1e-4 else "H"
    if lowest == "H":  # rounded, the bound would seem to be broken
        ceiling = f"H + {slack}"
    figures_line = f"{lowest} {at_most} {average:.4f} {below} {ceiling}"
    if ALL_SCHEMES[shortest.name].method == "midpoint":  # which has a bound of its own
        figures_line = f"H + {slack} {at_most} {average:.4f} < H + {slack.replace('1', '2', 1)}"
    screen.print(
        Text.assemble(
            f"For {shortest.name}: ",
            (figures_line, "heading"),
            f" {_unit(comparison)}s per symbol.",
        )
    )
    if size > 1:
        screen.print(
            f"A block takes {average * size:.4f} {_unit(comparison)}s on average; "
            "the variance is per block."
        )


def _tree(screen: Screen, comparison: Comparison, result: SchemeCode) -> None:
    remark = "canonical" * comparison.options.canonical
    if comparison.options.lengths:
        remark = "with each node's share of the Kraft sum"
    screen.heading(f"{result.name}: tree", remark)
    weights = comparison.blocks.weights
    leaves = [(word, screen.label(s), weights[s]) for s, word in result.code.codewords.items()]
    draw_tree(screen, leaves, figures.weight_writer(weights.values()))


def _encoded(screen: Screen, comparison: Comparison, message: list[str]) -> None:
    screen.heading("Encoded", plural(len(message) * comparison.options.extend, "symbol"))
    digits = {result.name: result.code.encode_digits(message) for result in comparison.results}
    sizes = {name: plural(len(digits[name]), _unit(comparison)) for name in digits}
    name_width, size_width = max(map(len, sizes)), max(map(len, sizes.values()))
    for name, size in sizes.items():
        start = f"{name:{name_width}}  {size:>{size_width}}  "
        screen.print(Text.assemble(start, (digits[name], "codeword")), soft_wrap=True)


def _decoded(screen: Screen, comparison: Comparison, result: SchemeCode, blocks: list[str]) -> None:
    count = plural(len(blocks) * comparison.options.extend, "symbol")
    screen.heading(f"Decoded with {result.name}", count)
    words = "-".join(result.code.codewords[block] for block in blocks)
    screen.print(Text(words, "codeword"), soft_wrap=True)
    screen.print(Text(screen.safe(comparison.join(blocks)), "symbol"), soft_wrap=True)


def _unit(comparison: Comparison) -> str:
    return "bit" if comparison.options.radix == 2 else "digit"
