"""The one screen of figures about one input."""

import math
import textwrap

from rich.measure import Measurement
from rich.table import Table
from rich.text import Text

from huffzip.analysis.report import SINGULAR, Models, Randomness, Report, Structure
from huffzip.analysis.verdict import flags_for, recommended, verdict
from huffzip.cli.display import charts
from huffzip.cli.display.console import WIDTH, Screen
from huffzip.text.figures import amount, share
from huffzip.text.wording import human_size, plural

_GAP = 4
_BESIDE_BARS = 58  # columns of names and figures
_RIGHT = 30  # columns for each table on the right, so that they line up
_SHORTEST_PROFILE = 6
_COMMONEST = 5
_TALLEST = 16  # columns for the commonest symbol's bar
_LONGEST_LABEL = 16


def show_overview(screen: Screen, name: str, report: Report) -> None:
    assert report.structure
    _title(screen, name, report)
    if not report.length:
        return
    _profile(screen, report, report.structure)
    _show_beside(screen, _schemes(screen, report))
    _show_beside(screen, _histogram(screen, report), _rate(screen, report, report.structure))
    if report.models:
        _show_beside(screen, _files(screen, report), _models(screen, report, report.models))
    if report.randomness:
        _show_beside(screen, _randomness(screen, report.randomness))
    if notes := _notes(report, report.structure):
        screen.line()
        screen.show(Text("\n".join(notes), "muted"))


def show_verdict(screen: Screen, report: Report) -> None:
    title = "Verdict  "
    lines = textwrap.wrap(
        f"{title}{verdict(report)}.",
        min(screen.width, WIDTH),
        subsequent_indent=" " * len(title),
        break_on_hyphens=False,
    )
    text = Text("\n".join(lines))
    text.stylize("heading", 0, len(title.strip()))
    text.highlight_regex("`[^`]+`", "good")
    screen.line()
    screen.show(text)


def _title(screen: Screen, name: str, report: Report) -> None:
    size, unit = plural(report.size, "byte"), SINGULAR[report.unit]
    if report.encoding:
        size += f" of {screen.safe(report.encoding)}, {plural(report.length, unit)}"
    title = Text.assemble((screen.safe(name), "heading"), f"  {size}")
    screen.print(title + f", {len(report.counts):,} distinct", soft_wrap=True)
    if report.length:
        least = (
            f"{plural(report.entropy_bytes, 'byte')} ({share(report.entropy_bytes, report.size)})"
        )
        entropy = f"{report.entropy:.4f} bits/{unit}"
        screen.show(
            Text.assemble("Entropy ", (entropy, "heading"), f": one code needs at least {least}")
        )


def _profile(screen: Screen, report: Report, structure: Structure) -> None:
    if len(profile := structure.profile) >= _SHORTEST_PROFILE:
        top = 8 if report.unit == "bytes" else math.log2(max(len(report.counts), 2))
        mark = "~" * (structure.sample is not None)
        title, extremes = (
            "Along the file ",
            f"  {mark}{min(profile):.1f} to {mark}{max(profile):.1f}",
        )
        room = max(screen.width - len(title + extremes), _SHORTEST_PROFILE)
        line = charts.sparkline(screen, profile[:: math.ceil(len(profile) / room)], top)
        screen.show(Text.assemble(title, line, (extremes, "muted")))


def _schemes(screen: Screen, report: Report) -> Table:
    per_symbol = f"bits/{SINGULAR[report.unit]}"
    table = screen.table("one code", per_symbol, "", "efficiency", "redundancy", "longest")
    lengths = [figures.bits_per_symbol for figures in report.schemes.values()]
    room = max(min(screen.width, WIDTH) - _BESIDE_BARS, 1)
    table.columns[2].justify, table.columns[2].width = "left", room
    base, *bars = charts.bars_beyond(screen, report.entropy, [report.entropy, *lengths], room)
    table.add_row(Text("entropy", "muted"), Text(f"{report.entropy:.4f}", "muted"), base)
    for (name, figures), bar in zip(report.schemes.items(), bars, strict=True):
        style = "good" if figures.bits_per_symbol == min(lengths) < max(lengths) else ""
        table.add_row(
            Text(name, style),
            Text(f"{figures.bits_per_symbol:.4f}", style),
            bar,
            f"{figures.efficiency:.2%}",
            f"{figures.redundancy:.4f}",
            str(figures.longest),
        )
    return table


def _histogram(screen: Screen, report: Report) -> Table:
    name, figures = next(iter(report.schemes.items()))
    assert figures.code
    codewords = figures.code.canonical().codewords
    table = screen.table("commonest", "share", "", name)
    table.columns[2].justify = table.columns[3].justify = "left"
    symbols = report.by_count()[:_COMMONEST]
    for symbol in symbols:
        label = screen.label(symbol)
        if len(label) > _LONGEST_LABEL:
            label = label[: _LONGEST_LABEL - 3] + "..."
        table.add_row(
            Text(label, "symbol"),
            share(report.counts[symbol], report.length),
            charts.bar(screen, _TALLEST * report.counts[symbol] / report.counts[symbols[0]]),
            Text(codewords[symbol], "codeword"),
        )
    return table


def _rate(screen: Screen, report: Report, structure: Structure) -> Table:
    table = screen.table("entropy rate", "bits")
    table.add_row("H(Xn)", f"{report.entropy:.4f}")
    mark = "~" * (structure.sample is not None)
    for given, order in zip(("Xn-1", "Xn-1, Xn-2"), structure.conditional, strict=True):
        label = Text.assemble(f"H(Xn | {given})", ("" if order.reliable else " *", "caution"))
        table.add_row(label, f"{mark}{order.entropy:.4f}")
    if not all(order.reliable for order in structure.conditional):
        table.add_row(Text(f"* reads low: the {'sample' if mark else 'file'}", "caution"))
        table.add_row(Text("  is too short for it", "caution"))
    return table


def _files(screen: Screen, report: Report) -> Table:
    table = screen.table("compress -s", "payload", "header", ".hz file")
    for name, figures in report.schemes.items():
        stored = figures.stored
        assert stored
        sizes = stored.payload, stored.header, stored.size
        table.add_row(name, *(amount(size, stored.estimated) for size in sizes))
    return table


def _models(screen: Screen, report: Report, models: Models) -> Table:
    table = screen.table("compress", ".hz file", "ratio")
    estimated = models.sample is not None
    for name in "auto", 1, 3, 6, "best":
        size = models.sizes[name]
        cells = (
            flags_for(name) or "by default",
            amount(size, estimated),
            share(size, report.size, estimated),
        )
        table.add_row(*cells, style="good" if name == recommended(report) else "")
    return table


def randomness_cells(tests: Randomness) -> list[str]:
    """Chi-square, its p-value, the mean and the serial correlation, to the places of `ent`."""
    figures = (tests.chi_square, 2), (tests.p_value, 4), (tests.mean, 4)
    return [
        "undefined" if value is None else f"{round(value, places) + 0.0:.{places}f}"  # never -0
        for value, places in (*figures, (tests.serial_correlation, 6))
    ]


def _randomness(screen: Screen, tests: Randomness) -> Table:
    table = screen.table("randomness", "this file", "random bytes")
    names = "chi-square", "chance of a larger one", "mean", "serial correlation"
    expected = "about 255", "0.01 to 0.99", "about 127.5", "about 0"
    for name, cell, ideal in zip(names, randomness_cells(tests), expected, strict=True):
        table.add_row(name, cell, Text(ideal, "muted"))
    return table


def _notes(report: Report, structure: Structure) -> list[str]:
    notes = []
    stored = [figures.stored for figures in report.schemes.values() if figures.stored]
    if len(report.counts) == 1:
        notes.append("A single symbol carries no information, yet its codeword takes a bit.")
    elif any(file.payload < report.entropy_bytes - 1 for file in stored):
        notes.append("Payload can beat the entropy: each block gets a code that suits its bytes.")
    if any(file.payload == report.size for file in stored):
        notes.append("Where a code would not pay for its own table, the bytes are stored uncoded.")
    for name, figures in report.schemes.items():
        if figures.code and figures.code.approximate:
            notes.append(
                f"Some of {name}'s cuts are approximate: the closest cost too much to find."
            )
    if report.models and report.models.sample:
        sample = human_size(report.models.sample)
        notes.append(f"~ is an estimate, from samples along the file ({sample} for the models).")
    elif structure.sample is not None:
        sample = plural(structure.sample, SINGULAR[report.unit])
        notes.append(f"~ is an estimate, from {sample} taken along the file.")
    return notes


def _show_beside(screen: Screen, *tables: Table) -> None:
    """In one row if they fit, and otherwise one below the other."""
    options = screen.options.update_width(1000)
    widths = [Measurement.get(screen, options, table).maximum for table in tables]
    room = min(screen.width, WIDTH) - _GAP
    if len(tables) == 2 and sum(widths) <= room:
        left, right = tables
        right.width = max(min(_RIGHT, room - widths[0]), widths[1])
        left.width = room - right.width
        grid = Table.grid()
        grid.add_row(left, " " * _GAP, right)
        tables = (grid,)
    for table in tables:
        screen.line()
        screen.show(table)
