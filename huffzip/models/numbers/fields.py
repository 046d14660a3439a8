"""Records of numbers, to and from planes of digits. This is the definition; the C is in `fields.c`.

A field is an integer, which is replaced by its difference of order 0, 1 or 2 from the same field of
the records before. The difference is written in signed digits, from -128 to 127, so that a small
one of either sign has zeros in all its higher bytes.
"""

from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

WIDEST_FIELD, WIDEST_RECORD = 8, 32
ORDERS = range(3)

_FLIP = bytes(byte ^ 0x80 for byte in range(256))


class Field(NamedTuple):
    width: int
    order: int
    big_endian: bool

    @classmethod
    def from_byte(cls, byte: int) -> "Field":
        return cls((byte & 7) + 1, byte >> 3 & 3, bool(byte >> 5))

    @property
    def byte(self) -> int:
        return self.width - 1 | self.order << 3 | self.big_endian << 5


def to_digits(records: bytes, stride: int, start: int, field: Field, count: int) -> list[bytes]:
    """The planes of the field at `start` in each of `count` records."""
    values = _read(records, range(start, start + count * stride, stride), field)
    for _ in range(field.order):
        values = [value - last for last, value in pairwise([0, *values])]
    # Adding 128 to every digit leaves an ordinary number, from whose bytes it is then taken again.
    digits = _write(values, _bias(field), field).translate(_FLIP)
    return [digits[place :: field.width] for place in range(field.width)]


def to_planes(records: bytes, fields: list[Field]) -> bytes:
    *starts, stride = accumulate((field.width for field in fields), initial=0)
    count = len(records) // stride
    return b"".join(
        plane
        for start, field in zip(starts, fields, strict=True)
        for plane in to_digits(records, stride, start, field, count)
    )


def from_planes(planes: bytes, fields: list[Field]) -> bytearray:
    *starts, stride = accumulate((field.width for field in fields), initial=0)
    count, records = len(planes) // stride, bytearray(len(planes))
    for column in range(stride):
        records[column::stride] = planes[column * count : (column + 1) * count].translate(_FLIP)
    for start, field in zip(starts, fields, strict=True):
        bias = _bias(field)
        values = [
            value - bias for value in _read(records, range(start, len(records), stride), field)
        ]
        for _ in range(field.order):
            values = list(accumulate(values))
        restored = _write(values, 0, field)
        for place in range(field.width):
            records[start + place :: stride] = restored[place :: field.width]
    return records


def _bias(field: Field) -> int:
    return int.from_bytes(b"\x80" * field.width, "little")


def _byte_order(field: Field) -> Literal["big", "little"]:
    return "big" if field.big_endian else "little"


def _read(data: bytes | bytearray, places: range, field: Field) -> list[int]:
    width, order = field.width, _byte_order(field)
    return [int.from_bytes(data[at : at + width], order) for at in places]


def _write(values: list[int], bias: int, field: Field) -> bytes:
    width, order, modulus = field.width, _byte_order(field), 256**field.width
    return b"".join([((value + bias) % modulus).to_bytes(width, order) for value in values])
