"""A table of symbols and weights, as people save one.

A row is passed over in silence only if it is surely not an entry. Any other is read, noted, or
refused by its line.
"""

import re
from fractions import Fraction
from itertools import islice

from huffzip.codes.digits import quoted
from huffzip.codes.tables.cells import Row, find_delimiter, read_rows
from huffzip.codes.tables.entries import Entry, is_number, weigh
from huffzip.errors import UsageError

_MOST_ROWS = 200_000

_SYMBOL_HEADING = re.compile(r"(symbol|letter|char|character|word|token|byte|name)s?", re.I)
_COUNT_HEADING = re.compile(r"(count|occurrence)s?", re.I)
_WEIGHT_HEADING = re.compile(
    r"(weights?|counts?|occurrences?|freq\w*|probs?|probab\w+|percent\w*|share|[pwfn%](_?i)?)"
    r"\.?\s*(\(.*\)|\[.*\]|%)?",
    re.I,
)
_NO_VALUE = re.compile(r"nan|inf|infinity|n/?a|null|none", re.I)
# A comment, Markdown's fence or rule, or the line by which Excel declares its delimiter.
_REMARK = re.compile(r"#+\s.*|```\w*|[-=:+ ]*[-=]{3}[-=:+ ]*|sep=.?")


def read_table(text: str, notes: list[str]) -> dict[str, Fraction | int]:
    """Each symbol's weight. What was assumed is added to `notes`."""
    delimiter = find_delimiter(text)
    rows = list(islice(read_rows(text, delimiter), _MOST_ROWS + 1))
    if len(rows) > _MOST_ROWS:
        raise UsageError(f"a table is limited to {_MOST_ROWS:,} rows")
    rows = [row for row in _without_empty_columns(rows) if not _is_remark(row.cells)]
    if not rows:
        raise UsageError("the table is empty")
    heading, rows = _split_heading(rows, notes)
    for _, cells in rows:
        if cells[:2] == ["", ""]:  # the delimiter itself, as an unquoted symbol
            cells[:2] = [delimiter]
    if delimiter == ",":
        _rejoin_decimals(heading, rows)
    columns = _choose_columns(heading, rows, notes)
    entries = [_entry(row, columns, len(heading)) for row in rows]
    counts = any(_COUNT_HEADING.fullmatch(title) for title in heading[columns[1] :][:1])
    weights = weigh(entries, counts=counts, doubt_points=delimiter in ";\t")

    place, last, _ = entries[-1]
    if re.fullmatch(r"(grand )?(total|sum):?", last, re.I) and len(weights) > 1:
        everything = sum(map(Fraction, weights.values()), Fraction(0))
        if 40 * abs(2 * weights[last] - everything) <= everything:  # the rows may be rounded
            del weights[last]
            notes.append(f"{place}, {quoted(last)}, was taken for the total and left out")
    return weights


def _without_empty_columns(rows: list[Row]) -> list[Row]:
    for _, cells in rows:
        while not cells[-1] or (len(cells) > 2 and cells[-1].isspace()):
            cells.pop()
    used = {at for _, cells in rows if len(cells) > 1 for at, cell in enumerate(cells) if cell}
    if len(used) < 2:
        return rows
    return [
        Row(line, [cell for at, cell in enumerate(cells) if cell or at in used])
        for line, cells in rows
    ]


def _is_remark(cells: list[str]) -> bool:
    return bool(_REMARK.fullmatch(cells[0])) and not any(map(is_number, cells))


def _split_heading(rows: list[Row], notes: list[str]) -> tuple[list[str], list[Row]]:
    """The columns' headings, if there are any, and the rows under them and under any title."""
    first = next((at for at, row in enumerate(rows) if _has_weight(row.cells)), None)
    if first is None:
        raise UsageError(f"line {rows[0].line}: no row from here on has a symbol and a weight")
    # A title may have a number in it, so a sure heading is looked for a little further down.
    for at in reversed(range(min(first + 4, len(rows) - 1))):
        cells = rows[at].cells
        if len(cells) > 1 and not _has_weight(cells) and _find(_WEIGHT_HEADING, cells):
            if at > first and not _find(_SYMBOL_HEADING, cells):
                continue
            notes += (_skipped(row) for row in rows[first:at] if _has_weight(row.cells))
            return cells, rows[at + 1 :]

    heading: list[str] = []
    longest = max(len(cells[0]) for _, cells in rows[first:])
    for at, (_, cells) in enumerate(rows[:first]):
        if not "".join(cells[1:]).strip():
            is_prose = " " in cells[0].strip() or len(cells[0]) > 2 * longest or at + 1 < first
            is_prose = is_prose and not heading
        else:
            is_prose = cells[1][:1].isalpha() and not _NO_VALUE.fullmatch(cells[1])
        if not is_prose or len(cells[0]) == 1:
            return heading, rows[at:]  # a faulty entry, to be refused as one
        heading = cells if len(cells) > 1 else heading
        notes.append(_skipped(rows[at]))
    sizes = {len(cells[0]) for _, cells in rows[first + 1 :]}
    if sizes == {1} and _SYMBOL_HEADING.fullmatch(rows[first].cells[0]):  # such as `letter,2024`
        notes.append(_skipped(rows[first]))
        return rows[first].cells, rows[first + 1 :]
    return heading, rows[first:]


def _skipped(row: Row) -> str:
    return f"line {row.line}, {quoted(' '.join(row.cells))}, was taken for a heading"


def _find(pattern: re.Pattern[str], cells: list[str]) -> list[int]:
    return [at for at, cell in enumerate(cells) if pattern.fullmatch(cell)]


def _has_weight(cells: list[str]) -> bool:
    return len(cells) > 1 and any(map(is_number, cells))


def _rejoin_decimals(heading: list[str], rows: list[Row]) -> None:
    """Mend `a,0,25`, where the heading or the zeros show that it is not three columns."""
    wide = [cells for _, cells in rows if len(cells) == 3]
    if len(heading) == 2 or (not heading and all(cells[1] == "0" for cells in wide)):
        for cells in wide:
            if cells[1] and is_number(number := ",".join(cells[1:])):
                cells[1:] = [number]


def _choose_columns(heading: list[str], rows: list[Row], notes: list[str]) -> tuple[int, int]:
    """Which column has the symbols, and which the weights."""
    weights = _find(_WEIGHT_HEADING, heading)
    others = [at for at, title in enumerate(heading) if title and at not in weights]
    symbols = _find(_SYMBOL_HEADING, heading) or others
    if weights and symbols:
        columns = symbols[0], weights[0]
    elif len(heading) > 2 and not heading[0]:  # row numbers, as pandas writes them
        columns = 1, 2
    elif all(len(cells) == 2 and is_number(cells[0]) for _, cells in rows):
        turned = 2 * sum(is_number(cells[1]) for _, cells in rows) < len(rows)
        columns = (1, 0) if turned else (0, 1)
    else:
        columns = 0, 1
    if len(heading) > 2:
        symbol, weight = (quoted(heading[at]) for at in columns)
        notes.append(f"the symbols are from the column {symbol}, and the weights from {weight}")
    return columns


def _entry(row: Row, columns: tuple[int, int], headed: int) -> Entry:
    place = f"line {row.line}"
    symbol, weight = (row.cells[at] if at < len(row.cells) else "" for at in columns)
    if strays := [cell for cell in row.cells[max(headed, 2) :] if is_number(cell)]:
        raise UsageError(
            f"{place}: is the weight {quoted(weight)} or {quoted(strays[0])}? "
            "Give each column a heading, and quote a cell that has the delimiter in it"
        )
    return Entry(place, symbol, weight.strip())
