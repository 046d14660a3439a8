"""Random access gives the right bytes or an error, and does little work for them."""

import io
import threading
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.crafting import flipped
from support.data import MIB, sample
from support.files import Metered, Trickle, in_chunks

import huffzip
from huffzip.file import bookmarks
from huffzip.stream import decoding

DATA = sample(40_000)
STORED = in_chunks(DATA[:25_000], 1000) + huffzip.compress(b"") + in_chunks(DATA[25_000:], 1000)

sizes = st.integers(0, 4000)
reads = st.tuples(st.sampled_from(["read", "readline"]), sizes)


@pytest.fixture
def decoded(monkeypatch):
    """The number of each chunk that is decoded, with the thread that did it."""
    calls, decode_chunk = [], decoding.decode_chunk

    def record(header, body, engine):
        calls.append((header.number, threading.current_thread()))
        return decode_chunk(header, body, engine)

    monkeypatch.setattr(decoding, "decode_chunk", record)
    return calls


def check_against_bytesio(file, steps):
    model = io.BytesIO(DATA)
    for method, *arguments in steps:
        expected = getattr(model, method)(*arguments)
        if method == "seek":
            expected = model.seek(min(expected, len(DATA)))
        assert getattr(file, method)(*arguments) == expected
        assert file.tell() == model.tell()


@given(
    st.lists(
        reads
        | st.tuples(st.just("seek"), st.integers(0, 42_000))
        | st.tuples(st.just("seek"), st.integers(-42_000, 9000), st.sampled_from([1, 2])),
        min_size=8,
    ),
    st.sampled_from([1, 3]),
)
def test_a_file_acts_as_its_original(steps, threads):
    source = io.BytesIO(b"preamble" + STORED)
    source.seek(8)
    check_against_bytesio(huffzip.open(source, threads=threads), steps)


@given(
    st.lists(reads | st.tuples(st.just("seek"), sizes, st.just(1)), min_size=8),
    st.sampled_from([1, 3]),
)
def test_a_pipe_acts_as_its_original_going_forward(steps, threads):
    check_against_bytesio(huffzip.open(Trickle(STORED), threads=threads), steps)


def test_the_ends_and_bad_arguments():
    file = huffzip.open(io.BytesIO(STORED))
    assert (file.seek(10**30), file.read(), file.seek(-5)) == (40_000, b"", 0)
    with pytest.raises(ValueError):
        file.seek(0, 3)
    with pytest.raises(TypeError):
        file.seek(1.5)


def test_a_pipe_skips_without_decoding_and_refuses_to_go_back(decoded):
    file = huffzip.open(Trickle(STORED))
    assert (file.seek(30_500), file.read(10)) == (30_500, DATA[30_500:30_510])
    for arguments in (0,), (0, io.SEEK_END):
        with pytest.raises(io.UnsupportedOperation):
            file.seek(*arguments)
    assert file.read(10) == DATA[30_510:30_520]
    assert [number for number, _ in decoded] == [31]


@pytest.mark.parametrize("threads", [1, 4])
def test_a_small_read_decodes_only_its_chunks(decoded, threads):
    source = Metered(STORED)
    file = huffzip.open(source, threads=threads)
    assert (file.seek(0, io.SEEK_END), decoded) == (40_000, [])
    assert source.given < 40 * 30  # the headers
    first_seek = source.reads
    for position in 38_100, 2990, 30_000:
        source.reads = 0
        file.seek(position)
        assert file.read(20) == DATA[position : position + 20]
        assert source.reads < first_seek / 2  # it starts from a place that it remembers
    assert [number for number, _ in decoded] == [39, 3, 4, 31]


def test_reading_on_uses_the_threads_and_closing_ends_them(decoded):
    with huffzip.open(io.BytesIO(STORED), threads=3) as file:
        assert file.read(20_000) == DATA[:20_000]
    workers = {thread for _, thread in decoded} - {threading.current_thread()}
    assert workers
    for worker in workers:
        worker.join(30)
        assert not worker.is_alive()
    assert len(decoded) == len({number for number, _ in decoded}) < 30


def test_tiny_chunks_take_linear_work_and_flat_memory(monkeypatch):
    monkeypatch.setattr(bookmarks, "_MOST_BOOKMARKS", 256)
    source = Metered(in_chunks(DATA[:4000], 1))
    file = huffzip.open(source)
    tracemalloc.start()
    try:
        assert file.seek(0, io.SEEK_END) == 4000
        assert tracemalloc.get_traced_memory()[1] < 40_000
    finally:
        tracemalloc.stop()
    assert source.reads < 4100
    for position in range(3999, 0, -97):
        source.reads = 0
        assert (file.seek(position), file.read(1)) == (position, DATA[position : position + 1])
        assert source.reads < 25


def test_no_flipped_bit_gives_wrong_bytes_or_a_wrong_size():
    data = bytes(range(14))
    stored = in_chunks(data[:8], 2) + in_chunks(data[8:], 2)
    for bit in range(8 * len(stored)):
        file = huffzip.open(io.BytesIO(flipped(stored, *divmod(bit, 8))))
        for position in 13, 7, 99, 3, 8, 13:
            try:
                reached, got = file.seek(position), file.read(1)
            except huffzip.HuffzipError:
                continue
            assert (reached, got) == (min(position, 14), data[position : position + 1])


@pytest.mark.parametrize("source", [io.BytesIO, Trickle])
def test_a_seek_past_a_cut_says_where_the_cut_is(source):
    stored = in_chunks(DATA[:50], 10)
    for size in range(len(stored)):
        file = huffzip.open(source(stored[:size]))
        for _ in range(2):
            with pytest.raises(huffzip.TruncatedError, match=rf"at byte {size}$"):
                file.seek(99)


def test_a_seek_names_the_damage_that_reading_would_meet():
    chunks = list(decoding.read_chunks(io.BytesIO(STORED)))
    file = huffzip.open(io.BytesIO(flipped(STORED, chunks[4][0].body_offset - 10)))  # its size
    with pytest.raises(huffzip.DamagedError, match="chunk 6,"):
        file.seek(20_000)
    assert (file.tell(), file.read(4000)) == (0, DATA[:4000])


@pytest.mark.parametrize("source", [io.BytesIO, Trickle])
@pytest.mark.parametrize("threads", [1, 3])
def test_a_damaged_body_can_be_passed(source, threads):
    chunks = list(decoding.read_chunks(io.BytesIO(STORED)))
    file = huffzip.open(source(flipped(STORED, chunks[9][0].body_offset + 50)), threads=threads)
    assert file.read(9000) == DATA[:9000]
    with pytest.raises(huffzip.DamagedError, match="chunk 10,"):
        file.read(1)
    assert (file.seek(10_000), file.read()) == (10_000, DATA[10_000:])


def test_reads_that_take_turns_among_a_few_places_decode_each_chunk_once(decoded):
    source = Metered(STORED)
    file = huffzip.open(source)
    for step in range(50):
        source.reads = 0
        for position in 2990, 20_100 + step, 38_100:  # the first touches two chunks
            assert (file.seek(position), file.read(20)) == (position, DATA[position:][:20])
    assert ([number for number, _ in decoded], source.reads) == ([3, 4, 21, 39], 0)


@pytest.mark.parametrize(("size", "model", "bound"), [(MIB, "bytes", 8), (8 * MIB, "bwt", 32)])
def test_the_chunks_that_are_kept_have_a_bound(monkeypatch, size, model, bound):
    file = huffzip.open(io.BytesIO(huffzip.compress(bytes(size), model=model) * 12))
    monkeypatch.setattr(decoding, "decode_chunk", lambda header, *_: bytes(header.size))
    tracemalloc.start()
    try:
        for number in reversed(range(12)):
            assert (file.seek(number * size), file.read(1)) == (number * size, b"\0")
        assert tracemalloc.get_traced_memory()[0] < (bound + 1) * MIB
    finally:
        tracemalloc.stop()
