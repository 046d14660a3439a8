"""The integers layer: a column of 64-bit integers, in whichever of four forms suits it.

- *Digits*: less a base, divided by a step, differenced, and packed plane by plane.
- *Decimal*: the bits of floats, as whole numbers over a power of ten, and corrections.
- *Split*: a bitmap, and a column for each of its two sides. A sparse column has a constant side.
- *Table*: the distinct values in order, and each value's index among them.

The last three are made of further columns. No form may occur within itself, which bounds the work.
This writer tries each form that applies; that of the C chooses from samples.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from huffzip.engines.python.body import BodyReader, BodyWriter
from huffzip.errors import DamagedError
from huffzip.models.layers.digits import (
    ORDERS,
    WIDEST_FIELD,
    Column,
    estimate_planes,
    from_planes,
    to_planes,
)
from huffzip.models.layers.packing import read_packing, write_packed

DIGITS, DECIMAL, SPLIT, TABLE = range(4)
ALL_FORMS = frozenset(range(4))
HIGHEST_EXPONENT = 22  # the last power of ten that a double holds exactly
LARGEST_TABLE = 1 << 16

_NAMES = "digits", "decimal", "split", "table"
_SHORTEST = 16  # fewer values cannot pay for any form but digits
_FEW = 64  # values that show an exponent
_NEAR_MISS = 2  # units in the last place, by which arithmetic often leaves a decimal off

Forms = frozenset[int]
Values = Callable[[], Column]


def decimal_bits(mantissas: Column, exponent: int, float_width: int) -> Column:
    floats = (mantissas.astype(np.float64) / float(10**exponent)).astype(f"f{float_width}")
    return floats.view(f"i{float_width}").astype(np.int64)


def read_integers(reader: BodyReader, count: int, forms: Forms = ALL_FORMS) -> Values:
    first = reader.byte("the form")
    form, details = first & 3, first >> 2
    _require(form in forms and (form <= DECIMAL or not details))
    reader.explain(f"form {_NAMES[form]}, n = {count:,}")
    with reader.part(_NAMES[form]):
        if form == DIGITS:
            return _read_digits(reader, count, details & 3, details >> 2)

        def part(name: str, count: int) -> Values:
            with reader.part(name):
                return read_integers(reader, count, forms - {form})

        if form == DECIMAL:
            exponent, width = details >> 1, 4 if details & 1 else 8
            _require(exponent <= HIGHEST_EXPONENT)
            reader.explain(f"form decimal, {8 * width}-bit, exponent {exponent}")
            mantissas, corrections = part("mantissas", count), part("corrections", count)
            return lambda: decimal_bits(mantissas(), exponent, width) + corrections()
        if form == SPLIT:
            ones = _read_bitmap(reader, count)
            sides = part("0 side", count - int(ones.sum())), part("1 side", int(ones.sum()))
            return lambda: _merge(ones, sides[0](), sides[1]())
        size = reader.varint("entries")
        _require(0 < size <= min(count, LARGEST_TABLE))
        table, indexes = part("entries", size), part("indexes", count)
        return lambda: table()[checked_indexes(indexes(), size)]


def _require(condition: bool) -> None:
    if not condition:
        raise DamagedError("a column of integers is invalid")


def _read_digits(reader: BodyReader, count: int, order: int, width: int) -> Values:
    _require(order in ORDERS and width <= WIDEST_FIELD)
    reader.explain(f"form digits, order {order}, planes: {width}")
    zigzag = reader.varint("the base", 64)
    base = np.int64(zigzag >> 1 ^ -(zigzag & 1))
    reader.explain(f"the base: {base:,}")
    if not width:
        return lambda: np.full(count, base)
    step, planes = np.uint64(reader.varint("the step", 64)).astype(np.int64), []
    for place in range(width):
        with reader.part(f"plane {place}"):
            planes.append(read_packing(reader, count)())
    return lambda: base + step * from_planes([plane() for plane in planes], order)


def _read_bitmap(reader: BodyReader, count: int) -> Column:
    with reader.part("bitmap"):
        bitmap = read_packing(reader, -(-count // 8))()()
    bits = np.unpackbits(np.frombuffer(bitmap, np.uint8), bitorder="little")
    if bits[count:].any():
        raise DamagedError("a bitmap does not fit its stream")
    return bits[:count].astype(np.int64)


def _merge(bits: Column, zeros: Column, ones: Column) -> Column:
    values = np.empty_like(bits)
    values[bits == 0], values[bits == 1] = zeros, ones
    return values


def checked_indexes(indexes: Column, size: int) -> Column:
    if ((indexes < 0) | (indexes >= size)).any():
        raise DamagedError("an index lies outside its table")
    return indexes


def write_integers(
    writer: BodyWriter, values: Column, float_width: int = 0, forms: Forms = ALL_FORMS
) -> None:
    """`float_width` is 4 or 8 if the values may be the bits of floats, sign-extended."""
    ways: list[Callable[[BodyWriter], None]] = [partial(_write_digits, values)]
    if len(values) >= _SHORTEST and forms > {DIGITS}:
        distinct, counts = np.unique(values, return_counts=True)
        if SPLIT in forms and len(distinct) > 1 and 4 * counts.max() >= 3 * len(values):
            others = values != distinct[counts.argmax()]
            ways.append(partial(_write_split, values, others, float_width, forms - {SPLIT}))
        elif TABLE in forms and 1 < len(distinct) <= min(len(values) // 2, LARGEST_TABLE):
            ways.append(partial(_write_table, values, distinct, float_width, forms - {TABLE}))
        if DECIMAL in forms and (exponent := find_exponent(values, float_width)) is not None:
            ways.append(partial(_write_decimals, values, exponent, float_width, forms))
    writer.smallest(*ways)


def _write_digits(values: Column, writer: BodyWriter) -> None:
    least = values.min() if len(values) else np.int64(0)
    numbers = (values - least).view(np.uint64)
    step = np.gcd.reduce(numbers, initial=0) or np.uint64(1)
    width = (int(numbers.max(initial=0) // step).bit_length() + 7) // 8
    # The digits have a sign, so the base moves up if the numbers need their top bit.
    centre = max(int(numbers.max(initial=0) // step) - (256**width // 2 - 1), 0) if width else 0
    centred = (numbers // step - np.uint64(centre)).view(np.int64)
    order = min(ORDERS, key=lambda order: estimate_planes(to_planes(centred, width, order)))
    base = int(least) + int(step) * centre
    writer.parameters([DIGITS | order << 2 | width << 4])
    writer.varints(2 * base if base >= 0 else -2 * base - 1, *[int(step)] * (width > 0))
    for plane in to_planes(centred, width, order):
        write_packed(writer, plane)


def _write_split(
    values: Column, ones: Column, float_width: int, forms: Forms, writer: BodyWriter
) -> None:
    writer.parameters([SPLIT])
    write_packed(writer, np.packbits(ones, bitorder="little").tobytes())
    for side in values[ones == 0], values[ones == 1]:
        write_integers(writer, side, float_width, forms)


def _write_table(
    values: Column, distinct: Column, float_width: int, forms: Forms, writer: BodyWriter
) -> None:
    table = distinct
    if float_width and not np.isnan(_as_floats(distinct[:1], float_width)[0]):
        negative = int((distinct < 0).sum())  # floats with a sign count downwards
        table = np.concatenate([distinct[:negative][::-1], distinct[negative:]])
    writer.parameters([TABLE])
    writer.varints(len(table))
    write_integers(writer, table, float_width, forms)
    _write_digits(table.argsort()[distinct.searchsorted(values)].astype(np.int64), writer)


def _as_floats(values: Column, float_width: int) -> NDArray[np.float64]:
    with np.errstate(invalid="ignore"):
        return values.astype(f"i{float_width}").view(f"f{float_width}").astype(np.float64)


def _to_decimals(values: Column, exponent: int, float_width: int) -> tuple[Column, Column, Column]:
    """The mantissas, the corrections, and which values are no decimals with that exponent.

    A mantissa must be well short of the float's own, or any float would be a decimal.
    """
    with np.errstate(all="ignore"):
        scaled = _as_floats(values, float_width) * float(10**exponent)
        short = np.abs(scaled) < 2.0 ** (20 if float_width == 4 else 48)
    mantissas = np.rint(np.where(short, scaled, 0)).astype(np.int64)
    corrections = values - decimal_bits(mantissas, exponent, float_width)
    near = _NEAR_MISS * (mantissas != 0)
    return mantissas, corrections, (corrections < -near) | (corrections > near)


def find_exponent(values: Column, float_width: int) -> int | None:
    """The one that leaves the fewest exceptions, if most of the values but 0 are decimals."""
    few = values[:: len(values) // _FEW | 1]
    if not float_width or not len(few := few[few != 0]):
        return None
    misses = [_to_decimals(few, each, float_width)[2].sum() for each in range(HIGHEST_EXPONENT + 1)]
    return int(np.argmin(misses)) if 2 * min(misses) < len(few) else None


def _write_decimals(
    values: Column, exponent: int, float_width: int, forms: Forms, writer: BodyWriter
) -> None:
    mantissas, corrections, exceptions = _to_decimals(values, exponent, float_width)
    if exceptions.any() and SPLIT in forms:
        _write_split(values, exceptions, float_width, forms - {SPLIT, TABLE}, writer)
        return
    writer.parameters([DECIMAL | (float_width == 4) << 2 | exponent << 3])
    _write_digits(mantissas, writer)
    _write_digits(corrections, writer)
