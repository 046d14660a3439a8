"""The Burrows–Wheeler transform and its inverse.

The rows are the chunk's suffixes in sorted order. The column holds the byte before each, and for
the whole chunk its last byte. The starts are the rows of suffixes at regular distances, so that a
decoder can walk several legs of the chunk at once.
"""

from array import array
from itertools import accumulate

import numpy as np

from huffzip.errors import DamagedError

MOST_STARTS = 32
SHORTEST_LEG = 1 << 15


def leg_size(size: int) -> int:
    leg = SHORTEST_LEG
    while leg * MOST_STARTS < size:
        leg *= 2
    return leg


def count_starts(size: int) -> int:
    return -(-size // leg_size(size))


def sort_suffixes(chunk: bytes) -> memoryview:
    """The plain way: by prefixes that double in length."""
    size, known = len(chunk), 1
    ranks = np.frombuffer(chunk, np.uint8).astype(np.int64) + 1  # by the first `known` bytes
    while True:
        keys = ranks << 32
        keys[: max(size - known, 0)] |= ranks[known:]  # a suffix that has ended keeps 0
        rows = keys.argsort()
        ranks[rows] = np.cumsum(np.diff(keys[rows], prepend=0) > 0)
        if ranks[rows[-1]] == size:
            return rows.astype(np.intc).data
        known *= 2


def transform(chunk: bytes) -> tuple[bytes, list[int]]:
    leg, suffixes = leg_size(len(chunk)), sort_suffixes(chunk)
    rows = {suffix: row for row, suffix in enumerate(suffixes) if suffix % leg == 0}
    return bytes(chunk[suffix - 1] for suffix in suffixes), [rows[at] for at in sorted(rows)]


def untransform(column: bytearray, starts: list[int]) -> bytearray:
    size, leg = len(column), leg_size(len(column))
    if max(starts) >= size:
        raise DamagedError("its starting points are invalid")

    # Putting the column's byte before each row, and sorting stably by it, gives the rows again. The
    # chunk's last byte has nothing after it, so it sorts first among its equals.
    places = list(accumulate((column.count(byte) for byte in range(255)), initial=0))
    following = array("i", bytes(4 * size))
    for rows in [starts[0]], range(starts[0]), range(starts[0] + 1, size):
        for row in rows:
            following[places[column[row]]] = row
            places[column[row]] += 1

    chunk = bytearray()
    row = starts[0]
    for expected in [*starts[1:], starts[0]]:
        for _ in range(min(leg, size - len(chunk))):
            row = following[row]
            chunk.append(column[row])
        if row != expected:
            raise DamagedError("its starting points are invalid")
    return chunk
