"""Which cells are symbols and which weights. No row that might be an entry is dropped unnoted."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise, takewhile

from huffzip.codes.digits import quoted
from huffzip.codes.tables.cells import skipped, tidy
from huffzip.codes.tables.entries import (
    WEIGHT_TITLE,
    Row,
    Weights,
    counts_up,
    is_number,
    numbers_in,
    weigh,
)
from huffzip.codes.tables.matrix import refuse_matrix
from huffzip.codes.tables.readings import settle
from huffzip.errors import UsageError

_SYMBOL = re.compile(r"(?i)(symbol|letter|char|character|word|token|byte|name)s?")
_PROBABILITY = re.compile(r"0|1|0?[.,]\d+|\d+/\d+")
_WAY_OUT = "add the headings 'symbol' and 'weight'"


def read_grid(found: Iterable[Row], delimiter: str, notes: list[str]) -> Weights:
    refuse_matrix(rows := tidy(found, delimiter, notes))
    likely = [partial(_read_by_shape, rows, delimiter)]
    unlikely = [partial(_read_entries, "", each, delimiter) for each in _other_ways(rows)]
    square = [len(cells) for _, cells in rows[-3:]] in ([2, 2], [1, 2, 2])  # with no heading
    if square and unlikely and all(len(_numbers(row)) == 2 for row in rows[-2:]):
        likely.append(unlikely.pop(0))
    if rows[2:] and rows[0].cells[0][1:].islower() and _numbers(rows[0]):  # such as `Homework 3`
        unlikely += [partial(_read_below, rows, delimiter)] * (len(rows[0].cells) == 2)
    return settle(likely, unlikely, notes, _WAY_OUT)


def _read_below(rows: list[Row], delimiter: str, notes: list[str]) -> Weights:
    notes.append(skipped(rows[0]))
    return read_grid(rows[1:], delimiter, notes)


def _other_ways(rows: list[Row]) -> Iterator[list[Row]]:
    """The entries that rows of numbers may stand for, if no heading says where the weights are."""
    body = list(takewhile(_numbers, reversed(rows)))[::-1]
    above = [cell for row in rows[: len(rows) - len(body)][-1:] for cell in row.cells]
    if not body or _find(WEIGHT_TITLE, above) or len(above) == len(body[0].cells) > 2:
        return
    start = any(not is_number(cells[0]) for _, cells in body)  # past the labels
    if any(len(_numbers(row)) < len(row.cells) - start for row in body):
        return
    widths, ways = {len(cells) for _, cells in body}, []
    if len(body) == 2 and len(widths) == 1:  # on its side
        pairs = zip(body[0].cells[start:], body[1].cells[start:], strict=True)
        ways.append([Row(body[1].place, list(pair)) for pair in pairs])
    if len(widths) == 1 and min(widths) > 1 + start:  # by the first column and the last
        ways.append([Row(place, [cells[0], cells[-1]]) for place, cells in body])
    for entries in filter(None, ways):
        yield entries
        yield [Row(place, cells[::-1]) for place, cells in entries]
    if not start and not counts_up([cells[0] for _, cells in body]):  # one list, over several lines
        yield [Row(place, [cell]) for place, cells in body for cell in cells]


def _read_by_shape(rows: list[Row], delimiter: str, notes: list[str]) -> Weights:
    rows = [Row(place, list(cells)) for place, cells in rows]
    title, entries = _on_its_side(rows, notes) or _upright(rows, delimiter, notes)
    return _read_entries(title, entries, delimiter, notes)


def _read_entries(title: str, entries: list[Row], delimiter: str, notes: list[str]) -> Weights:
    counts = bool(re.fullmatch(r"(?i)(count|occurrence)s?", title))
    weights = weigh(entries, counts=counts, doubt_points=delimiter in ";\t")
    doubtful = all(map(_PROBABILITY.fullmatch, weights)) and not WEIGHT_TITLE.fullmatch(title)
    if doubtful and (symbol := next((each for each in weights if not each.isdecimal()), None)):
        raise UsageError(f"is {quoted(symbol)} a symbol or a weight? If a symbol, {_WAY_OUT}")
    last, sizes = next(reversed(weights)), list(weights.values())
    is_total = re.fullmatch(r"(?i)(grand )?(total|sum):?|[Σ∑]", last) and len(weights) > 1
    if is_total and 39 * sum(sizes) <= 80 * sizes[-1] <= 41 * sum(sizes):
        del weights[last]  # within 5% of the rest, which may be rounded
        notes.append(f"{entries[-1].place}, {quoted(last)}, was taken for the total and left out")
    return weights


def _on_its_side(rows: list[Row], notes: list[str]) -> tuple[str, list[Row]] | None:
    """The weights' title and the entries, if a row of weights lies under a row of symbols."""
    for top, row, after in zip(rows[:5], rows[1:], [*rows[2:7], Row("", [])], strict=False):
        if not 1 < len(numbers := _numbers(row)) <= len(top.cells):
            continue
        if any(len(top.cells[at]) > 1 for at in _find(WEIGHT_TITLE, top.cells) if at):
            break  # the heading of an upright table
        label = row.cells[: (start := numbers[0])]
        last = not _numbers(after) and (not _numbers(top) or len(numbers) > 2)
        if last or _find(WEIGHT_TITLE, label):
            pairs = list(pairwise(rows[rows.index(top) :]))
            bands = [p for p in pairs if p[1].cells[:start] == label] if label else pairs[::2]
            notes.append(f"the symbols are along {top.place}, and the weights along {row.place}")
            return " ".join(label), [entry for band in bands for entry in _band(*band, start)]
        if len(top.cells) == len(row.cells):
            break  # `top` is no title, so `row` is not the symbols
    return None


def _band(top: Row, row: Row, start: int) -> list[Row]:
    weights = row.cells[start:] if _numbers(row) else []
    symbols = top.cells[bool(start and len(top.cells) > len(weights)) :]
    if weights and len(symbols) != len(weights):
        raise UsageError(f"{row.place}: {len(weights)} weights lie under {len(symbols)} symbols")
    pairs = enumerate(zip(symbols, weights, strict=False), start + 1)
    return [Row(f"{row.place}, column {column}", list(pair)) for column, pair in pairs]


def _upright(rows: list[Row], delimiter: str, notes: list[str]) -> tuple[str, list[Row]]:
    """The weights' title and the entries, in a table that has a row for each."""
    if all(len(row.cells) == 1 for row in rows) and _numbers(rows[-1]):
        notes += map(skipped, rows[: (first := rows.index(next(filter(_numbers, rows))))])
        return rows[max(first - 1, 0)].cells[0], rows[first:]
    heading, rows = _split_heading(rows, notes)
    commas = len(heading) == 2 or (not heading and all(c[-2] == "0" for _, c in rows if c[2:]))
    for _, cells in rows:
        if cells[:2] == ["", ""]:  # the delimiter itself, as an unquoted symbol
            cells[:2] = [delimiter]
        if commas and delimiter == "," and cells[2:] and is_number(",".join(cells[1:])):
            cells[1:] = [",".join(cells[1:])]  # `a,0,25` is not three columns
    columns = _choose_columns(heading, rows, notes)
    for place, cells in rows:
        stray = next(filter(is_number, cells[max(len(heading), 2) :]), None)
        cells[:] = [cells[at] if at < len(cells) else "" for at in columns]
        if stray:
            doubt = f"{place}: is the weight {quoted(cells[1])} or {quoted(stray)}?"
            raise UsageError(
                f"{doubt} Add column headings, or quote a cell with the delimiter in it"
            )
    return "".join(heading[columns[1] :][:1]), rows


def _split_heading(rows: list[Row], notes: list[str]) -> tuple[list[str], list[Row]]:
    """The columns' headings, if there are any, and the rows under them and under any title."""
    first = next((at for at, row in enumerate(rows) if row.cells[1:] and _numbers(row)), None)
    if first is None:
        raise UsageError(f"{rows[0].place}: no row from here on has a symbol and a weight")
    # A title may have a number in it, so a sure heading is looked for a little further down.
    for at, row in reversed(list(enumerate(rows[: min(first + 4, len(rows) - 1)]))):
        titled = row.cells[1:] and not _numbers(row) and _find(WEIGHT_TITLE, row.cells)
        if titled and (at < first or _find(_SYMBOL, row.cells)):
            notes += map(skipped, filter(_numbers, rows[first:at]))
            return row.cells, rows[at + 1 :]
    lengths = [len(cells[0]) for _, cells in rows[first:]]
    first += set(lengths[1:]) == {1} and bool(_SYMBOL.fullmatch(rows[first].cells[0]))
    heading, longest = list[str](), max(lengths)
    for at, (_, (name, *rest)) in enumerate(rows[:first]):
        title = " " in name.strip() or len(name) > 2 * longest or at + 1 < first
        title |= name.istitle() and not any(cells[0][:1].isupper() for _, cells in rows[first:])
        words = rest and re.match(r"(?i)(?!(nan|inf|infinity|n/?a|null|none)$)\w", rest[0])
        if len(name) == 1 or not (words if "".join(rest).strip() else title and not heading):
            return heading, rows[at:]  # a faulty entry, to be refused as one
        heading = [name, *rest] if rest else heading
        notes.append(skipped(rows[at]))
    return heading, rows[first:]


def _choose_columns(heading: list[str], rows: list[Row], notes: list[str]) -> tuple[int, int]:
    weights = _find(WEIGHT_TITLE, heading)
    others = [at for at, title in enumerate(heading) if title and at not in weights]
    numbered = len(heading) > 2 and not heading[0] and all(c[0].isdecimal() for _, c in rows)
    columns = (1, 2) if numbered and others else (0, 1)  # as pandas does
    if weights and others and (heading[0] or numbered):
        columns = (_find(_SYMBOL, heading) or others)[0], weights[0]
    elif weights and weights[0]:
        columns = 0, weights[0]
    elif len(heading) > 2 and not (heading[0] or numbered):
        one, other = map(quoted, heading[1:3])
        raise UsageError(f"are the weights under {one} or {other}? Head their column 'weight'")
    elif all(len(cells) == 2 and is_number(cells[0]) for _, cells in rows):
        if 2 * sum(is_number(cells[1]) for _, cells in rows) < len(rows):
            return 1, 0
        notes.append("the weights are from column 2: for column 1, add the heading 'count, symbol'")
    if len(heading) > 2:
        symbol, weight = (quoted(heading[at]) for at in columns)
        notes.append(f"the symbols are from the column {symbol}, and the weights from {weight}")
    return columns


def _find(pattern: re.Pattern[str], cells: list[str]) -> list[int]:
    return [at for at, cell in enumerate(cells) if pattern.fullmatch(cell)]


def _numbers(row: Row) -> list[int]:
    return numbers_in(row.cells)
