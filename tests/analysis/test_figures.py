"""The figures of `stats`, against plain Python, known values and real .hz files."""

import codecs
import gzip
import io
import math
import random
import tracemalloc
from array import array
from collections import Counter
from itertools import accumulate

import numpy as np
import pytest
from bitarray.util import huffman_code
from hypothesis import given
from hypothesis import strategies as st
from support.data import CORPUS, MIB, PROSE, noise, repeated
from support.engines import needs_native
from support.files import Trickle

import huffzip
from huffzip.analysis import alphabets
from huffzip.analysis.sampling import EvenSample
from huffzip.analysis.sizes import exact_sizes
from huffzip.analysis.survey import SurveyOptions, survey
from huffzip.codes.schemes import SCHEMES

SAMPLES = ["prose.txt", "source.lua", "multilingual.txt", "table.csv", "server.log", "dna.fasta"]
MULTILINGUAL = (CORPUS / "multilingual.txt").read_text(encoding="utf-8")


def look(data, schemes=("huffman",), **options):
    return survey(io.BytesIO(data), SurveyOptions(tuple(schemes), **options))


def entropy(symbols):
    counts = Counter(symbols).values()
    total = sum(counts)
    return -sum(count / total * math.log2(count / total) for count in counts)


def conditional(symbols, order):
    groups = [tuple(symbols[start : start + order + 1]) for start in range(len(symbols) - order)]
    return entropy(groups) - entropy(group[:-1] for group in groups)


def assert_entropies(report, symbols):
    assert report.counts == Counter(symbols)
    assert report.entropy == pytest.approx(entropy(symbols), abs=1e-9)
    assert [order.entropy for order in report.structure.conditional] == pytest.approx(
        [conditional(symbols, 1), conditional(symbols, 2)], abs=1e-9
    )


def test_prose_has_the_figures_that_ent_prints():
    report = look(PROSE, randomness=True)
    assert f"{report.entropy:.6f}" == "4.280816"
    assert f"{report.randomness.chi_square:.2f}" == "224847.21"
    assert f"{report.randomness.mean:.4f}" == "90.4403"
    assert f"{report.randomness.serial_correlation:.6f}" == "-0.134030"


def test_a_markov_source_has_its_entropy_rate():
    # Each of 16 symbols is followed by one of 4, so the rate is 2 bits, where H is 4.
    steps = random.Random(0).choices(range(4), k=150_000)
    report = look(bytes(total % 16 for total in accumulate(steps)))
    assert report.entropy == pytest.approx(4, abs=0.001)
    assert [order.entropy for order in report.structure.conditional] == pytest.approx(
        [2, 2], abs=0.002
    )
    assert all(order.reliable for order in report.structure.conditional)


def test_a_file_that_changes_along_the_way_beats_its_entropy():
    parts = [repeated((CORPUS / name).read_bytes(), 1 << 16) for name in SAMPLES]
    report = look(b"".join(parts), thorough=False)
    assert report.entropy == pytest.approx(entropy(b"".join(parts)), abs=1e-9)
    assert report.schemes["huffman"].stored.size < report.entropy_bytes


@pytest.mark.parametrize("name", SAMPLES)
def test_samples_against_plain_python(name):
    data = (CORPUS / name).read_bytes()
    report, counts = look(data, SCHEMES), Counter(data)
    assert_entropies(report, data)
    assert report.entropy_bytes == math.ceil(entropy(data) * len(data) / 8)

    optimal = huffman_code(counts)
    for scheme, length in {
        "huffman": lambda byte: len(optimal[byte]),
        "shannon": lambda byte: math.ceil(math.log2(len(data) / counts[byte])),
        "fixed": lambda _: math.ceil(math.log2(len(counts))),
    }.items():
        figures = report.schemes[scheme]
        assert figures.payload_bits == sum(counts[byte] * length(byte) for byte in counts)
        assert figures.bits_per_symbol == figures.payload_bits / len(data)
        assert figures.efficiency == pytest.approx(report.entropy / figures.bits_per_symbol)
        assert figures.redundancy == pytest.approx(figures.bits_per_symbol - report.entropy)
    assert report.models.sample is None
    for model in "auto", "bytes", "planes", "bwt", "best":
        assert report.models.sizes[model] == len(huffzip.compress(data, model=model))


@given(st.text("ab\n é語😀", max_size=40))
def test_short_texts(text):
    assert_entropies(look(text.encode(), unit="chars"), text)
    assert_entropies(look(text.encode(), unit="words"), text.split())


def test_contexts_that_span_the_pieces_in_which_they_are_counted():
    data = bytes(random.Random(1).choices(b"\0\0\0\0\0\0\0a\xff", k=200_000))
    assert_entropies(look(data), data)


def test_a_vocabulary_too_large_for_32_bit_contexts():
    words = [str(number) for number in random.Random(1).choices(range(3000), k=4000)]
    words += words[::2] + words
    assert_entropies(look(" ".join(words).encode(), unit="words"), words)


@pytest.mark.parametrize(
    ("data", "reliable"),
    [
        (b"ab" * 500, [True, True]),
        (PROSE, [True, False]),
        (noise(1000), [False, False]),  # nearly every context is seen once
        (noise(300_000), [False, False]),  # few pairs are seen once, but the bias is still large
    ],
    ids=["periodic", "prose", "short noise", "longer noise"],
)
def test_caution_when_too_short(data, reliable):
    assert [order.reliable for order in look(data).structure.conditional] == reliable


def test_profile_follows_the_input():
    profile = look(bytes(48_000) + b"ab" * 24_000 + noise(48_000)).structure.profile
    assert profile[:32] == (0,) * 16 + (1,) * 16
    assert len(profile) == 48 and min(profile[32:]) > 7.9


def test_randomness_across_chunks():
    data = noise(MIB) + PROSE
    tests = look(data, randomness=True, thorough=False).randomness
    size, counts, mean = len(data), Counter(data), sum(data) / len(data)
    assert tests.mean == mean
    expected = size / 256
    assert tests.chi_square == pytest.approx(
        sum((counts[byte] - expected) ** 2 / expected for byte in range(256))
    )
    products = sum(map(int.__mul__, data, data[1:] + data[:1])) / size
    squares = sum(byte * byte * count for byte, count in counts.items()) / size
    correlation = (products - mean**2) / (squares - mean**2)
    assert tests.serial_correlation == pytest.approx(correlation, abs=1e-12)


@pytest.mark.parametrize("pairs", [0, 110, 128])
def test_p_value_is_the_integral_of_the_density(pairs):
    counts = [0, 2] * pairs + [1, 1] * (128 - pairs)  # each pair adds 2 to chi-square
    data = bytes(byte for byte, count in enumerate(counts) for _ in range(count))
    tests = look(data, randomness=True, thorough=False).randomness
    assert tests.chi_square == 2 * pairs
    halves = (pairs + (step + 0.5) / 20 for step in range(8000))
    tail = sum(math.exp(126.5 * math.log(x) - x - math.lgamma(127.5)) for x in halves) / 20
    assert tests.p_value == pytest.approx(tail, abs=1e-5)


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"a",
        b"abracadabra",
        bytes(300_000),
        noise(300_000),  # raw blocks that together are stored as one
        PROSE + bytes(40_000) + noise(40_000) + PROSE,
        repeated(PROSE, MIB),
    ],
    ids=len,
)
def test_file_sizes_are_those_that_compress_writes(data):
    report = look(data, SCHEMES, thorough=False)
    for name, figures in report.schemes.items():
        assert figures.stored.size == len(huffzip.compress(data, scheme=name, model="bytes"))
        assert not figures.stored.estimated


def test_one_block_has_the_payload_of_the_one_code():
    for figures in look(PROSE, SCHEMES, thorough=False).schemes.values():
        assert figures.stored.payload == math.ceil(figures.payload_bits / 8)
        assert 20 < figures.stored.header < 100


@needs_native
@pytest.mark.parametrize("threads", [1, 3])
def test_exact_sizes_are_those_of_the_real_chunks(threads):
    numbers = array("f", (math.sin(step) for step in range(99_999)))
    data = repeated(b"abc", 7 * MIB) + noise(MIB) + numbers.tobytes()
    sizes = exact_sizes([data[: 8 * MIB], data[8 * MIB :]], ["best", 3, *SCHEMES], threads)
    assert sizes["best"].size == len(huffzip.compress(data, model="best"))
    assert sizes[3].size == len(huffzip.compress(data, level=3))
    for name in SCHEMES:
        assert sizes[name].size == len(huffzip.compress(data, scheme=name, model="bytes"))


@needs_native
def test_nothing_is_estimated_up_to_1_mib():
    data = repeated(PROSE, MIB)
    assert huffzip.stats(data).estimated == []
    assert "file_bytes" in huffzip.stats(data + b"!").estimated


@needs_native
@pytest.mark.parametrize("kind", ["words", "samples"])
def test_a_size_is_exact_or_is_marked_and_within_a_tenth(kind):
    generator = random.Random(0)
    if kind == "words":
        data = b" ".join(generator.choices(PROSE.split(), k=600_000))
    else:
        waves = 1e6 * np.sin(np.arange(1_000_000) / 50) + np.random.default_rng(0).normal(
            0, 9, 10**6
        )
        data = waves.astype("<i4").view("u1").reshape(-1, 4)[:, :3].tobytes()
    found = huffzip.stats(data)
    sizes = [
        *((size, {"model": name}) for name, size in found.models.items()),
        *((size, {"level": int(name)}) for name, size in found.levels.items() if name != "9"),
        *((size, {"model": "bytes", "scheme": name}) for name, size in found.schemes.items()),
    ]
    for size, options in sizes:
        real = len(huffzip.compress(data, **options))
        assert size.file_bytes == pytest.approx(real, rel=0.1 * size.estimated, abs=0), options
    assert found.gzip_bytes == pytest.approx(len(gzip.compress(data, 6)), rel=0.1)
    assert not (found.models["auto"].estimated or found.levels["3"].estimated)


def arrays():
    generator = np.random.default_rng(0)
    normal, times = generator.normal(size=60_000), np.arange(60_000)
    wave = 8000 * np.sin(times / 30) + 20 * normal
    yield normal.astype("<f4"), "32-bit floats"
    yield normal.astype(">f8"), "64-bit big-endian floats"
    yield (1e9 + 1000 * times + 99 * normal).astype("<i4"), "32-bit numbers"
    yield wave.astype(">i2"), "16-bit big-endian numbers"
    yield np.stack([wave, wave[::-1]], 1).astype("<i2"), "16-bit numbers, two channels"
    yield (128 + wave / 80).astype("u1"), "8-bit numbers"
    # Like a program: a few phrases of any bytes, over and over. It has repeats, and no numbers.
    phrases = [generator.bytes(length) for length in generator.integers(3, 12, 200)]
    yield b"".join(random.Random(0).choices(phrases, k=30_000)), None


@needs_native
@pytest.mark.parametrize(("data", "kind"), list(arrays()), ids=range(7))
def test_only_a_type_that_is_found_is_named(data, kind):
    assert huffzip.stats(data, schemes="huffman").array == kind


@needs_native
@pytest.mark.parametrize(
    "pieces",
    [
        lambda: [repeated(PROSE, MIB), noise(MIB)] * 12,
        lambda: [bytes(25 * MIB), PROSE * 9, bytes(9 * MIB)],
    ],
    ids=["alternating", "sparse"],
)
def test_estimated_sizes_are_close(pieces):
    data = b"".join(pieces())
    for name, figures in look(data, ["huffman", "fixed"], thorough=False).schemes.items():
        real = len(huffzip.compress(data, scheme=name, model="bytes"))
        assert figures.stored.size == pytest.approx(real, rel=0.01)


@needs_native
@pytest.mark.parametrize("end", [b"\0", b"ab", noise(40_000)], ids=len)
def test_runs_with_next_to_nothing_to_sample(end):
    found = huffzip.stats(data := bytes(2 * MIB) + end)
    assert found.models["best"].file_bytes <= found.levels["3"].file_bytes
    real = len(huffzip.compress(data, scheme="shannon", model="bytes"))
    assert found.schemes["shannon"].file_bytes == pytest.approx(real, rel=0.1)


@pytest.mark.parametrize("length", [16, 17, 31, 32, 33, 100, 5000])
def test_sample_is_spread_over_the_whole_stream(length):
    sample = EvenSample(16)
    for number in range(length):
        sample.add(number)
    taken = sample.take()
    if length <= 16:
        assert sample.whole and taken == list(range(length))
    else:
        assert not sample.whole and taken == sorted(set(taken)) and len(taken) == 8
        assert all(abs(8 * number / length - (at + 0.5)) <= 1 for at, number in enumerate(taken))


def test_sample_does_not_fall_in_step_with_a_period():
    sample = EvenSample(128)
    for number in range(4096):
        sample.add(number % 2)
    assert 20 < sum(sample.take()) < 44


@needs_native
def test_memory_is_flat():
    peaks = []
    for count in 72, 200:  # both past what the samples hold
        source = Trickle(repeated(b"abc", MIB), count, MIB)
        tracemalloc.start()
        try:
            assert survey(source, SurveyOptions(("huffman",))).size == count * MIB
            peaks.append(tracemalloc.get_traced_memory()[1])
        finally:
            tracemalloc.stop()
    assert peaks[1] < peaks[0] + 2 * MIB


@pytest.mark.parametrize("unit", ["chars", "words"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "gb18030"])
def test_symbols_are_whole_across_reads(unit, encoding):
    text = "x" + "😀" * 70_000 + MULTILINGUAL * 30
    report = look(text.encode(encoding), unit=unit, encoding=encoding, thorough=False)
    assert report.counts == Counter(text if unit == "chars" else text.split())


@pytest.mark.parametrize("gap", range(-2, 2))
def test_white_space_at_the_end_of_a_read(gap):
    words = ["a" * ((128 << 10) + gap), "b"]
    assert look(" ".join(words).encode(), unit="words").counts == Counter(words)


@pytest.mark.parametrize("form", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("named", [False, True])
def test_a_byte_order_mark_is_obeyed_and_not_counted(form, named):
    data = "\ufeffдом 語".encode(form)
    assert look(data, unit="chars", encoding=form if named else None).counts == Counter("дом 語")


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"caf\xe9 au lait", None, "not utf-8 text at byte 3 "),
        (codecs.BOM_UTF8 + b"ab\xff", None, "at byte 5 "),
        (codecs.BOM_UTF8 + b"ab\xff", "utf-8-sig", "at byte 5 "),
        (b"a" * 131_071 + b"\xe8\xaa!", None, "at byte 131,071 "),
        (b"a" * 200_000 + "語".encode()[:2], None, "at byte 200,000 "),
        ("ab".encode("utf-16") + b"c", None, "not utf-16 text at byte 6 "),
        ("ab".encode("utf-16-le"), None, "NUL at byte 1 "),
        ("ab".encode("utf-16-le"), "utf-16", "not utf-16 text"),
    ],
    ids=range(8),
)
def test_undecodable_text_names_the_place_and_the_way_out(data, encoding, message):
    with pytest.raises(
        huffzip.HuffzipError, match=f"{message}.*name its encoding, or use symbols='bytes'"
    ):
        look(data, unit="chars", encoding=encoding)


def test_nul_is_a_character_once_the_encoding_is_named():
    assert look(b"a\0", unit="chars", encoding="utf-8").counts == {"\0": 1, "a": 1}


def test_an_endless_word_is_refused():
    with pytest.raises(huffzip.HuffzipError, match="over 10,000,000 characters"):
        survey(Trickle(b"a" * MIB, None, MIB), SurveyOptions(("huffman",), "words"))


def test_too_many_long_words_are_refused():
    text = " ".join(f"{number:0100000}" for number in range(101))
    with pytest.raises(huffzip.HuffzipError, match="over 10,000,000 characters"):
        look(text.encode(), unit="words")


def test_too_many_words_are_refused():
    text = " ".join(map(str, range(alphabets.MOST_SYMBOLS + 1)))
    with pytest.raises(huffzip.HuffzipError, match="over 250,000 distinct"):
        look(text.encode(), unit="words")
