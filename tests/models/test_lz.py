"""The `lz` model: its C against its definition, on any matches and on the worst inputs."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.crafting import forge, lz_body
from support.data import CORPUS, MIB, PROSE, noise, repeated
from support.engines import ENGINES, LZ, NATIVE_ENGINES, PYTHON, decoded, encoded, needs_native

import huffzip
from huffzip.engines.python.body import BodyReader
from huffzip.models import lz
from huffzip.models.lz.streams import Match, to_streams

EFFORTS = range(1, 9)
LOG = (CORPUS / "server.log").read_bytes()
SIZES = st.sampled_from([0, 1, 2, 3, 15, 16, 17, 18, 29, 30, 31, 32, 33, 64, 257, 258, 270, 999])


def joined(engine, body, size):
    try:
        return decoded(engine, LZ, body, size)
    except huffzip.DamagedError:
        return None


@given(
    st.lists(st.tuples(SIZES, SIZES, SIZES), max_size=40), SIZES, st.randoms(use_true_random=False)
)
def test_any_matches_decode_alike_and_so_does_any_damage(steps, tail, generator):
    chunk, matches = bytearray(noise(999)), []
    for run, length, offset in steps:
        chunk += noise(run)
        matches.append(Match(len(chunk), 3 + length, offset or len(chunk)))
        for _ in range(3 + length):
            chunk.append(chunk[-matches[-1].offset])
    chunk += noise(tail)
    streams = to_streams(bytes(chunk), matches)
    assert {joined(each, lz_body(dict(enumerate(streams))), len(chunk)) for each in ENGINES} == {
        bytes(chunk)
    }
    victim = generator.choice(streams)
    at = generator.randrange(len(victim) + 1)
    victim[at : at + generator.randrange(2)] = noise(generator.randrange(3))
    assert (
        len({joined(each, lz_body(dict(enumerate(streams))), len(chunk)) for each in ENGINES}) == 1
    )


@needs_native
@pytest.mark.parametrize("effort", EFFORTS)
def test_what_the_c_writes_is_the_same_on_every_cpu_and_the_definition_reads_it(effort):
    data = PROSE + bytes(700) + LOG + noise(70_000) + PROSE[:5000] + b"ab" * 200
    ((number, body),) = {encoded(engine, data, LZ, level=effort) for engine in NATIVE_ENGINES}
    assert number == LZ.number and all(lz.read_sizes(BodyReader(body, PYTHON), len(data)))
    assert decoded(PYTHON, LZ, body, len(data)) == data


@pytest.mark.parametrize("effort", [1, 3, 6, 8])
def test_every_short_length_and_period(effort):
    for size in range(1, 140):
        for unit in b"a", b"ab", b"abc", PROSE[:17], PROSE[:33]:
            data = repeated(unit, size)
            assert huffzip.decompress(huffzip.compress(data, model="lz", level=effort)) == data


def test_a_forged_check_does_not_make_bad_matches_good(engine):
    for streams in {0: b"a", 1: [0x50], 5: [5]}, {0: b"a", 1: [0x10]}, {0: b"a", 1: [0x51], 5: [4]}:
        body = lz_body(streams | {1: [streams[1][0] | 15], 4: [streams[1][0] & 1 | 80]})
        with pytest.raises(huffzip.DamagedError, match="matches do not add up"):
            huffzip.decompress(forge(body, b"a" * 99, model=3))
    assert huffzip.decompress(forge(lz_body({0: b"a", 1: [0x5F], 4: [80], 5: [4]}), b"a" * 99, 3))


def fibonacci_word(size):
    shorter, word = b"a", b"ab"
    while len(word) < size:
        shorter, word = word, word + shorter
    return word[:size]


@needs_native
@pytest.mark.parametrize("effort", EFFORTS)
def test_inputs_that_make_other_parsers_quadratic(effort):
    """A quadratic parser would take hours over a whole chunk of any of these."""
    two_letters = noise(MIB // 4).translate(b"ab" * 128)
    stairs = b"".join(b"a" * length + b"b" for length in range(1400))
    for data in bytes(4 * MIB), b"abcde" * 800_000, fibonacci_word(4 * MIB), two_letters, stairs:
        packed = huffzip.compress(data, model="lz", level=effort)
        assert huffzip.decompress(packed) == data and len(packed) < len(data) / 4
