"""Awkward file objects, and frames to read through them."""

import io
from itertools import islice, repeat

import huffzip


def in_chunks(data, size):
    """A frame whose chunks hold `size` bytes each."""
    compressor = huffzip.Compressor(model="bytes")
    pieces = []
    for start in range(0, len(data), size):
        pieces.append(compressor.compress(data[start : start + size]))
        pieces.append(compressor.flush(compressor.FLUSH_BLOCK))
    return b"".join(pieces) + compressor.flush()


class Trickle:
    """Has nothing but `read`, which gives at most `step` bytes at a time.

    It gives `data` that many `times` over, or for ever, and never holds more than one copy.
    """

    def __init__(self, data, times=1, step=7):
        self._copies, self._step = islice(repeat(data), times), step
        self._rest = b""

    def read(self, size):
        if not self._rest:
            self._rest = memoryview(next(self._copies, b""))
        piece = bytes(self._rest[: min(size, self._step)])
        self._rest = self._rest[len(piece) :]
        return piece


class Metered(io.BytesIO):
    """Counts the reads made of it, and their bytes."""

    reads = given = 0

    def read(self, size=-1):
        data = super().read(size)
        self.reads += 1
        self.given += len(data)
        return data
