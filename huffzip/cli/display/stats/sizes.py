"""`--sizes`: the .hz file under every model, level and scheme."""

from rich.text import Text

from huffzip.analysis.report import Choice, Report
from huffzip.analysis.verdict import flags_for, recommended
from huffzip.cli.display.console import Screen
from huffzip.cli.display.stats.overview import show_beside
from huffzip.text.figures import amount, share

_IN_WORDS: dict[Choice, str] = {
    "auto": "bytes for text, or a model for arrays",
    "best": "the smallest of them all, slowly",
    "bytes": "a code for the bytes as they are",
    "planes": "a code for each byte of a number",
    "numbers": "differences between neighbouring numbers",
    "bwt": "text, sorted by its context",
    "lz": "repeats, as copies of what came before",
    1: "repeats, found quickly",
    3: "repeats, found with more effort",
    6: "repeats, found with much effort",
}


def show_sizes(screen: Screen, report: Report) -> None:
    if not (models := report.models):
        return
    table = screen.table("compress", ".hz file", "ratio")
    table.add_column("what it does", overflow="fold", ratio=1)
    estimated = models.sample is not None
    for name, size in models.sizes.items():
        if isinstance(name, str) or name in _IN_WORDS:
            table.add_row(
                flags_for(name) or "by default",
                amount(size, estimated),
                share(size, report.size, estimated),
                Text(_IN_WORDS.get(name, ""), "muted"),
                style="good" if name == recommended(report) else "",
            )
    show_beside(screen, table)

    table = screen.table("--model bytes -s", "payload", "header", ".hz file")
    for scheme, figures in report.schemes.items():
        stored = figures.stored
        assert stored
        sizes = stored.payload, stored.header, stored.size
        table.add_row(scheme, *(amount(size, stored.estimated) for size in sizes))
    show_beside(screen, table)
