"""The report of `code build`."""

import math
from collections.abc import Iterator
from itertools import islice

from rich.cells import cell_len
from rich.text import Text

from huffzip.analysis.comparison import MOST_SHOWN, Comparison, SchemeCode
from huffzip.cli.display.code.steps import show_steps
from huffzip.cli.display.console import Screen
from huffzip.cli.display.tree import draw_tree
from huffzip.text import figures
from huffzip.text.wording import plural

Cells = tuple[str, list[str]]


def show_report(screen: Screen, comparison: Comparison) -> None:
    _summary(screen, comparison)
    _codewords(screen, comparison)
    _measures(screen, comparison)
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
    entropy = f"{source.entropy:{'.2e' if 0 < source.entropy < 1e-4 else '.4f'}} bits"
    if options.radix != 2:
        entropy += f" = {source.entropy / math.log2(options.radix):.4f} base-{options.radix} digits"
    count = plural(len(source.weights), "symbol")
    screen.print(Text.assemble(f"{count}, entropy ", (f"H = {entropy}", "heading"), " per symbol"))
    if options.extend > 1:
        screen.print(
            f"Coded as {plural(len(comparison.blocks.weights), 'block')} of {options.extend}."
        )
    for note in comparison.notes:
        line = Text.assemble(("Note: ", "caution"), screen.safe(note), ".")
        screen.print(line, soft_wrap=not screen.is_terminal)


def _codewords(screen: Screen, comparison: Comparison) -> None:
    blocks = comparison.blocks
    symbols = list(islice(blocks.weights, MOST_SHOWN))
    write = figures.weight_writer(blocks.weights.values())
    weights = [blocks.weights[symbol] for symbol in symbols]
    lead = [
        ("block" if comparison.options.extend > 1 else "symbol", list(map(screen.label, symbols)))
    ]
    if blocks.total == 1:
        lead.append(("probability", list(map(write, weights))))
    else:
        lead.append(("weight", list(map(write, weights))))
        lead.append(("p", [figures.probability(weight / blocks.total) for weight in weights]))
    codes = [
        (result.scheme.name, [result.code.codewords[symbol] for symbol in symbols])
        for result in comparison.results
    ]
    if comparison.options.canonical:
        screen.print("The codewords are canonical: they count up by length, then by row.")
    for columns in _fitting(screen, lead, codes):
        table = screen.table(*(header for header, _ in lead))
        table.columns[0].style = "symbol"
        for header, _ in columns:
            table.add_column(header, style="codeword", overflow="fold")
        for row in zip(*(cells for _, cells in lead + columns), strict=True):
            table.add_row(*row)
        screen.line()
        screen.show(table)
    if hidden := len(blocks.weights) - len(symbols):
        screen.print(f"and {hidden:,} more, which --json lists", style="muted")


def _fitting(screen: Screen, lead: list[Cells], codes: list[Cells]) -> Iterator[list[Cells]]:
    """The codes, as many at a time as fit across the terminal."""
    widths = {header: max(map(cell_len, [header, *cells])) + 2 for header, cells in lead + codes}
    room = screen.width + 2 - sum(widths[header] for header, _ in lead)
    group: list[Cells] = []
    for column in codes:
        if screen.is_terminal and group and sum(widths[h] for h, _ in [*group, column]) > room:
            yield group
            group = []
        group.append(column)
    yield group


def _measures(screen: Screen, comparison: Comparison) -> None:
    size, radix = comparison.options.extend, comparison.options.radix
    at_most, slack = screen.pick("≤", "<="), "1" if size == 1 else f"1/{size}"
    bound = f"H {at_most} L < H + {slack}"
    table = screen.table("scheme", "average L", "variance", "efficiency", "Kraft sum", bound)
    shortest = min(comparison.results, key=comparison.average_length)
    for result in comparison.results:
        measures = result.measures
        best = measures.average_length == shortest.measures.average_length
        style = "good" if best and len(comparison.results) > 1 else ""
        table.add_row(
            Text(result.scheme.name, style),
            Text(f"{float(comparison.average_length(result)):.4f}", style),
            f"{float(measures.variance):.4f}",
            f"{measures.efficiency:.2%}",
            figures.kraft(result.code.kraft_sum),
            "yes" if comparison.within_bound(result) else Text("no", "caution"),
        )
    screen.line()
    screen.show(table)
    screen.line()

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
    screen.print(
        Text.assemble(
            f"For {shortest.scheme.name}: ",
            (figures_line, "heading"),
            f" {_unit(comparison)}s per symbol.",
        )
    )
    if size > 1:
        screen.print(
            f"A block takes {average * size:.4f} {_unit(comparison)}s on average; "
            "the variance is a block's."
        )


def _tree(screen: Screen, comparison: Comparison, result: SchemeCode) -> None:
    screen.heading(
        f"{result.scheme.name}: tree", "canonical" if comparison.options.canonical else ""
    )
    weights = comparison.blocks.weights
    draw_tree(
        screen,
        {screen.label(symbol): word for symbol, word in result.code.codewords.items()},
        {screen.label(symbol): weight for symbol, weight in weights.items()},
        figures.weight_writer(weights.values()),
    )


def _encoded(screen: Screen, comparison: Comparison, message: list[str]) -> None:
    screen.heading("Encoded", plural(len(message) * comparison.options.extend, "symbol"))
    digits = {
        result.scheme.name: result.code.encode_digits(message) for result in comparison.results
    }
    sizes = {name: plural(len(digits[name]), _unit(comparison)) for name in digits}
    name_width, size_width = max(map(len, sizes)), max(map(len, sizes.values()))
    for name, size in sizes.items():
        start = f"{name:{name_width}}  {size:>{size_width}}  "
        screen.print(Text.assemble(start, (digits[name], "codeword")), soft_wrap=True)


def _decoded(screen: Screen, comparison: Comparison, result: SchemeCode, blocks: list[str]) -> None:
    count = plural(len(blocks) * comparison.options.extend, "symbol")
    screen.heading(f"Decoded with {result.scheme.name}", count)
    words = "-".join(result.code.codewords[block] for block in blocks)
    screen.print(Text(words, "codeword"), soft_wrap=True)
    screen.print(Text(screen.safe(comparison.join(blocks)), "symbol"), soft_wrap=True)


def _unit(comparison: Comparison) -> str:
    return "bit" if comparison.options.radix == 2 else "digit"
