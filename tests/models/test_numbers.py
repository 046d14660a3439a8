"""The `numbers` model: its C against its definition, and what it makes of arrays of each kind."""

import base64
import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.data import PROSE, noise
from support.engines import ENGINES, NUMBERS, decoded, encoded, needs_native

import huffzip
from huffzip.models.layers.digits import to_planes
from huffzip.models.numbers.records import Field

ANY_FIELD = st.builds(Field, st.integers(1, 8), st.integers(0, 2), st.booleans())


def examples(count=40_000):
    """Each array, what `stats` calls it, and the bits for each record that its source is worth."""
    random = np.random.default_rng(0)

    def walk(step, *shape):
        return random.integers(-step, step, (count, *shape)).cumsum(0)

    def lows(array, width):
        return array.astype("<i8").view("u1").reshape(count, -1, 8)[..., :width]

    records = np.zeros(count, "<i8, >i4, <i2, u1")
    records["f0"], records["f1"], records["f2"] = 10**12 + walk(8), walk(512), walk(2)
    sparse = random.integers(1, 256, 8 * count) * (random.random(8 * count) < 0.01)
    return {
        "8-bit": (walk(4).astype("u1"), "8-bit numbers", 3),
        "stereo": (walk(256, 2).astype("<i2"), "16-bit numbers, two channels", 18),
        "big-endian": (walk(128).astype(">i2"), "16-bit big-endian numbers", 8),
        "24-bit": (lows(walk(2048), 3), "24-bit numbers", 12),
        "RGB": (walk(4, 3).astype("u1"), "8-bit numbers, three channels", 9),
        "curve": (walk(8).cumsum().astype("<i4"), "32-bit numbers", 4),
        "ids": (random.integers(1, 33, count).cumsum(), "64-bit numbers", 5),
        "records": (records, "records of 15 bytes", 16),
        "widest": (walk(4, 4), "64-bit numbers, four channels", 12),
        "sparse": (sparse.astype("u1"), "mostly one byte", 0.081 + 0.08),
    }


EXAMPLES = examples()


def test_a_small_difference_of_either_sign_has_zeros_above_it():
    planes = to_planes(np.array([1000, 1003, 998, 1200, 1200 - 128], np.int64), 4, order=1)[::-1]
    assert [list(plane) for plane in planes] == [
        [0] * 5,
        [0] * 5,
        [4, 0, 0, 1, 0],
        [232, 3, 251, 202, 128],
    ]


@given(
    st.lists(ANY_FIELD, min_size=1, max_size=4), st.sampled_from([1, 63, 64, 1024, 1100]), st.data()
)
def test_any_shape_in_c_is_that_in_python(fields, count, data):
    stride = sum(field.width for field in fields)
    lead = data.draw(st.integers(0, stride - 1))
    extremes = data.draw(
        st.sampled_from([bytes(range(256)), b"\0\x7f\x80\xff" * 64, bytes(250) + b"abcdef"])
    )
    # The zeros make the model pay, so that the chunk is not stored raw.
    chunk = noise(lead + count * stride).translate(extremes) + bytes(900 * stride + stride // 2)
    recipe = {"stride": stride, "lead": lead, "fields": bytes(field.byte for field in fields)}
    for writer, reader in zip(ENGINES, reversed(ENGINES), strict=True):
        number, body = encoded(writer, chunk, NUMBERS, **recipe)
        assert number == NUMBERS.number and decoded(reader, NUMBERS, body, len(chunk)) == chunk


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_shape_is_found_behind_any_header_and_comes_near_the_source(name):
    array, _, bits = EXAMPLES[name]
    for header in 0, 44, 45, 47, 126:
        data = PROSE[:header] + array.tobytes()
        packed = huffzip.compress(data)
        assert huffzip.info(packed).models == ["numbers"] and huffzip.decompress(packed) == data
        assert 8 * len(packed) < 1.1 * bits * len(array) + 4000


@needs_native
@pytest.mark.parametrize("name", EXAMPLES)
def test_stats_says_what_it_found_and_every_level_finds_it(name):
    array, words, _ = EXAMPLES[name]
    stats = huffzip.stats(array.tobytes()[:150_000], schemes="huffman")
    assert stats.array == words and stats.verdict.startswith(words)
    assert (
        max(each.file_bytes for each in stats.levels.values())
        <= 1.01 * stats.models["auto"].file_bytes
    )


def test_planes_that_are_dull_or_repeat_take_next_to_nothing():
    for array in np.arange(100_000), np.linspace(0, 1, 100_000), np.arange(10**6) // 5000 % 7 == 0:
        packed = huffzip.compress(array.tobytes())
        assert len(packed) < array.nbytes / 100 and huffzip.decompress(packed) == array.tobytes()


@pytest.mark.parametrize("kind", ["<u2", ">u2"])
@pytest.mark.parametrize("centre", [20050, 0x2050, 0x0A50, 0x3035, 0x6E6E, 0x2C2C, 0x4E28])
def test_numbers_whose_bytes_are_printable_are_not_text(kind, centre):
    readings = (centre + np.random.default_rng(0).integers(-4, 5, 50_000)).astype(kind)
    for data in readings, readings.tobytes():
        assert 8 * len(huffzip.compress(data)) < 1.05 * math.log2(9) * len(readings)


def test_a_printable_signal_of_bytes_is_not_text_either():
    signal = (70 + 35 * np.sin(np.arange(50_000) / 300)).astype("u1").tobytes()
    assert len(huffzip.compress(signal)) < len(signal) / 20


@pytest.mark.parametrize(
    "text",
    [
        b"".join(b"%d\n" % (byte % 3) for byte in noise(30_000)),
        b",".join(b"%.2f" % (number / 30_000) for number in range(30_000)),
        b"".join(b"%06x \n" % number for number in range(30_000)),
        json.dumps(
            [{"n": 10_000 + number} for number in range(9000)], separators=(",", ":")
        ).encode(),
        base64.b64encode(noise(60_000)),
        noise(60_000).hex().encode(),
        b"".join(bytes([b"ACGT"[byte % 4]]) * (byte // 8) for byte in noise(9000)),
    ],
    ids=range(7),
)
def test_text_of_regular_form_is_still_text(text):
    assert huffzip.compress(text) == huffzip.compress(text, model="bytes")


def test_an_array_passes_on_what_it_knows():
    image = np.tile(np.frombuffer(b"a b\nc d,", "u1"), (300, 40, 1))
    assert huffzip.info(huffzip.compress(image.tobytes())).models == ["bytes"]
    assert len(huffzip.compress(image)) < 200
