"""The one screen of figures about one input."""

import math
import textwrap

from rich.table import Table
from rich.text import Text

from huffzip.analysis.report import SINGULAR, Choice, Models, Randomness, Report, Structure
from huffzip.analysis.verdict import flags_for, recommended, verdict
from huffzip.cli.display import charts
from huffzip.cli.display.console import WIDTH, Screen
from huffzip.cli.display.stats.columns import column_table
from huffzip.text.figures import amount, share
from huffzip.text.wording import human_size, plural

_GAP = 4
_BESIDE_BARS = 70  # columns of names and figures
_SHORTEST_PROFILE = _SHORTEST_BARS = 6
_COMMONEST = 5
_TALLEST = 10  # columns for the commonest symbol's bar
_LONGEST_LABEL = 16


def show_overview(screen: Screen, name: str, report: Report) -> None:
    assert report.structure
    _title(screen, name, report)
    _verdict(screen, report)
    if not report.length:
        return
    commands = [_commands(screen, report, report.models)] if report.models else []
    show_beside(screen, *commands, _histogram(screen, report))
    if report.models and report.models.columns:
        show_beside(screen, column_table(screen, report.models.columns))
    show_beside(screen, _schemes(screen, report))
    screen.line()
    _entropy(screen, report, report.structure)
    _profile(screen, report, report.structure)
    if notes := _notes(report, report.structure):
        screen.show(Text("\n".join(notes), "muted"))
    if report.randomness:
        show_beside(screen, _randomness(screen, report.randomness))


def _verdict(screen: Screen, report: Report) -> None:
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
    screen.show(text)


def _title(screen: Screen, name: str, report: Report) -> None:
    size, unit = plural(report.size, "byte"), SINGULAR[report.unit]
    if report.encoding:
        size += f" of {screen.safe(report.encoding)}, {plural(report.length, unit)}"
    title = Text.assemble((screen.safe(name), "heading"), f"  {size}")
    screen.print(title + f", {len(report.counts):,} distinct", soft_wrap=True)


def _entropy(screen: Screen, report: Report, structure: Structure) -> None:
    unit = SINGULAR[report.unit]
    least = f"{plural(report.entropy_bytes, 'byte')} ({share(report.entropy_bytes, report.size)})"
    entropy = Text(f"{report.entropy:.4f} bits/{unit}", "heading")
    screen.show(Text.assemble("Entropy ", entropy, f": a code for single {unit}s needs {least}"))
    mark = "~" * (structure.sample is not None)
    one, two = (
        Text.assemble(f"{mark}{order.entropy:.4f}", ("*" * (not order.reliable), "caution"))
        for order in structure.conditional
    )
    title = f"Entropy given the previous {unit}: "
    screen.show(Text.assemble(title, one, "; given the previous two: ", two))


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
    headers = "scheme", per_symbol, "", "efficiency", "redundancy", "longest"
    table = screen.table(*headers, *[".hz file"] * bool(report.models))
    lengths = [figures.bits_per_symbol for figures in report.schemes.values()]
    room = max(min(screen.width, WIDTH) - _BESIDE_BARS, 0)
    table.columns[2].justify = "left"
    bars = charts.bars_beyond(screen, report.entropy, lengths, room)
    for (name, figures), bar in zip(report.schemes.items(), bars, strict=True):
        style = "good" if figures.bits_per_symbol == min(lengths) < max(lengths) else ""
        stored = [amount(figures.stored.size, figures.stored.estimated)] if figures.stored else []
        table.add_row(
            Text(name, style),
            Text(f"{figures.bits_per_symbol:.4f}", style),
            bar,
            f"{figures.efficiency:.2%}",
            f"{figures.redundancy:.4f}",
            str(figures.longest),
            *stored,
        )
    if room < _SHORTEST_BARS:
        del table.columns[2]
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


def _commands(screen: Screen, report: Report, models: Models) -> Table:
    table = screen.table("compress", "bytes", "ratio")
    advised = recommended(report)
    choices: list[Choice] = ["auto", 1, 6 if advised == 6 else 3, "best"]
    for name in choices:
        size, flags = models.sizes[name], flags_for(name) or "by default"
        cells = size_cells(size, report.size, name in models.estimated)
        table.add_row(flags, *cells, style="good" if name == advised else "")
    assert report.gzip
    cells = size_cells(report.gzip.size, report.size, report.gzip.estimated)
    table.add_row("gzip, to compare", *cells, style="muted")
    return table


def size_cells(size: int, original: int, estimated: bool) -> tuple[str, str]:
    return amount(size, estimated), share(size, original, estimated)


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
    if not all(order.reliable for order in structure.conditional):
        notes.append("* is underestimated, because there is too little data.")
    stored = [figures.stored for figures in report.schemes.values() if figures.stored]
    if len(report.counts) == 1:
        notes.append("A single symbol carries no information, yet its codeword takes a bit.")
    elif any(file.payload < report.entropy_bytes - 1 for file in stored):
        notes.append("A file can beat the entropy: each block gets a code that suits its bytes.")
    if any(file.payload == report.size for file in stored):
        notes.append("Bytes are stored uncoded where a code and its table would be no smaller.")
    for name, figures in report.schemes.items():
        if figures.code and figures.code.approximate:
            notes.append(
                f"Some of {name}'s cuts are approximate: an exact search would take too long."
            )
    if report.models and report.models.sample:
        sample = human_size(report.models.sample)
        notes.append(f"~ is an estimate, from samples along the file ({sample} for the models).")
    elif structure.sample is not None:
        sample = plural(structure.sample, SINGULAR[report.unit])
        notes.append(f"~ is an estimate, from {sample} taken along the file.")
    return notes


def show_beside(screen: Screen, *tables: Table) -> None:
    """In one row if they fit, and otherwise one below the other."""
    widths = [screen.measured(table).maximum for table in tables]
    spare = min(screen.width, WIDTH) - sum(widths)
    if len(tables) == 2 and spare >= _GAP:
        grid = Table.grid()
        grid.add_row(tables[0], " " * min(spare, 2 * _GAP), tables[1])
        tables = (grid,)
    for table in tables:
        screen.line()
        screen.show(table)
