"""The columns or keys that take the most of a compressed table, JSON or log."""

from collections.abc import Sequence

from rich.table import Table
from rich.text import Text

from huffzip.analysis.report import ColumnStats
from huffzip.cli.display.console import Screen
from huffzip.text.wording import plural

_MOST_ROWS = 10
_WIDEST_NAME = 26


def column_table(screen: Screen, columns: Sequence[ColumnStats]) -> Table:
    table = screen.table("column, at -3", "share", "distinct")
    table.columns[0].max_width = _WIDEST_NAME
    table.add_column("stored as", overflow="fold")
    for each in columns[:_MOST_ROWS]:
        name, how = Text(screen.safe(each.name), "symbol"), Text(screen.safe(each.stored_as))
        table.add_row(name, f"{each.share:.1%}", f"{each.distinct:,}", how)
    if rest := columns[_MOST_ROWS:]:
        share = sum(each.share for each in rest)
        table.add_row(plural(len(rest), "other"), f"{share:.1%}", style="muted")
    left = 1 - sum(each.share for each in columns)
    table.add_row("all between the values", f"{left:.1%}", "", "templates", style="muted")
    return table
