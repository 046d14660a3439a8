"""Standard output for reports: the console, the house style, and JSON lines."""

import codecs
import io
import json
import locale
import os
import sys
from collections.abc import Iterator

from rich import box
from rich.console import Console, RenderableType
from rich.measure import Measurement
from rich.segment import SegmentLines
from rich.table import Column, Table
from rich.text import Text
from rich.theme import Theme

from huffzip.text import labels

# The terminal's own colours, which suit light and dark backgrounds. None carries meaning alone.
THEME = Theme(
    {
        "heading": "bold",
        "symbol": "bold",
        "codeword": "cyan",
        "bar": "blue",
        "good": "green",
        "caution": "yellow",
        "bad": "red",
        "muted": "dim",
    }
)

WIDTH = 80  # a wider report would only put the figures further from their names

_ASCII_RULE = box.Box("    \n    \n -- \n    \n    \n -- \n    \n    \n", ascii=True)
_UNBOUNDED = 1 << 20  # columns


class Screen(Console):
    """A console that shows strings as they are: no markup, highlighting or emoji codes."""

    def __init__(self, **options: object) -> None:
        plain = {"markup": False, "highlight": False, "emoji": False, "theme": THEME}
        super().__init__(**plain, **options)  # type: ignore[arg-type]

    def pick(self, fancy: str, plain: str) -> str:
        """Our own signs and line art: `fancy` where the output is Unicode, `plain` elsewhere."""
        return fancy if self.encoding.startswith("utf") else plain

    def safe(self, text: str) -> str:
        """Users' text, with escapes for what the terminal would obey, hide or fail to encode."""
        return labels.escaped(text, self.encoding)

    def label(self, symbol: str | int) -> str:
        return labels.label(symbol, self.encoding)

    @property
    def bounded(self) -> bool:
        """Whether lines have to fit the width. In a pipe they do not, unless COLUMNS is set."""
        return self.is_terminal or "COLUMNS" in os.environ

    def table(self, *headers: str, left: int = 1) -> Table:
        """An empty table whose first `left` columns are text, and the rest figures."""
        table = Table(
            box=box.SIMPLE_HEAD if self.pick("unicode", "") else _ASCII_RULE,
            show_edge=False,
            pad_edge=False,
            collapse_padding=True,
            header_style="heading",
            border_style="muted",
        )
        for index, header in enumerate(headers):
            # Folded, since a figure or a codeword that is cut short is a wrong one.
            table.add_column(header, justify="left" if index < left else "right", overflow="fold")
        return table

    def show(self, item: RenderableType, keep: int = 1) -> None:
        """Print with no spaces at the ends of lines. A table that is too wide is printed a few
        columns at a time, each time after its first `keep`."""
        options = self.options if self.bounded else self.options.update_width(_UNBOUNDED)
        parts = self._stacked(item, keep) if self.bounded and isinstance(item, Table) else [item]
        for number, part in enumerate(parts):
            self.line(number > 0)
            lines = self.render_lines(part, options, pad=False)
            for line in lines:
                while line and not line[-1].text.strip():
                    line.pop()
                if line:
                    line[-1] = line[-1]._replace(text=line[-1].text.rstrip())
            self.print(SegmentLines(lines, new_lines=True), crop=False)

    def measured(self, item: RenderableType) -> Measurement:
        """The width of its longest word, and of its longest line."""
        return Measurement.get(self, self.options.update_width(_UNBOUNDED), item)

    def _stacked(self, table: Table, keep: int) -> Iterator[Table]:
        """A column that has a `ratio` holds phrases, and may be wrapped between their words."""
        if not table.show_header or self.measured(table).maximum <= self.width:
            yield table
            return
        sized = []
        for column in table.columns:
            sizes = [self.measured(cell) for cell in (column.header, *column.cells)]
            word, line = map(max, zip(*sizes, strict=True))
            sized.append((column, min(line, max(word, self.width // 4)) if column.ratio else line))
        lead, group = sized[:keep], sized[keep : keep + 1]
        for each in sized[keep + 1 :]:
            if sum(width + 2 for _, width in (*lead, *group, each)) - 2 > self.width:
                yield self._part(table, lead + group)
                group = []
            group.append(each)
        yield self._part(table, lead + group)

    def _part(self, table: Table, columns: list[tuple[Column, int]]) -> Table:
        part = self.table()
        for column, width in columns:
            look = {"justify": column.justify, "style": column.style, "max_width": width}
            part.add_column(column.header, overflow="fold", **look)  # type: ignore[arg-type]
        for row, *cells in zip(table.rows, *(column.cells for column, _ in columns), strict=True):
            part.add_row(*cells, style=row.style)
        return part

    def notes(self, notes: list[str]) -> None:
        for note in notes:
            self.show(Text.assemble(("Note: ", "caution"), self.safe(note), "."))

    def heading(self, title: str, remark: str = "") -> None:
        """Start a section, after a blank line."""
        self.line()
        self.print(Text.assemble((title, "heading"), (remark and f"  {remark}", "muted")))


def make_console() -> Screen:
    """The console on standard output. Nothing printed on it can raise UnicodeEncodeError."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = "ascii" if _ascii_locale() else sys.stdout.encoding
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    if sys.stdout.isatty():
        return Screen()
    # A report in a pipe should not depend on the system, or the window that it was started from.
    return Screen(width=None if "COLUMNS" in os.environ else 80, legacy_windows=False)


def _ascii_locale() -> bool:
    """Under LC_ALL=C Python writes UTF-8 regardless, which such a terminal may not show."""
    if os.environ.get("PYTHONIOENCODING") or not hasattr(locale, "nl_langinfo"):
        return False
    try:
        return codecs.lookup(locale.nl_langinfo(locale.CODESET)).name == "ascii"
    except LookupError:
        return False


def print_json(value: object) -> None:
    """One object on one line, in ASCII, so that it is the same in every locale."""
    print(json.dumps(value, allow_nan=False), flush=True)
