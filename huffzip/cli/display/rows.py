"""Tables of any length, printed as they are made. Rich's would hold every row, and be slow."""

from collections.abc import Iterable, Sequence
from itertools import compress, islice
from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment, Segments

from huffzip.cli.display.console import Screen

GAP = 2
_BATCH = 500  # rows


class Column(NamedTuple):
    header: str
    least: int  # the width of the widest cell that is expected
    left: bool = False
    style: str = "none"
    spare: bool = False  # it may be left out on a narrow screen

    @property
    def width(self) -> int:
        return max(self.least, len(self.header))


class Rows:
    def __init__(self, screen: Screen, columns: Sequence[Column]) -> None:
        self._screen = screen
        self._shown = [True] * len(columns)
        excess = sum(column.width + GAP for column in columns) - GAP - screen.width
        for at, column in enumerate(columns):
            if column.spare and excess > 0 and screen.bounded:
                self._shown[at] = False
                excess -= column.width + GAP
        self._headers = [column.header for column in columns]
        self._columns = list(compress(columns, self._shown))

    def head(self) -> None:
        self.add([self._headers], "heading")
        self.rule()

    def rule(self) -> None:
        width = sum(column.width + GAP for column in self._columns) - GAP
        line = self._screen.pick("─", "-") * min(width, self._screen.width)
        self._screen.print(line, style="muted")

    def add(self, rows: Iterable[Sequence[str]], style: str | None = None) -> None:
        """A cell that is too wide pushes the rest along: nothing is ever cut short."""
        layout = [
            (column.width, column.left, self._screen.get_style(style or column.style))
            for column in self._columns
        ]
        rows = iter(rows)
        while batch := list(islice(rows, _BATCH)):
            segments = []
            for cells in batch:
                owed = 0  # spaces, which are written only if a cell follows
                kept = compress(cells, self._shown)
                for (width, left, shown), cell in zip(layout, kept, strict=True):
                    padding = max(width - cell_len(cell), 0)
                    segments.append(Segment(" " * (owed + padding * (not left)) + cell, shown))
                    owed = padding * left + GAP
                segments.append(Segment.line())
            self._screen.print(Segments(segments), crop=False)
