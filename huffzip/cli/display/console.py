"""Standard output for reports: the console, the house style, and JSON lines."""

import codecs
import io
import json
import locale
import os
import sys

from rich import box
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.segment import SegmentLines
from rich.table import Table
from rich.text import Text
from rich.theme import Theme

from huffzip.text.wording import printable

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
        return printable(text).encode(self.encoding, "backslashreplace").decode(self.encoding)

    def label(self, symbol: str | int) -> str:
        r"""A visible name for a byte or a string, such as `e`, `␣`, `\n` or `\xff`.

        Different strings get different names.
        """
        if isinstance(symbol, int):
            if symbol > 0x7F:
                return f"\\x{symbol:02x}"
            symbol = chr(symbol)
        if symbol == "\\":
            return symbol
        name = self.safe(symbol.replace("\\", "\\\\")).replace("␣", "\\u2423")
        if name and not cell_len(name[0]):  # an accent, with no letter to sit on
            name = ascii(name[0])[1:-1] + name[1:]
        if not name or (len(name) > 1 and name[0] == name[-1] == "'"):
            return f"'{name}'"
        if name != name.strip(" "):
            return self.pick(name.replace(" ", "␣"), f"'{name}'")
        return name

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

    def show(self, table: RenderableType) -> None:
        """Print a table with no spaces at the ends of its lines, and unfolded in a pipe."""
        options = self.options if self.is_terminal else self.options.update_width(_UNBOUNDED)
        lines = self.render_lines(table, options, pad=False)
        for line in lines:
            while line and not line[-1].text.strip():
                line.pop()
            if line:
                line[-1] = line[-1]._replace(text=line[-1].text.rstrip())
        self.print(SegmentLines(lines, new_lines=True), crop=False)

    def heading(self, title: str, remark: str = "") -> None:
        """Start a section, after a blank line."""
        self.line()
        self.print(Text.assemble((title, "heading"), (remark and f"  {remark}", "muted")))


def make_console() -> Screen:
    """The console on standard output. Nothing printed on it can raise UnicodeEncodeError."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = "ascii" if _ascii_locale() else sys.stdout.encoding
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    # A report in a pipe should not depend on the size of the window that it was started from.
    return Screen(width=None if sys.stdout.isatty() or "COLUMNS" in os.environ else 80)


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
