"""Weights as people save and type them: from text to cells, their orientation, and entries."""

from huffzip.codes.tables.cells import argument_cells, text_cells
from huffzip.codes.tables.charset import decode_text
from huffzip.codes.tables.entries import Weights
from huffzip.codes.tables.orientation import read_grid
from huffzip.errors import UsageError

_MOST_BYTES = 8_000_000


def load_table(file: str | int, encoding: str | None, notes: list[str]) -> Weights:
    """The weights in a file, given by path or descriptor. What was assumed is added to `notes`."""
    with open(file, "rb", closefd=isinstance(file, str)) as stream:
        data = stream.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise UsageError(f"a table is limited to {_MOST_BYTES // 10**6} MB")
    return read_table(decode_text(data, encoding, notes), notes)


def read_table(text: str, notes: list[str]) -> Weights:
    return read_grid(*text_cells(text, notes), notes)


def read_arguments(arguments: list[str], notes: list[str]) -> Weights:
    return read_grid(*argument_cells(arguments, notes), notes)
