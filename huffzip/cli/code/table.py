"""A table of symbols and weights, as people save one.

A row is passed over in silence only if it is surely not an entry. Any other is read, noted, or
refused by its line.
"""

import re
from fractions import Fraction
from itertools import islice

from huffzip.cli.code.cells import Row, find_delimiter, read_rows
from huffzip.cli.code.entries import Entry, is_number, weigh
from huffzip.codes.digits import quoted
from huffzip.errors import UsageError

_MOST_ROWS = 200_000

_SYMBOL_HEADING = re.compile(r"(symbol|letter|char|character|word|token|byte|name)s?", re.I)
_WEIGHT_HEADING = re.compile(
    r"(weight|count|freq|prob|percent|occurrence|share).*|[pwfn%](_?i|\s*\(.*\))?", re.I
)
_NO_VALUE = re.compile(r"#.*|nan|inf|infinity|n/?a|null|none", re.I)


def read_table(text: str, notes: list[str]) -> dict[str, Fraction | int]:
    """Each symbol's weight. What was assumed is added to `notes`."""
    delimiter = find_delimiter(text)
    rows = list(islice(read_rows(text, delimiter), _MOST_ROWS + 1))
    if len(rows) > _MOST_ROWS:
        raise UsageError(f"a table is limited to {_MOST_ROWS:,} rows")
    rows = _without_margin([row for row in rows if not _is_remark(row)])
    if not rows:
        raise UsageError("the table is empty")
    heading, rows = _split_heading(rows, notes)
    if delimiter == ",":
        rows = _rejoin_decimals(heading, rows)
    heading, rows = _symbols_first(heading, rows)
    entries = [_entry(row, delimiter) for row in rows]
    weights = weigh(entries, doubt_points=delimiter == ";")

    place, last, _ = entries[-1]
    if re.fullmatch(r"(grand )?(total|sum):?", last, re.I) and len(weights) > 1:
        others = sum(weights.values(), Fraction(0)) - weights[last]
        if 20 * abs(weights[last] - others) <= others:  # the entries may have been rounded
            del weights[last]
            notes.append(f"{place}, {quoted(last)}, was taken for the total and left out")
    return weights


def _is_remark(row: Row) -> bool:
    """A comment, or the line by which Excel declares its delimiter. `#` alone is a symbol."""
    first, rest = row.cells[0], row.cells[1:]
    if row.line == 1 and re.fullmatch("sep=?.?", first) and first != "sep" and not any(rest):
        return True
    return first.startswith("#") and first != "#" and not any(map(is_number, rest))


def _without_margin(rows: list[Row]) -> list[Row]:
    """Drop the empty columns on the left, and each row's empty cells on the right."""
    for _, cells in rows:
        while not cells[-1].strip():
            cells.pop()
    wide = [cells for _, cells in rows if len(cells) > 1]
    margin = min((_leading_blanks(cells) for cells in wide), default=0)
    margin = min(margin, max(map(len, wide), default=2) - 2)
    return [Row(line, cells[min(margin, _leading_blanks(cells)) :]) for line, cells in rows]


def _leading_blanks(cells: list[str]) -> int:
    return next(index for index, cell in enumerate(cells) if cell)


def _split_heading(rows: list[Row], notes: list[str]) -> tuple[list[str], list[Row]]:
    """The columns' headings, if there are any, and the rows under them and under any title."""
    for index, (_, cells) in enumerate(rows[:10]):
        if _has(_SYMBOL_HEADING, cells) and _has(_WEIGHT_HEADING, cells) and rows[index + 1 :]:
            return cells, rows[index + 1 :]
    first = next((index for index, row in enumerate(rows) if _has_weight(row.cells)), None)
    if first is None:
        raise UsageError(f"line {rows[0].line}: no row from here on has a symbol and a weight")
    longest = max(len(cells[0]) for _, cells in rows[first:])
    for index in reversed(range(first)):
        if _has(_WEIGHT_HEADING, rows[index].cells) and len(rows[index].cells) > 1:
            return rows[index].cells, rows[index + 1 :]

    heading: list[str] = []
    for index, (line, cells) in enumerate(rows[:first]):
        if len(cells) == 1:
            is_prose = " " in cells[0].strip() or len(cells[0]) > 2 * longest
            is_prose = (is_prose or index + 1 < first) and not heading
        else:
            is_prose = cells[1][:1].isalpha() and not _NO_VALUE.fullmatch(cells[1])
        if not is_prose or len(cells[0]) == 1:
            return heading, rows[index:]  # a faulty entry, to be refused as one
        heading = cells if len(cells) > 1 else heading
        notes.append(f"line {line}, {quoted(' '.join(cells))}, was taken for a heading")
    if _has(_SYMBOL_HEADING, rows[first].cells[:1]) and {
        len(cells[0]) for _, cells in rows[first + 1 :]
    } == {1}:
        return rows[first].cells, rows[first + 1 :]  # such as `letter, 2024`
    return heading, rows[first:]


def _has(pattern: re.Pattern[str], cells: list[str]) -> bool:
    """Whether a row without numbers, or a lone cell, has this kind of heading."""
    return any(pattern.fullmatch(cell) for cell in cells) and not any(map(is_number, cells))


def _has_weight(cells: list[str]) -> bool:
    return len(cells) > 1 and any(map(is_number, cells))


def _rejoin_decimals(heading: list[str], rows: list[Row]) -> list[Row]:
    """Mend `a,0,25`, where the heading or the zeros show that it is not three columns."""
    wide = [cells for _, cells in rows if len(cells) > 2 and cells[0]]
    if len(heading) != 2 and (heading or any(cells[1] != "0" for cells in wide)):
        return rows
    mended = []
    for line, cells in rows:
        if len(cells) > 2 and cells[-2] and is_number(number := ",".join(cells[-2:])):
            cells = [*cells[:-2], number]
        mended.append(Row(line, cells))
    return mended


def _symbols_first(heading: list[str], rows: list[Row]) -> tuple[list[str], list[Row]]:
    """Drop a column of row numbers, and turn `weight, symbol` round."""
    numbers = [cells[0] for _, cells in rows]
    counting = any(numbers == [str(start + n) for n in range(len(rows))] for start in (0, 1))
    if counting and len(heading) > 2 and not _has(_SYMBOL_HEADING, heading[:1]):
        heading, rows = heading[1:], [Row(line, cells[1:] or [""]) for line, cells in rows]
    if len(heading) == 2 and _has(_WEIGHT_HEADING, heading[:1]):
        turned = _has(_SYMBOL_HEADING, heading[1:])
    else:
        turned = all(len(cells) == 2 and is_number(cells[0]) for _, cells in rows)
        turned = turned and 2 * sum(is_number(cells[1]) for _, cells in rows) < len(rows)
    if turned:
        rows = [Row(line, [*(cells[1:2] or [" "]), cells[0], *cells[2:]]) for line, cells in rows]
    return heading, rows


def _entry(row: Row, delimiter: str) -> Entry:
    place, cells = f"line {row.line}", row.cells
    if len(cells) > 2 and cells[:2] == ["", ""]:  # the delimiter itself, unquoted
        cells = [delimiter, *cells[2:]]
    symbol, weight, *rest = [*cells, ""]
    if others := [cell for cell in rest if is_number(cell.strip())]:
        raise UsageError(
            f"{place}: is the weight {quoted(weight)} or {quoted(others[0])}? Keep only the "
            "columns symbol and weight, and quote a cell that has the delimiter in it"
        )
    return Entry(place, symbol, weight.strip())
