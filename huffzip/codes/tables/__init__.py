"""Weights as people save and type them. A table goes from bytes to text, cells and entries."""

from fractions import Fraction

from huffzip.codes.tables.charset import decode_text
from huffzip.codes.tables.rows import read_table
from huffzip.errors import UsageError

_MOST_BYTES = 8_000_000


def load_table(
    file: str | int, encoding: str | None, notes: list[str]
) -> dict[str, Fraction | int]:
    """The weights in a file, given by path or descriptor. What was assumed is added to `notes`."""
    with open(file, "rb", closefd=isinstance(file, str)) as stream:
        data = stream.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise UsageError(f"a table is limited to {_MOST_BYTES // 10**6} MB")
    return read_table(decode_text(data, encoding, notes), notes)
