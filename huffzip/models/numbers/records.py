"""A chunk as records of fields, and each field as a column of integers."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from huffzip.errors import DamagedError
from huffzip.models.layers.digits import ORDERS, Column, sign_extended

T = TypeVar("T")


class Field(NamedTuple):
    width: int
    order: int = 0
    big_endian: bool = False

    @classmethod
    def from_byte(cls, byte: int) -> "Field":
        return cls((byte & 7) + 1, byte >> 3 & 3, bool(byte & 32))

    @property
    def byte(self) -> int:
        return self.width - 1 | self.order << 3 | self.big_endian << 5

    def in_place(self, digits: list[T]) -> list[T]:
        """From the lowest digit first to the order in which they lie, or the other way."""
        return digits[::-1] if self.big_endian else digits


def check_shape(
    stored: bytes, lead: int, size: int, widest: int, orders: range = ORDERS
) -> list[Field]:
    fields = [Field.from_byte(byte) for byte in stored]
    valid = bytes(field.byte for field in fields if field.order in orders) == stored
    if not (valid and lead < sum(field.width for field in fields) <= widest and lead <= size):
        raise DamagedError("its record shape is invalid")
    return fields


def split_records(chunk: bytes, lead: int, fields: Sequence[Field]) -> tuple[bytes, list[Column]]:
    """The bytes that lie outside whole records, and each field's values."""
    stride = sum(field.width for field in fields)
    end = len(chunk) - (len(chunk) - lead) % stride
    places = iter(np.frombuffer(chunk[lead:end], np.uint8).reshape(-1, stride).T)
    columns = []
    for field in fields:
        column = np.zeros((end - lead) // stride, np.int64)
        for digit in field.in_place([*range(field.width)]):
            column |= next(places).astype(np.int64) << 8 * digit
        columns.append(sign_extended(column, field.width))
    return chunk[:lead] + chunk[end:], columns


def join_records(columns: Sequence[Column], fields: Sequence[Field]) -> bytes:
    places = [
        (column >> 8 * digit).astype(np.uint8)
        for column, field in zip(columns, fields, strict=True)
        for digit in field.in_place([*range(field.width)])
    ]
    return np.stack(places, axis=1).tobytes()
