"""Bit-level tools. Bits fill a byte from its low end, and a number's low bit comes first."""

from bitarray import bitarray
from bitarray.util import ba2int, zeros

from huffzip.errors import DamagedError


def bits_of(data: bytes) -> bitarray:
    bits = bitarray(endian="little")
    bits.frombytes(data)
    return bits


def no_bits(count: int = 0) -> bitarray:
    return zeros(count, endian="little")


class BitWriter:
    def __init__(self) -> None:
        self.bits = no_bits()

    def number(self, value: int, width: int) -> None:
        self.bits.extend([value >> place & 1 for place in range(width)])

    def unary(self, value: int) -> None:
        self.bits.extend([0] * value + [1])


class BitReader:
    def __init__(self, data: memoryview) -> None:
        self._bits = bitarray(buffer=data, endian="little")
        self.position = 0

    def take(self, count: int) -> bitarray:
        start = self.position
        self.position += count
        if self.position > len(self._bits):
            raise DamagedError("a block runs past the end of its chunk")
        return self._bits[start : self.position]

    def number(self, width: int) -> int:
        return ba2int(self.take(width)) if width else 0

    def unary(self) -> int:
        one = self._bits.find(1, self.position)
        return len(self.take((len(self._bits) if one < 0 else one) - self.position + 1)) - 1

    def align(self) -> None:
        if self.take(-self.position % 8).any():
            raise DamagedError("a block's padding is not zero")
        self.mark("padding")

    def mark(self, field: str, *values: object) -> None:
        """Name the bits since the last mark, which were found sound. Only `dump` listens."""


def to_planes(data: bytes) -> list[bitarray]:
    """Eight bitmaps, of which number i has bit i of every byte."""
    padded = data + bytes(-len(data) % 8)
    planes = _transpose([bits_of(padded[column::8]) for column in range(8)])
    return [plane[: len(data)] for plane in planes]


def from_planes(planes: list[bitarray]) -> bytes:
    """The inverse of `to_planes`."""
    columns = _transpose([bits_of(plane.tobytes()) for plane in planes])
    data = bytearray(len(columns[0]))
    for column, bits in enumerate(columns):
        data[column::8] = bits.tobytes()
    return bytes(data[: len(planes[0])])


def _transpose(rows: list[bitarray]) -> list[bitarray]:
    """Swap bit i of row j with bit j of row i, in every byte at once, by halves."""
    for step, pattern in (4, b"\x0f"), (2, b"\x33"), (1, b"\x55"):
        low_half = bits_of(pattern * (len(rows[0]) // 8))
        for row in range(8):
            if not row & step:
                difference = ((rows[row] << step) ^ rows[row + step]) & low_half
                rows[row] ^= difference >> step
                rows[row + step] ^= difference
    return rows


def count_bytes(data: bytes) -> list[int]:
    """How often each byte value occurs. Sorting by bit planes is several times Counter's speed."""
    groups = [(0, ~no_bits(len(data)))]
    for place, plane in reversed(list(enumerate(to_planes(data)))):
        halves = []
        for value, members in groups:
            ones = members & plane
            halves += [(value, members ^ ones), (value | 1 << place, ones)]
        groups = [half for half in halves if half[1].any()]
    counts = [0] * 256
    for value, members in groups:
        counts[value] = members.count()
    return counts
