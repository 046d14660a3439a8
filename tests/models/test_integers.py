"""The integers layer, and the body of `numbers` that is made of it."""

import random

import numpy as np
import pytest
from support.columns import BIG_ENDIAN, body_of, random_column
from support.crafting import mutated, stream_paths
from support.data import noise
from support.engines import ENGINES, FASTEST, FIELDS, NUMBERS, PYTHON, decoded, encoded
from support.fuzzing import check_body

import huffzip
from huffzip.models.numbers.search import NEEDS_INTEGERS

COUNT = 3000  # more than the C takes at a time


def random_body(rng, counts):
    fields = [rng.randrange(8) | rng.choice([0, BIG_ENDIAN]) for _ in range(rng.randint(0, 2))] + [
        7
    ]
    count, edges = rng.choice(counts), (rng.randbytes(rng.randrange(8)) for _ in range(2))
    return body_of(fields, [random_column(rng, count) for _ in fields], *edges)


def test_any_legal_nesting_gives_the_values_that_the_format_says():
    rng = random.Random(0)
    for counts in [[1, 7, 8, 9, 57, 130]] * 150 + [[1024, 1025, 2100]] * 8:
        body, original = random_body(rng, counts)
        for engine in ENGINES:
            assert decoded(engine, FIELDS, body, len(original)) == original


def test_the_engines_accept_and_refuse_the_same_mutated_bodies():
    rng, accepted = random.Random(1), []
    for _ in range(100):
        body, original = random_body(rng, [1, 3, 9, 20])
        accepted += (check_body(FIELDS, len(original), mutated(body, rng)) for _ in range(20))
    assert 100 < sum(accepted) < len(accepted) - 100


def written_and_read(array, fields, lead=b""):
    """Each engine reads what each writes. Returns the names of the layers that each one used."""
    chunk = lead + array.tobytes()
    fields = bytes(field | NEEDS_INTEGERS for field in fields)
    recipe = {"stride": array[:1].nbytes, "lead": len(lead), "fields": fields}
    *native, plain = (encoded(engine, chunk, NUMBERS, **recipe) for engine in ENGINES)
    assert len(set(native)) <= 1
    layers = []
    for number, body in {*native, plain}:
        assert number == FIELDS.number
        assert all(decoded(engine, FIELDS, body, len(chunk)) == chunk for engine in ENGINES)
        layers.append({name for path in stream_paths(body, chunk, number) for name in path})
    return layers


def odd_floats(width):
    """The bits of zeros, denormals, the largest floats, infinities and NaNs, with either sign."""
    fraction, sign = {4: 23, 8: 52}[width], 1 << 8 * width - 1
    infinity, quiet = sign - (1 << fraction), 1 << fraction - 1
    finite = [0, 1, 2 * quiet - 1, 2 * quiet, infinity - 1]
    others = [
        infinity + payload for payload in (0, 1, 0x1234, quiet, quiet + 0x1234, 2 * quiet - 1)
    ]
    return np.array([bits | top for bits in finite + others for top in (0, sign)], f"u{width}")


def floats_for(form, rng):
    if form == "table":
        return rng.choice(rng.normal(size=40), COUNT)
    if form == "decimal":
        return rng.integers(-30_000, 30_000, COUNT) / 100
    return np.where(rng.random(COUNT) < 0.04, rng.normal(size=COUNT), 0)


@pytest.mark.parametrize("big_endian", [False, True])
@pytest.mark.parametrize("width", [4, 8])
@pytest.mark.parametrize("form", ["table", "decimal", "split"])
def test_every_float_comes_back_bit_for_bit(form, width, big_endian):
    rng = np.random.default_rng(0)
    bits, odd = floats_for(form, rng).astype(f"f{width}").view(f"u{width}"), odd_floats(width)
    bits[rng.choice(COUNT, len(odd), replace=False)] = odd
    bits = bits.astype(f"{'>' if big_endian else '<'}u{width}")
    for layers in written_and_read(bits, [width - 1 | BIG_ENDIAN * big_endian]):
        assert form in layers
    floats = bits.view(bits.dtype.str.replace("u", "f"))
    assert huffzip.decompress(huffzip.compress(floats, level=3)) == bits.tobytes()


@pytest.mark.parametrize("width", [4, 8])
def test_decimals_that_arithmetic_has_left_a_little_off(width):
    tenths = np.random.default_rng(0).integers(1, 30_000, COUNT).astype(f"f{width}")
    for layers in written_and_read(tenths * tenths.dtype.type(0.1), [width - 1]):
        assert "corrections" in layers


@pytest.mark.parametrize("width", [1, 2, 4, 8])
def test_extreme_integers_come_back(width):
    rng, kind = np.random.default_rng(0), f"<i{width}"
    least, most = np.iinfo(kind).min, np.iinfo(kind).max
    ends = np.array([least, least + 1, -1, 0, 1, most - 1, most], kind)
    rare = np.where(rng.random(COUNT) < 0.03, rng.choice(ends, COUNT), most)
    wrapping = np.arange(COUNT).astype(kind) + ends[-1]
    for values in rng.choice(ends, COUNT), rng.choice(ends[[0, -1]], COUNT), rare, wrapping:
        written_and_read(values.astype(kind), [width - 1])


@pytest.mark.parametrize(
    ("base", "step"), [(0, 86_400 * 10**9), (2**63, 2**48), (2**63, (2**64 - 1) // 65_535), (7, 3)]
)
def test_a_common_divisor_costs_nothing(base, step):
    numbers = np.random.default_rng(0).integers(0, 65_536, COUNT, np.uint64)
    numbers[:2] = 0, 65_535
    for layers in written_and_read(np.uint64(base) + np.uint64(step) * numbers, [7]):
        assert layers == {"field 0", "digits", "plane 0", "plane 1"}


@pytest.mark.parametrize("widths", [[8] * 128, [1] * 1024, [3, 5, 6, 7, 2, 4, 8, 1]], ids=len)
def test_wide_records_behind_the_longest_lead(widths):
    records = np.random.default_rng(0).integers(0, 2, (60, sum(widths)), np.uint8)
    fields = [width - 1 | BIG_ENDIAN * (place % 2) for place, width in enumerate(widths)]
    for layers in written_and_read(records, fields, lead=noise(sum(widths) - 1)):
        assert f"field {len(widths) - 1}" in layers


@pytest.mark.parametrize(
    ("engine", "channels"), [(FASTEST, 512), (PYTHON, 20)], ids=["C", "Python"]
)
def test_the_channels_of_a_recording_are_found(monkeypatch, engine, channels):
    monkeypatch.setenv("HUFFZIP_ENGINE", engine.name)
    rng = np.random.default_rng(0)
    steps = rng.integers(-4, 4, (1000, channels))
    data = (rng.integers(-20_000, 20_000, channels) + steps.cumsum(0)).astype("<i2").tobytes()
    packed = huffzip.compress(data)
    assert packed[4] >> 4 == FIELDS.number and huffzip.info(packed).models == ["numbers"]
    assert 8 * len(packed) < 1.2 * 3 * steps.size and huffzip.decompress(packed) == data
