"""The models: their C against their Python, and the choice between them."""

import bz2
import io
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.crafting import models_of
from support.data import CORPUS, PROSE
from support.engines import BWT, FASTEST, PLANES, PYTHON, decoded, encoded

import huffzip
from huffzip.codes.schemes import SCHEMES
from huffzip.models import planes
from huffzip.models.bwt.tokens import to_tokens
from huffzip.models.bwt.transform import transform
from huffzip.models.choice import CHOICES
from huffzip.stream.decoding import read_chunks
from huffzip.stream.encoding import Encoder, make_settings


def arrays(count):
    rng = np.random.default_rng(0)
    weights = rng.normal(0, 0.05, count)
    time = np.arange(count)
    return {
        "float64": weights,
        "float32": weights.astype("<f4"),
        "float16": weights.astype("<f2"),
        "bfloat16": (weights.astype("<f4").view("<u4") >> 16).astype("<u2"),
        "big-endian": weights.astype(">f4"),
        "audio": (3000 * np.sin(time / 20) + rng.normal(0, 100, count)).astype("<i2"),
        "int64": rng.integers(0, 100_000, count),
        "sorted": np.sort(rng.integers(0, 1 << 31, count)).astype("<u4"),
    }


ARRAYS = arrays(150_000)
ALIKE = "audio", "sorted", "int64"  # whose neighbours are, or which have a byte that is mostly 0


@given(st.binary(min_size=8, max_size=700), st.sampled_from([2, 4, 8]), st.booleans(), st.data())
def test_planes_in_c_are_those_in_python(chunk, width, rotate, data):
    chunk += bytes(2000)  # so that the planes pay, and are kept
    fields = bytes(width - 2) + bytes([planes.ROTATED * rotate] * 2)
    recipe = {"stride": width, "lead": data.draw(st.integers(0, width - 1)), "fields": fields}
    ((number, body),) = {encoded(engine, chunk, PLANES, **recipe) for engine in (FASTEST, PYTHON)}
    assert number == PLANES.number and decoded(FASTEST, PLANES, body, len(chunk)) == chunk


def test_rotation_puts_the_exponent_in_one_byte():
    floats = np.array([1.0, -1.0, 2.0, -0.75], "<f4").tobytes()
    *_, low, high = planes.to_planes(floats, 4, rotate=True)
    assert (list(high), list(low)) == ([127, 127, 128, 126], [0, 1, 0, 0x81])


@given(st.lists(st.tuples(st.binary(min_size=1, max_size=20), st.integers(1, 40)), min_size=1))
def test_bwt_in_c_is_that_in_python(repeats):
    chunk = b"".join(piece * times for piece, times in repeats)
    assert encoded(FASTEST, chunk, BWT) == encoded(PYTHON, chunk, BWT)


def test_the_transform_of_banana():
    # The sorted suffixes are a, ana, anana, banana, na, nana; the bytes before them, nnbaaa.
    column, starts = transform(b"banana")
    assert (bytes(column), list(starts)) == (b"nnbaaa", [3])
    assert list(to_tokens(column)) == [111, 2, 100, 100, 2, 0]


@pytest.mark.parametrize("model", CHOICES)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_scheme_with_every_model_on_every_engine(monkeypatch, scheme, model):
    for data in PROSE[:3000], b"odd" + ARRAYS["float32"][:700].tobytes(), b"a", b"ab" * 9:
        packed = huffzip.compress(data, scheme=scheme, model=model)
        assert huffzip.decompress(packed) == data
        with monkeypatch.context() as patch:
            patch.setenv("HUFFZIP_ENGINE", "bitarray")
            plainly = huffzip.compress(data, scheme=scheme, model=model)
            assert huffzip.decompress(packed) == data
        # The bitarray engine has a parser of its own.
        assert plainly == packed or {"lz", "numbers"} & {*models_of(plainly), *models_of(packed)}
        assert huffzip.decompress(plainly) == data


@pytest.mark.parametrize("size", [32767, 32768, 32769, 65537, (1 << 20) + 1])
def test_bwt_at_the_edges_of_its_legs(size):
    data = b" ".join(random.Random(size).choices(PROSE.split(), k=size // 4))[:size]
    packed = huffzip.compress(data, model="bwt")
    assert (models_of(packed), len(data)) == (["bwt"], size)
    assert huffzip.decompress(packed) == data


def test_bwt_over_several_chunks_of_runs_and_repeats():
    data = b"a" * (8 << 20) + b"abcdefghijklmnopqrstuvwxyz" * 20_000
    packed = huffzip.compress(data, model="bwt", threads=2)
    assert models_of(packed) == ["bwt", "bwt"]
    assert len(packed) < 1000
    assert huffzip.decompress(packed, threads=2) == data


def test_best_is_close_to_bzip2_even_on_a_short_text():
    assert len(huffzip.compress(PROSE, model="best")) < 1.02 * len(bz2.compress(PROSE))


def test_best_is_never_beaten():
    rectified = np.maximum(0, 2000 * ARRAYS["float64"][:5000]).astype("f2")
    for data in PROSE, ARRAYS["float32"], rectified, random.Random(0).randbytes(5000):
        sizes = {model: len(huffzip.compress(data, model=model)) for model in CHOICES}
        assert sizes["best"] == min(sizes.values())


@pytest.mark.parametrize(
    "text",
    [
        *(path.read_bytes() for path in sorted(CORPUS.glob("*.*"))),
        b"".join(b"%07d\n" % number for number in range(20_000)),
        "абвгдежзик".encode() * 5000,
    ],
    ids=len,
)
def test_text_stays_plain(text):
    assert huffzip.compress(text) == huffzip.compress(text, model="bytes")


@pytest.mark.parametrize("name", ARRAYS)
def test_arrays_are_found_after_a_header_of_any_length(name):
    numbers = ARRAYS[name].tobytes()
    sizes = []
    for header in range(120, 128):
        data = PROSE[:header] + numbers
        packed = huffzip.compress(data)
        assert huffzip.decompress(packed) == data
        assert models_of(packed)[0] == ("numbers" if name in ALIKE else "planes")
        assert len(packed) < len(huffzip.compress(data, model="bytes"))
        sizes.append(len(packed))
    assert max(sizes) < 1.002 * min(sizes)


@pytest.mark.parametrize(("name", "bits"), [("float32", 26.8), ("bfloat16", 10.8)])
def test_a_float_costs_its_sign_its_mantissa_and_its_coded_exponent(name, bits):
    assert 8 * len(huffzip.compress(b"x" + ARRAYS[name].tobytes())) / len(ARRAYS[name]) < bits


@pytest.mark.parametrize("count", [10, 100, 1000, 10_000])
def test_short_arrays_are_no_larger_than_under_bytes(count):
    for numbers in arrays(count).values():
        assert len(huffzip.compress(numbers)) <= len(huffzip.compress(numbers, model="bytes"))


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("kind", ["i2", "i4", "i8", "f4", "f8"])
def test_arrays_of_few_values_are_no_larger_than_under_bytes(scheme, kind):
    rng = np.random.default_rng(0)
    sparse = rng.normal(size=900) * (rng.random(900) < 0.1)
    for values in rng.integers(-1, 2, 30_000), np.rint(rng.normal(size=30_000)), sparse:
        auto, as_bytes = (
            len(huffzip.compress(values.astype(kind), scheme=scheme, model=model))
            for model in ("auto", "bytes")
        )
        assert auto <= as_bytes


def test_an_array_with_no_control_bytes_is_not_taken_for_text():
    assert len(huffzip.compress(np.full(100_000, 0.1))) < 100


@pytest.mark.parametrize("size", [1, 2, 3, 4, 8, 16])
def test_a_wrong_element_size_does_not_hide_the_right_one(size):
    settings = make_settings(model="planes", element_size=size)
    packed = b"".join(Encoder(settings).finish(memoryview(ARRAYS["float32"].tobytes())))
    ((_, body),) = read_chunks(io.BytesIO(packed))
    assert 1 << (body[0] & 3) == 4
    assert huffzip.decompress(packed) == ARRAYS["float32"].tobytes()


@pytest.mark.parametrize("name", ARRAYS)
@pytest.mark.parametrize("size", [1000, 4096, 8192])
def test_a_short_message_of_numbers_gets_the_best_planes(name, size):
    message = ARRAYS[name].tobytes()[:size]
    packed = huffzip.compress(message)
    assert models_of(packed) == ["planes"]
    assert len(packed) <= 1.01 * len(huffzip.compress(message, model="planes"))
    assert huffzip.decompress(packed) == message


def test_a_short_message_is_searched_for_records_at_a_level_or_as_an_array():
    counting = np.arange(2048, dtype="<i4")
    assert models_of(huffzip.compress(counting.tobytes())) == ["planes"]
    assert models_of(huffzip.compress(counting.tobytes() + bytes(4))) == ["numbers"]
    assert models_of(huffzip.compress(counting.tobytes(), level=1)) == ["numbers"]
    assert models_of(huffzip.compress(counting)) == ["numbers"]


def test_short_text_in_columns_gets_the_textbook_code():
    text = b"".join(b"%03d,ab \n" % (number * 37 % 1000) for number in range(500))
    assert len(huffzip.compress(text, model="planes")) < 0.8 * len(huffzip.compress(text))
    assert models_of(huffzip.compress(text)) == ["bytes"]


@given(st.binary(min_size=1, max_size=300), st.integers(1, 60), st.booleans())
def test_the_planes_proposed_in_c_are_those_in_python(piece, times, forced):
    ours, theirs = (each.propose(PLANES, piece * times, 0, 0, forced) for each in (FASTEST, PYTHON))
    assert ours == theirs
