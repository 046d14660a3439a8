"""Round trips and sizes, on every engine and under every scheme."""

import array
import contextlib
import random
import threading
from collections import Counter

import pytest
from bitarray.util import huffman_code
from hypothesis import given
from hypothesis import strategies as st
from support.crafting import forge
from support.data import CORPUS, MIB
from support.engines import BYTES, ENGINES, FASTEST, PYTHON, encoded

import huffzip
from huffzip.codes.schemes import SCHEMES, Scheme
from huffzip.codes.schemes.construction import Construction
from huffzip.engines import available_engines
from huffzip.engines.engine import Recipe
from huffzip.engines.python.blocks import write_block
from huffzip.engines.python.plan import plan_blocks

SAMPLES = ["prose.txt", "source.lua", "table.csv", "server.log", "multilingual.txt", "dna.fasta"]


def round_trip(data, **options):
    packed = huffzip.compress(data, **options)
    assert huffzip.decompress(packed, threads=options.get("threads", 1)) == data
    return packed


def blocks_of(engine, stream, scheme):
    return encoded(engine, stream, BYTES, scheme)[1]


def stream_of(engine, blocks, size):
    stream = engine.allocate(size)
    assert engine.decode_stream(memoryview(blocks), memoryview(stream)) == len(blocks)
    return stream


def fibonacci_data():
    counts = [1, 1]
    while len(counts) < 28:
        counts.append(counts[-1] + counts[-2])
    data = bytearray().join(bytes([symbol]) * count for symbol, count in enumerate(counts))
    random.Random(0).shuffle(data)
    return bytes(data), counts


@st.composite
def streams(draw):
    """Stretches of different alphabets and skews, so that blocks of every kind meet."""
    rng = draw(st.randoms(use_true_random=True))
    stream = b""
    for _ in range(draw(st.integers(1, 3))):
        symbols = rng.sample(range(256), draw(st.sampled_from([1, 2, 3, 8, 17, 64, 200, 256])))
        skew = draw(st.sampled_from([1, 0.97, 0.8, 0.5]))
        size = draw(st.one_of(st.integers(1, 300), st.integers(16_000, 20_000)))
        stream += bytes(rng.choices(symbols, [skew**i for i in range(len(symbols))], k=size))
    return stream


@given(st.one_of(st.binary(min_size=1, max_size=200), streams()), st.sampled_from(list(SCHEMES)))
def test_all_engines_write_the_same_blocks_and_read_them(stream, scheme):
    (blocks,) = {blocks_of(engine, stream, scheme) for engine in ENGINES}
    for engine in ENGINES:
        assert stream_of(engine, blocks, len(stream)) == stream


@given(streams())
def test_all_engines_count_and_measure_alike(stream):
    counts = [stream.count(symbol) for symbol in range(256)]
    assert all(engine.count(stream) == counts for engine in ENGINES)
    assert [sum(each) for each in zip(*plan_blocks(stream), strict=True)] == counts
    ((size, _),) = {engine.measure(stream, Recipe(BYTES), SCHEMES["huffman"]) for engine in ENGINES}
    assert size == len(blocks_of(FASTEST, stream, "huffman"))


@pytest.mark.parametrize("seed", range(4))
def test_ties_among_heavy_symbols_fall_alike(seed):
    """The C sorts weights from 4095 up in another way than the lighter ones."""
    rng = random.Random(seed)
    weights = rng.choices([1, 63, 64, 4032, 4094, 4095, 4096, 4097, 5000], k=31)
    stream = bytearray().join(bytes([symbol]) * weight for symbol, weight in enumerate(weights))
    rng.shuffle(stream)
    assert len([*plan_blocks(bytes(stream))]) == 1
    assert len({blocks_of(engine, stream, "huffman") for engine in ENGINES}) == 1


def test_counts_of_text_stay_exact_past_16_bits_and_around_other_bytes():
    stream = b"aab " * 50_000 + bytes(range(256)) * 80 + b"aaac" * 50_000
    assert len({blocks_of(engine, stream, "huffman") for engine in ENGINES}) == 1
    assert {engine.count(stream[:131_072])[ord("a")] for engine in ENGINES} == {65_536}
    assert sum(counts[ord("a")] for counts in plan_blocks(stream)) == 250_080


@pytest.mark.parametrize("name", SAMPLES)
def test_the_payload_is_the_optimal_code(name):
    data = (CORPUS / name).read_bytes()[:16_000]
    counts = Counter(data)
    optimal = sum(counts[symbol] * len(word) for symbol, word in huffman_code(counts).items())
    for engine in ENGINES:
        size, payload_bits = engine.measure(data, Recipe(BYTES), SCHEMES["huffman"])
        assert payload_bits == optimal
        assert len(blocks_of(engine, data, "huffman")) == size < optimal / 8 + 100


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_least_inputs(engine, scheme):
    assert len(round_trip(b"", scheme=scheme)) <= 12
    round_trip(b"x", scheme=scheme)
    assert len(round_trip(b"x" * 1_000_000, scheme=scheme)) < 100


@pytest.mark.parametrize("pattern", [b"ab", b"abc"])
def test_padding_never_becomes_a_symbol(engine, pattern):
    edges = [1024, 16 * 1024, 128 * 1024] + [MIB, 2 * MIB] * (engine is not PYTHON)
    for size in [*range(1, 301), *(edge + step for edge in edges for step in (-1, 0, 1))]:
        round_trip((pattern * size)[:size])


@pytest.mark.parametrize("model", ["auto", "planes", "bwt"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_no_input_grows_much(scheme, model):
    rng = random.Random(0)
    # Each stretch is worth a block of its own by entropy, yet some schemes cannot shrink any.
    shifting = b"".join(
        rng.randbytes(8000) + bytes([n]) * 400 + rng.randbytes(7984) for n in range(9)
    )
    for data in b"\0", rng.randbytes(100), shifting:
        assert len(round_trip(data, scheme=scheme, model=model)) <= len(data) * 1.0001 + 32


def test_equally_common_bytes_are_stored_raw(engine):
    data = bytes(range(256)) * 300
    assert data in round_trip(data, model="bytes")


def test_noise_of_many_chunks_grows_little():
    data = random.Random(0).randbytes(3 * MIB + 1)
    assert len(round_trip(data)) <= len(data) * 1.0001 + 32


def test_fibonacci_counts_under_every_scheme_and_as_one_deep_code():
    data, counts = fibonacci_data()
    for scheme in SCHEMES:
        round_trip(data, scheme=scheme)
    assert max(SCHEMES["huffman"].lengths(counts)) == 27
    block, _ = write_block(data, counts + [0] * 228, SCHEMES["huffman"], last=True)
    for engine in ENGINES:
        assert stream_of(engine, block, len(data)) == data
    assert huffzip.decompress(forge(block, data)) == data


def test_every_engine_writes_a_deep_code():
    """As deep as the encoder's largest block allows."""
    data = fibonacci_data()[0].translate(None, bytes(range(24, 28)))
    assert len({blocks_of(engine, data, "huffman") for engine in ENGINES}) == 1


def test_blocks_follow_the_data():
    rng = random.Random(0)
    halves = [bytes(rng.choices(symbols, k=32 * 1024)) for symbols in (b"ab", b"wxyz")]
    assert len(round_trip(b"".join(halves))) < 32 * 1024 * (1 + 2) / 8 + 60


@pytest.mark.parametrize("threads", [0, 2, 5])
def test_threads_do_not_change_the_bytes(threads):
    data = b"".join((CORPUS / name).read_bytes() for name in SAMPLES) * 40
    assert len(data) > 5 * MIB
    assert round_trip(data, threads=threads) == huffzip.compress(data)


def test_any_buffer_is_taken_as_its_bytes():
    numbers = array.array("i", range(1000))
    for buffer in numbers, bytearray(numbers), memoryview(numbers)[::3], memoryview(numbers)[:0]:
        packed = huffzip.compress(buffer)
        assert huffzip.decompress(bytearray(packed)) == bytes(buffer)
    for function in huffzip.compress, huffzip.decompress:
        with pytest.raises(TypeError):
            function("text")


@pytest.mark.parametrize(
    "options", [{"scheme": "morse"}, {"model": "lz77"}, {"threads": -1}, {"threads": 10**6}]
)
def test_wrong_settings_are_refused(options):
    with pytest.raises(huffzip.UsageError):
        huffzip.compress(b"", **options)


def test_an_engine_that_cannot_run_here_is_refused(monkeypatch):
    for name in {"avx2", "avx512", "neon", "turbo"} - set(available_engines()):
        monkeypatch.setenv("HUFFZIP_ENGINE", name)
        with pytest.raises(huffzip.UsageError, match=f"{name}.*choose from"):
            huffzip.compress(b"")


def test_an_error_in_a_scheme_crosses_the_engine(engine):
    def fail(weights, radix):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        engine.encode(b"abc", Recipe(BYTES), SCHEMES["fixed"]._replace(name="failing", rule=fail))


@pytest.mark.parametrize("model", ["bytes", "planes", "bwt"])
def test_a_buffer_that_another_thread_changes_corrupts_no_memory(model):
    text = (CORPUS / "prose.txt").read_bytes() * 8
    packed = huffzip.compress(text, model=model)
    buffers = [bytearray(text), bytearray(packed)]
    done = threading.Event()

    def meddle():
        while not done.wait(0.0001):
            for buffer, original in zip(buffers, (text, packed), strict=True):
                with contextlib.suppress(BufferError):
                    buffer[50:-50] = b"\xff" * (len(buffer) - 100)
                    buffer[:] = original
                    buffer.append(0)
                    buffer.pop()

    thread = threading.Thread(target=meddle)
    thread.start()
    try:
        for _ in range(20):
            huffzip.compress(buffers[0], model=model)
            with contextlib.suppress(huffzip.HuffzipError):
                assert huffzip.decompress(buffers[1]) == text
    finally:
        done.set()
        thread.join()


@pytest.mark.parametrize(
    ("lengths", "cause"),
    [([1, 2, 64], "1 to 63"), ([0, 1, 1], "1 to 63"), ([1, 2], "1 to 63"), ([1, 1, 2], "prefix")],
)
def test_lengths_that_a_block_cannot_hold_are_refused(engine, lengths, cause):
    scheme = Scheme("odd", 9, lambda *_: Construction([], lengths), "number")
    with pytest.raises(huffzip.UsageError, match=cause):
        engine.encode(b"a" * 900 + b"bbc", Recipe(BYTES), scheme)


def test_room_can_be_written_and_outlives_its_first_view(engine):
    part = engine.allocate(1 << 20)[5:]
    for _ in range(4):
        engine.allocate(1 << 20)[:] = bytes(1 << 20)
        part[:3] = b"abc"
    assert bytes(part.obj)[5:8] == b"abc"
