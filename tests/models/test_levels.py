"""A level is an effort: at any of them, each part of the input gets the model that suits it."""

import io
import random

import numpy as np
import pytest
from support.crafting import flipped, models_of
from support.data import CORPUS, MIB, PROSE, noise
from support.engines import needs_native

import huffzip


def log(lines):
    generator, known = random.Random(lines), (CORPUS / "server.log").read_bytes().splitlines()
    return b"".join(b"%s %d\n" % (generator.choice(known), n * n % 9973) for n in range(lines))


def weights(count):
    return np.random.default_rng(0).normal(0, 0.05, count).astype("<f4").tobytes()


KINDS = {
    "log": (log(2000), "lz"),
    "prose": (PROSE, "lz"),
    "copied noise": (noise(100_000) * 2, "lz"),
    "weights": (weights(60_000), "planes"),
    "DNA": (noise(200_000).translate(b"ACGT" * 64), "bytes"),
    "DNA with gaps": (noise(200_000).translate(b"ACGT" * 64) + b"N" * 32768, "bytes"),
    "noise": (noise(200_000), "bytes"),
    "a byte": (b"x", "bytes"),
}


@needs_native
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_gets_its_model_and_no_level_loses(kind):
    data, model = KINDS[kind]
    packed = {level: huffzip.compress(data, level=level) for level in (None, *range(1, 10))}
    assert all(huffzip.decompress(each) == data for each in packed.values())
    for level in range(1, 8):
        assert {*models_of(packed[level])} == {"columns" if kind == "log" and level > 2 else model}
    assert max(map(len, packed.values())) <= 1.01 * len(packed[None])
    assert len(packed[9]) == min(map(len, packed.values()))
    assert packed[9] == huffzip.compress(data, model="best")


@needs_native
def test_more_effort_gives_less_size():
    data = log(3000) + PROSE
    sizes = [len(huffzip.compress(data, model="lz", level=level)) for level in (1, 3, 6, 8)]
    assert sizes == sorted(sizes, reverse=True) and sizes[-1] < 0.97 * sizes[-2]


@needs_native
@pytest.mark.parametrize("level", [1, 3, 5])
def test_a_mixture_is_taken_apart_and_can_be_sought_and_salvaged(tmp_path, level):
    data = log(30_000)[: 2 * MIB] + weights(MIB // 2) + noise(MIB + 77) * 2 + log(500)
    packed = huffzip.compress(data, level=level)
    assert models_of(packed) == ["lz", "planes", "planes", "lz"]
    assert huffzip.compress(data, level=level, threads=3) == packed
    assert huffzip.decompress(packed, threads=2) == data
    assert len(packed) < 0.85 * 2 * MIB + 1.4 * MIB
    with huffzip.open(io.BytesIO(packed)) as file:
        for place in 5 * MIB, 100, 2 * MIB - 5:
            assert (file.seek(place), file.read(10)) == (place, data[place : place + 10])
    (tmp_path / "hit").write_bytes(flipped(packed, 500))
    (loss,) = huffzip.salvage(tmp_path / "hit", tmp_path / "kept")
    assert (loss.start, (tmp_path / "kept").read_bytes()) == (0, data[2 * MIB :])


def test_a_level_goes_wherever_a_model_does(engine, tmp_path):
    expected = huffzip.compress(PROSE, level=2)
    assert huffzip.info(expected).levels == [2] and huffzip.decompress(expected) == PROSE
    compressor = huffzip.Compressor(level=2)
    assert compressor.compress(PROSE) + compressor.flush() == expected
    with huffzip.open(tmp_path / "a.hz", "wt", level=2, encoding="latin-1", newline="") as file:
        file.write(PROSE.decode("latin-1"))
    (tmp_path / "b").write_bytes(PROSE)
    huffzip.compress_file(tmp_path / "b", level=2)
    assert (tmp_path / "a.hz").read_bytes() == (tmp_path / "b.hz").read_bytes() == expected


def test_a_named_model_stays_and_the_level_is_its_effort():
    assert huffzip.compress(PROSE, model="bytes", level=9) == huffzip.compress(PROSE)
    assert huffzip.info(huffzip.compress(PROSE, model="lz")).levels == [3]
    assert huffzip.info(huffzip.compress(PROSE, model="lz", level=9)).levels == [8]


@pytest.mark.parametrize("settings", [{"level": 0}, {"level": 10}, {"level": 3, "model": "best"}])
def test_a_level_that_cannot_be_had(settings):
    with pytest.raises(huffzip.UsageError, match="level"):
        huffzip.compress(b"", **settings)
    with pytest.raises(TypeError):
        huffzip.compress(b"", level="3")
