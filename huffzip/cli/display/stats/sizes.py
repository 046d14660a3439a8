"""`--sizes`: the .hz file under every model, level and scheme."""

from rich.text import Text

from huffzip.analysis.report import Choice, Report
from huffzip.analysis.verdict import flags_for, recommended
from huffzip.cli.display.console import Screen
from huffzip.cli.display.stats.overview import show_beside, size_cells
from huffzip.text.figures import amount

_IN_WORDS: dict[Choice, str] = {
    "auto": "chooses among the quickest models",
    "best": "tries them all and keeps the smallest; slow",
    "bytes": "codes the bytes as they are",
    "planes": "gives each byte of a number its own code",
    "numbers": "codes differences of neighbouring numbers",
    "bwt": "sorts the bytes by context; for text",
    "lz": "replaces repeats by references",
    "columns": "codes each field of a record apart",
    1: "searches quickly for repeats",
    3: "searches harder, and looks for columns",
    6: "searches much harder for repeats",
}


def show_sizes(screen: Screen, report: Report) -> None:
    if not (models := report.models):
        return
    table = screen.table("compress", ".hz file", "ratio")
    table.add_column("what it does", overflow="fold", ratio=1)
    for name, size in models.sizes.items():
        if isinstance(name, str) or name in _IN_WORDS:
            table.add_row(
                flags_for(name) or "by default",
                *size_cells(size, report.size, name in models.estimated),
                Text(_IN_WORDS.get(name, ""), "muted"),
                style="good" if name == recommended(report) else "",
            )
    show_beside(screen, table)

    table = screen.table("scheme, with --model bytes", "payload", "header", ".hz file")
    for scheme, figures in report.schemes.items():
        stored = figures.stored
        assert stored
        sizes = stored.payload, stored.header, stored.size
        table.add_row(scheme, *(amount(size, stored.estimated) for size in sizes))
    show_beside(screen, table)
