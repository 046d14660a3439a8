"""A transition matrix, with or without labels, as people save and type it."""

import ast
import re
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from math import isqrt

from huffzip.codes.digits import quoted, require_distinct
from huffzip.codes.tables.cells import find_delimiters, table_rows, tidy, without_tex
from huffzip.codes.tables.entries import (
    WEIGHT_TITLE,
    Row,
    counts_up,
    default_names,
    is_number,
    numbers_in,
    require_rows,
    weigh,
)
from huffzip.codes.tables.lists import grouped_rows, is_list, read_list, words
from huffzip.codes.weights import Weight, sums_to
from huffzip.errors import UsageError
from huffzip.text.wording import option, plural

Matrix = dict[str, dict[str, Fraction | int]]  # from each state, to each state

_TITLE = re.compile(r"(?i)transitions?|matrix|markov|chain|source|=")


def read_matrix(text: str, notes: list[str]) -> Mapping[str, Mapping[str, Weight]]:
    """From a table, nested lists or dictionaries, n² numbers, or entries such as P(b|a)=0.1."""
    if nested := re.search(r"(?s)\{\s*['\"\d].*:\s*\{.*\}", text := without_tex(text)):
        with suppress(ValueError, TypeError, SyntaxError, AttributeError, RecursionError):
            rows = ast.literal_eval(nested[0]).items()
            return {str(a): {str(b): weight for b, weight in row.items()} for a, row in rows}
    if re.search(r"\w\([^()]+[|/][^()]+\) ?=", text):
        return _conditionals(read_list(text, notes))
    if is_list(text):
        return _matrix(grouped_rows(text, pairs=False) or _folded(text))[0]
    *doubtful, last = (
        tidy(require_rows(table_rows(text, each)), each, notes) for each in find_delimiters(text)
    )
    for grid in doubtful:
        with suppress(UsageError):
            return _matrix(grid)[0]
    return _matrix(last)[0]


def refuse_matrix(rows: list[Row]) -> None:
    """Raise if these rows, which were given as weights, are a transition matrix."""
    try:
        matrix, across, down = _matrix(rows)
    except UsageError:
        return
    if len(matrix) == 1:
        return
    lines = [[row[state] for state in matrix] for row in matrix.values()]
    columns = list(map(list, zip(*lines, strict=True)))
    if (
        not (across and down)
        and len(lines) == 2
        and any({*line} == {0, 1} for line in lines + columns)
    ):
        return  # the symbols 0 and 1, and their weights
    if any(map(WEIGHT_TITLE.fullmatch, across + down)) and set(across) != set(down):
        return
    ways = [lines] if across and down else [lines, columns]  # or else each column is a source
    if set(across) == set(down) != set() or any(all(sums_to(1, x) for x in way) for way in ways):
        way_out = option("MarkovSource.from_table", "huffzip code markov")
        raise UsageError(f"this is a transition matrix, not a table of weights: use {way_out}")


def _conditionals(weights: Mapping[str, Fraction | int]) -> Matrix:
    matrix: Matrix = {}
    for name, weight in weights.items():
        if not (pair := re.fullmatch(r"(?:.*=)?(.+?)[|/](?:.*=)?(.+)", name)):
            raise UsageError(f"{quoted(name)} is not a transition such as P(b|a)")
        matrix.setdefault(pair[2].strip(), {})[pair[1].strip()] = weight
    return matrix


def _folded(text: str) -> list[Row]:
    found = [
        part for word in words(text) for part in ([word] if is_number(word) else word.split(","))
    ]
    if (size := isqrt(len(found))) ** 2 != len(found) or not found:
        raise UsageError(
            f'{plural(len(found), "number")} cannot fill a square matrix such as ".9 .1; .4 .6"'
        )
    return [Row(f"row {n + 1}", found[n * size : (n + 1) * size]) for n in range(size)]


def _matrix(rows: list[Row]) -> tuple[Matrix, list[str], list[str]]:
    """The matrix that ends these rows, and any labels that are across its top and down its side."""
    width = len(rows[-1].cells)
    top = rows[-width].cells if len(rows) >= width else []
    side = [cells[0] for _, cells in rows[1 - width :]]
    numbered = len(numbers_in(top)) < width and (counts_up(side) or {*top[1 - width :]} == {*side})
    labelled = width > 1 and (numbered or not is_number(rows[-1].cells[0]))
    size = width - labelled
    body, above = rows[-size:], rows[:-size]
    for place, cells in body:
        if len(cells) != width:
            raise UsageError(
                f"{place} has {plural(len(cells), 'cell')}, and {rows[-1].place} has {width}"
            )
    down = [cells[0] for _, cells in body] if labelled else []
    head = above[-1].cells if above else []
    across = (
        head[-size:] if size <= len(head) and not any(map(_TITLE.fullmatch, head[-size:])) else []
    )
    surplus = numbers_in(across) and not (counts_up(across) or set(across) == set(down))
    if len(body) < size or surplus or not numbers_in(body[0].cells):
        count = sum(bool(numbers_in(cells)) for _, cells in rows)
        raise UsageError(
            f"a transition matrix is square, and this has {plural(count, 'row')} of {size}"
        )
    values = weigh(
        [
            Row(f"{place}, column {column}", [cell])
            for place, cells in body
            for column, cell in enumerate(cells[labelled:], 1 + labelled)
        ]
    ).values()
    states = down or across or default_names(size)
    require_distinct(states)
    targets = across if set(across) & set(states) else states
    if stray := set(states) - set(targets):
        raise UsageError(f"the state {quoted(min(stray))} has a row and no column")
    weights = iter(values)
    return {state: {target: next(weights) for target in targets} for state in states}, across, down
