"""What the engines do with a short message, for which the C has calls of its own."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.data import CORPUS, PROSE, noise, repeated
from support.engines import FASTEST, PYTHON, needs_native

import huffzip

RUSSIAN = "абвгдежзик €😀".encode()
ALPHABETS = [b"ab", b"ACGT", b"01,", b"12\n", b" !a", b"\n\v,+a", bytes(range(32, 127))]
# The edges of UTF-8: overlong forms, surrogates, the last character and beyond, and cut ones.
ODD = ["c080", "c280", "e08080", "e0a080", "ed9fbf", "eda080", "f0808080", "f48fbfbf", "f4908080"]
ODD += ["f5808080", "80", "e282", "f09f98", "ff", "00", "1b", "7f"]


@given(st.binary(max_size=100))
def test_any_bytes_are_text_to_both_engines_or_to_neither(data):
    assert FASTEST.is_text(data) == PYTHON.is_text(data)


def test_the_engines_agree_on_what_is_nearly_text():
    rng, verdicts = random.Random(0), []
    for _ in range(1500):
        size = rng.choice([rng.randrange(30), rng.randrange(300), 8192, 8193, 20_001])
        letters = rng.randbytes(size).translate(repeated(rng.choice(ALPHABETS), 256))
        data = bytearray(rng.choice([letters, letters, PROSE[:size], repeated(RUSSIAN, size)]))
        if rng.random() < 0.4:  # a place in each element that never changes
            places = slice(rng.randrange(8), None, rng.choice([2, 4, 8]))
            data[places] = bytes([rng.choice(b"a0 ,\n")]) * len(data[places])
        odd = bytes.fromhex(rng.choice(ODD))
        for _ in range(rng.choice([0, 0, 1, size // 60, size // 30])):
            at = rng.randrange(len(data) + 1)
            data[at : at + len(odd)] = odd
        verdicts.append(PYTHON.is_text(data))
        assert FASTEST.is_text(data) == verdicts[-1], data[:100]
    assert 300 < sum(verdicts) < 1200


@needs_native
@pytest.mark.parametrize("model", ["auto", "bytes", "lz"])
@pytest.mark.parametrize("level", [None, 1, 3, 6, 8, 9])
def test_one_call_gives_the_bytes_that_a_compressor_does(level, model):
    texts = [(CORPUS / name).read_bytes() for name in ("server.log", "table.csv", "dna.fasta")]
    counters = b"".join(b"%07d\n" % number for number in range(1100))
    for whole in PROSE, *texts, counters, b"a" * 9000, noise(9000), bytes(range(256)) * 36:
        for size in 0, 1, 2, 17, 256, 1000, 4096, 8192, 8193:
            compressor = huffzip.Compressor(level=level, model=model)
            in_steps = compressor.compress(whole[:size]) + compressor.flush()
            at_once = huffzip.compress(whole[:size], level=level, model=model)
            assert len(at_once) == len(in_steps) and at_once == in_steps, (whole[:20], size)
