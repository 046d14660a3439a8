"""Tables of any length, printed a row at a time. Rich's would hold every row, and be slow."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment, Segments

from huffzip.cli.console import Screen

GAP = 2


class Column(NamedTuple):
    header: str
    least: int  # the width of the widest cell that is expected
    left: bool = False
    style: str = "none"

    @property
    def width(self) -> int:
        return max(self.least, len(self.header))


class Rows:
    def __init__(self, screen: Screen, columns: Sequence[Column]) -> None:
        self._screen = screen
        self._columns = columns

    def head(self) -> None:
        self.add([column.header for column in self._columns], "heading")
        self.rule()

    def rule(self) -> None:
        width = sum(column.width + GAP for column in self._columns) - GAP
        line = self._screen.pick("─", "-") * min(width, self._screen.width)
        self._screen.print(line, style="muted")

    def add(self, cells: Sequence[str], style: str | None = None) -> None:
        """A cell that is too wide pushes the rest along: nothing is ever cut short."""
        segments: list[Segment] = []
        for column, cell in zip(self._columns, cells, strict=True):
            padding = " " * (column.width - cell_len(cell))
            before, after = ("", padding) if column.left else (padding, "")
            shown = Segment(cell, self._screen.get_style(style or column.style))
            segments += Segment(before), shown, Segment(after + " " * GAP)
        segments[-1] = Segment.line()
        self._screen.print(Segments(segments), crop=False)
