"""Delimited text, as rows of cells.

The csv module will not do: it does not say whether a space was inside quotes, and it reads a quote
that is a symbol as the start of a cell that swallows the lines after it.
"""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from huffzip.codes.tables.entries import is_number

# A line such as `a;0,5` has two of these, and the earlier is the likelier.
_DELIMITERS = "\t;,|=: "
_SAMPLE = 200  # rows


class Row(NamedTuple):
    line: int
    cells: list[str]


def find_delimiter(text: str) -> str:
    """The likeliest delimiter among those that cut most of the rows in two."""
    if declared := re.match(r'"?sep=(.)"?[\r\n]', text):
        return declared[1]
    scores = {}
    for delimiter in _DELIMITERS:
        rows = [
            [cell for cell in row.cells if cell]
            for row in islice(read_rows(text, delimiter), _SAMPLE)
        ]
        rows = [cells for cells in rows if len(cells) > 1]
        if any(is_number(cell) for cells in rows for cell in cells):
            scores[delimiter] = len(rows)
    best = max(scores.values(), default=0)
    return next((delimiter for delimiter, score in scores.items() if 2 * score > best), ",")


def read_rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that are not blank. A cell loses its padding, unless quoted or all space."""
    gap = re.escape(delimiter)
    padding = rf"[^\S\r\n{gap}]*"
    lone_quote = rf'"{padding}{gap}(?=[^"\r\n]*\d)[^"\r\n]*(?:[\r\n]|\Z)'
    cell_pattern = re.compile(
        rf'(?:{padding}(?!{lone_quote})"(?P<quoted>[^"]*(?:""[^"]*)*)"{padding}'
        rf"|(?P<bare>[^{gap}\r\n]*))(?P<end>{gap}|\r\n?|\n|\Z)"
    )
    line, row = 1, Row(1, [])
    for match in cell_pattern.finditer(text):
        if (cell := match["quoted"]) is not None:
            line += len(re.findall(r"\r\n?|\n", cell))
            row.cells.append(cell.replace('""', '"'))
        elif (cell := match["bare"]) or delimiter != " ":
            row.cells.append(cell.strip() or cell.strip(" ") or cell[:1])
        if match["end"] != delimiter:
            if any(cell.strip() for cell in row.cells):
                yield row
            line += 1
            row = Row(line, [])
