"""Weights as people save and type them: from text to cells, their orientation, and entries."""

import re
from functools import partial

from huffzip.codes.tables.cells import find_delimiters, table_rows, without_tex
from huffzip.codes.tables.entries import Row, Weights, require_rows, weigh
from huffzip.codes.tables.lists import (
    argument_entries,
    as_list,
    grouped_rows,
    is_list,
    read_list,
)
from huffzip.codes.tables.orientation import read_grid
from huffzip.codes.tables.readings import settle

_PADDED_COUNT = re.compile(r"(?=.{6}\d |.{3}\d ) +\d+ .")


def read_table(text: str, notes: list[str]) -> Weights:
    """The weights in a table or a list. What was assumed is added to `notes`."""
    lines = re.findall(r"[^\r\n]+", text := without_tex(text))
    if is_list(text):
        rows = grouped_rows(text)
        return read_grid(rows, " ", notes) if rows else read_list(text, notes)
    if lines and all(map(_PADDED_COUNT.match, lines)):
        notes.append("read as the output of uniq -c, counts first (a heading overrides this)")
        counted = enumerate((line.lstrip().split(" ", 1) for line in lines), 1)
        return weigh([Row(f"line {n}", cells[::-1]) for n, cells in counted])
    grids = {each: require_rows(table_rows(text, each)) for each in find_delimiters(text)}
    readings = [partial(read_grid, rows, each) for each, rows in grids.items()]
    return settle(readings, [], notes, "separate the columns with tabs or semicolons")


def read_arguments(arguments: list[str], notes: list[str]) -> Weights:
    """An argument that is one whole entry is taken as it is, so its symbol may be anything."""
    listed, entries = partial(read_table, as_list(arguments)), argument_entries(arguments)
    if not entries:
        return listed(notes)
    if any(re.fullmatch(r"\w+(=\w+)+", cells[0]) for _, cells in entries):  # a=b=1
        way_out = """write a=1 b=1 for two symbols, or "'a=b'=1" for one"""
        return settle([listed, lambda _: weigh(entries)], [], notes, way_out)
    weights = weigh(entries)
    spaced = any(" " in each for each in arguments)
    return weights if weights.named or spaced else listed(notes)  # 0 .9 1 .1 may be two symbols
