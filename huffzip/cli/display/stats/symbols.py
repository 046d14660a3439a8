"""Every symbol with its codewords: as a table, or as the leaves of a tree."""

from collections.abc import Iterable
from fractions import Fraction

from rich.cells import cell_len

from huffzip.analysis.report import Report
from huffzip.analysis.stats import SymbolRow, symbol_rows
from huffzip.cli.display.console import Screen
from huffzip.cli.display.rows import GAP, Column, Rows
from huffzip.cli.display.tree import draw_tree
from huffzip.errors import HuffzipError
from huffzip.text.figures import probability

_MOST_LEAVES = 5000
_WIDEST_ALIGNED = 20  # a longer word pushes its own row along, and not everyone's


def show_table(screen: Screen, report: Report) -> None:
    if not (symbols := symbol_rows(report)):
        return
    labels = [screen.label(row.symbol) for row in symbols]
    lead = [
        Column("symbol", min(max(map(cell_len, labels)), _WIDEST_ALIGNED), True, "symbol"),
        Column("count", len(f"{symbols[0].count:,}")),
        Column("p", 7, spare=True),
        Column("ideal", 5, spare=True),
    ]
    # A terminal gets as many schemes at a time as fit across it.
    groups: list[list[Column]] = [[]]
    for name, figures in report.schemes.items():
        column = Column(name, figures.longest, True, "codeword")
        width = sum(each.width + GAP for each in (*lead, *groups[-1], column)) - GAP
        if screen.bounded and groups[-1] and width > screen.width:
            groups.append([])
        groups[-1].append(column)

    for group in groups:
        screen.heading("Symbols", "the ideal length is log2(1/p) bits; the codewords are canonical")
        rows = Rows(screen, lead + group)
        rows.head()
        rows.add(
            [label, *_figures(row, report), *(row.codewords[column.header] for column in group)]
            for label, row in zip(labels, symbols, strict=True)
        )


def _figures(row: SymbolRow, report: Report) -> tuple[str, str, str]:
    chance = probability(Fraction(row.count, report.length))
    return f"{row.count:,}", chance, f"{row.ideal_length:.2f}"


def show_trees(screen: Screen, report: Report, schemes: Iterable[str], canonical: bool) -> None:
    if len(report.counts) > _MOST_LEAVES:
        raise HuffzipError(
            f"a tree of {len(report.counts):,} symbols is too large to draw: "
            f"the limit is {_MOST_LEAVES:,} (--table lists them all)"
        )
    for name in schemes:
        if code := report.schemes[name].code:
            screen.heading(f"{name}: tree", "canonical" if canonical else "as it was built")
            codewords = (code.canonical() if canonical else code).codewords
            leaves = [(word, screen.label(s), report.counts[s]) for s, word in codewords.items()]
            draw_tree(screen, leaves)
