"""Several files: a row for each as soon as it is read, and a total."""

from collections import Counter

from rich.text import Text

from huffzip.analysis.report import SINGULAR, Report
from huffzip.analysis.survey import SurveyOptions
from huffzip.analysis.verdict import flags_for, recommended
from huffzip.cli.display.console import Screen
from huffzip.cli.display.rows import Column, Rows
from huffzip.cli.display.stats.overview import randomness_cells, size_cells
from huffzip.text.figures import amount, share
from huffzip.text.wording import plural

_UNKNOWN_SIZE = 10**10


class _Sums:
    """The figures of a row, in the form in which they add up."""

    def __init__(self, *reports: Report) -> None:
        self.files = self.size = self.length = 0
        self.entropy_bits = 0.0
        self.payload_bits: Counter[str] = Counter()
        self.stored: Counter[str] = Counter()
        self.default = self.advised = 0  # what `compress` writes, and what the best command does
        self.estimated: set[str] = set()  # of the schemes, and "advised"
        for report in reports:
            self.add(report)

    def add(self, report: Report) -> None:
        self.files += 1
        self.size += report.size
        self.length += report.length
        self.entropy_bits += report.entropy * report.length
        if models := report.models:
            self.default += models.sizes["auto"]
            self.advised += models.sizes[choice := recommended(report) or "auto"]
            self.estimated |= {"advised"} if choice in models.estimated else set()
        for name, figures in report.schemes.items():
            self.payload_bits[name] += figures.payload_bits
            if figures.stored:
                self.stored[name] += figures.stored.size
                self.estimated |= {name} if figures.stored.estimated else set()


class Listing:
    """The name comes last, so that the figures line up however long it is."""

    def __init__(self, screen: Screen, options: SurveyOptions, total_size: int | None) -> None:
        self._screen, self._options = screen, options
        self._total = _Sums()
        size_width = len(f"{_UNKNOWN_SIZE if total_size is None else total_size:,}")
        columns = [Column(options.unit, size_width), Column("entropy", 7)]
        for name in options.schemes:
            columns.append(Column(name, 7, spare=options.advise))
            if options.unit == "bytes":
                columns += Column(".hz file", size_width + 1, spare=True), Column("ratio", 7)
        if options.advise:
            columns += Column("advice", 7, left=True), Column("gives", 7)
        if options.randomness:
            columns += (
                Column("chi-square", size_width + 4, spare=True),
                Column("chance", 9),
                Column("mean", 9, spare=True),
                Column("serial", 9),
            )
        self._columns = [*columns, Column("file", 12, left=True)]
        self._rows = Rows(screen, self._columns)

    def add(self, name: str, report: Report) -> None:
        if not self._total.files:
            self._rows.head()
        self._total.add(report)
        choice = recommended(report)
        cells = self._cells(_Sums(report), flags_for(choice) or "default" if choice else "none")
        if report.randomness:
            cells += randomness_cells(report.randomness)
        self._rows.add([[*cells, self._screen.safe(name)]])

    def finish(self) -> None:
        total = self._total
        if not total.files:
            self._rows.head()
        else:
            self._rows.rule()
        cells = self._cells(total, "")
        cells += [""] * (len(self._columns) - len(cells) - 1)
        self._rows.add([[*cells, f"total of {plural(total.files, 'file')}"]], "heading")
        if self._options.schemes:
            note = f"Entropy and codes in bits/{SINGULAR[self._options.unit]}"
            if self._options.advise:
                note += "; .hz file is what huffzip compress writes"
            elif total.stored:
                note += "; .hz sizes with --model bytes"
            note += "; ~ is an estimate" * bool(total.estimated)
            self._screen.show(Text(f"{note}.", "muted"))

    def _cells(self, sums: _Sums, advice: str) -> list[str]:
        length = sums.length or 1
        cells = [amount(sums.length), f"{sums.entropy_bits / length:.4f}"]
        for name in self._options.schemes:
            cells.append(f"{sums.payload_bits[name] / length:.4f}")
            if self._options.unit == "bytes":
                size = sums.default if self._options.advise else sums.stored[name]
                cells += size_cells(size, sums.size, name in sums.estimated)
        if self._options.advise:
            cells += advice, share(sums.advised, sums.size, "advised" in sums.estimated)
        return cells
