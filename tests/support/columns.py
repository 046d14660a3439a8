"""Builds columns of integers, and bodies of model 5, straight from docs/format.md.

Each builder also works out the values that it stands for. It shares no code with the decoders, and
can write any legal nesting, also those that no encoder would choose.
"""

import struct
from itertools import accumulate
from typing import NamedTuple

from huffzip.engines.engine import varints

FORMS = "digits", "decimal", "split", "table"
BIG_ENDIAN = 32


class Column(NamedTuple):
    stored: bytes
    values: list[int]


def signed(number, width=8):
    half = 256**width // 2
    return (number + half) % (2 * half) - half


def stream(data):
    """As one run block, or one raw block."""
    if not data:
        return b""
    return b"\x05" + data[:1] if len(set(data)) == 1 else b"\x04" + data


def plain(data):
    return b"\0" + stream(data)


def sparse(data):
    others = data.replace(b"\0", b"")
    return b"\1\0" + varints([len(others)]) + plain(bitmap(data)) + stream(others)


def parsed(data):
    """As literals alone."""
    return b"\2\3" + varints([len(data)]) + bytes(9) + stream(data)


def bitmap(bits):
    number = sum(1 << place for place, bit in enumerate(bits) if bit)
    return number.to_bytes(-(-len(bits) // 8), "little")


def digits(planes, order=0, base=0, step=1, packing=plain):
    sums = [
        sum(signed(digit, 1) << 8 * place for place, digit in enumerate(row))
        for row in zip(*planes, strict=True)
    ]
    for _ in range(order):
        sums = list(accumulate(sums))
    head = bytes([order << 2 | len(planes) << 4]) + varints([_zigzag(base), step])
    values = [signed(base + step * signed(each, len(planes))) for each in sums]
    return Column(head + b"".join(packing(bytes(plane)) for plane in planes), values)


def constant(value, count, order=0):
    return Column(bytes([order << 2]) + varints([_zigzag(value)]), [value] * count)


def _zigzag(number):
    return 2 * number if number >= 0 else -2 * number - 1


def decimal(mantissas, corrections, exponent, single=False):
    as_float, as_integer = ("<f", "<i") if single else ("<d", "<q")
    floats = (struct.pack(as_float, float(each) / float(10**exponent)) for each in mantissas.values)
    values = [
        signed(struct.unpack(as_integer, each)[0] + correction)
        for each, correction in zip(floats, corrections.values, strict=True)
    ]
    head = bytes([1 | single << 2 | exponent << 3])
    return Column(head + mantissas.stored + corrections.stored, values)


def split(bits, zeros, ones, packing=plain):
    sides = iter(zeros.values), iter(ones.values)
    stored = b"\2" + packing(bitmap(bits)) + zeros.stored + ones.stored
    return Column(stored, [next(sides[bit]) for bit in bits])


def table(entries, indexes):
    stored = b"\3" + varints([len(entries.values)]) + entries.stored + indexes.stored
    return Column(stored, [entries.values[index] for index in indexes.values])


def body_of(fields, columns, lead=b"", remainder=b""):
    """The body and its original. Each field is given as its byte in the parameters."""
    head = varints([len(fields)]) + bytes(fields) + varints([len(lead)]) + lead + remainder
    records = (
        _field_bytes(value, field)
        for row in zip(*(column.values for column in columns), strict=True)
        for value, field in zip(row, fields, strict=True)
    )
    return head + b"".join(column.stored for column in columns), lead + b"".join(
        records
    ) + remainder


def _field_bytes(value, field):
    width = (field & 7) + 1
    return (value % 256**width).to_bytes(width, "big" if field & BIG_ENDIAN else "little")


def random_column(rng, count, forms=FORMS, below=None):
    """Of any of these forms, at any depth. With `below`, the values are indexes under that."""
    form = rng.choice([each for each in forms if count or each != "table"])
    inner = [each for each in forms if each != form]
    packing = rng.choice([plain, sparse, parsed])
    if form == "split":
        share = rng.choice([0, 0.02, 0.5, 1])
        bits = [int(rng.random() < share) for _ in range(count)]
        sides = (random_column(rng, bits.count(bit), inner, below) for bit in (0, 1))
        return split(bits, *sides, packing)
    if form == "table":
        size = rng.randint(1, min(count, 100))
        entries = random_column(rng, size, inner, below)
        return table(entries, random_column(rng, count, inner, size))
    if below:
        indexes = digits([[rng.randrange(below) for _ in range(count)]], packing=packing)
        return decimal(constant(0, count), indexes, 1) if form == "decimal" else indexes
    if form == "decimal":
        parts = (random_column(rng, count, inner) for _ in range(2))
        return decimal(*parts, rng.randrange(23), single=rng.random() < 0.5)
    base = rng.choice([0, -1, 2**63 - 1, -(2**63), signed(rng.getrandbits(64)), 12345])
    if not (width := rng.choice([0, 1, 1, *range(9)])):
        return constant(base, count, rng.randrange(3))
    step = rng.choice([0, 1, 1, 10, 2**64 - 1, rng.getrandbits(64)])
    return digits(
        [rng.randbytes(count) for _ in range(width)], rng.randrange(3), base, step, packing
    )
