"""Data and awkward file objects for the tests of the file object."""

import io
import random

import huffzip

MIB = 1 << 20


def sample(size, seed=0):
    """Compressible lines, in which no long stretch repeats."""
    alphabet = (b"eeeettaaonis hrdl" * 15 + b"\n")[:256]
    return random.Random(seed).randbytes(size).translate(alphabet)


def in_chunks(data, size):
    """A frame whose chunks hold `size` bytes each."""
    compressor = huffzip.Compressor(model="bytes")
    pieces = []
    for start in range(0, len(data), size):
        pieces.append(compressor.compress(data[start : start + size]))
        pieces.append(compressor.flush(compressor.FLUSH_BLOCK))
    return b"".join(pieces) + compressor.flush()


def flipped(data, byte, bit=0):
    return data[:byte] + bytes([data[byte] ^ 1 << bit]) + data[byte + 1 :]


class Trickle:
    """Has nothing but `read`, which gives a few bytes at a time."""

    def __init__(self, data):
        self._data = io.BytesIO(data)

    def read(self, size):
        return self._data.read(min(size, 7))


class Metered(io.BytesIO):
    """Counts the reads made of it, and their bytes."""

    reads = given = 0

    def read(self, size=-1):
        data = super().read(size)
        self.reads += 1
        self.given += len(data)
        return data
