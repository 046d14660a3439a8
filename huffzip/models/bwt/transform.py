"""The Burrows–Wheeler transform and its inverse.

The rows are the chunk's suffixes in sorted order. The column holds the byte before each, and for
the whole chunk its last byte. The starts are the rows of suffixes at regular distances, so that a
decoder can walk several legs of the chunk at once.
"""

from array import array
from itertools import accumulate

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


def transform(chunk: bytes, suffixes: memoryview) -> tuple[bytes, list[int]]:
    leg = leg_size(len(chunk))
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
