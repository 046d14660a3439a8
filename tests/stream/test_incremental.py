"""`Compressor` and `Decompressor` keep the contracts of their `lzma` namesakes."""

import array
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.crafting import flipped
from support.data import MIB, sample
from support.files import in_chunks

import huffzip
from huffzip import Compressor, Decompressor

DATA = sample(3000)
STORED = in_chunks(DATA, 1000)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("size", [0, 1, 2 * MIB + 1])
def test_compressor_writes_the_bytes_of_compress(size, threads):
    data, compressor = sample(size), Compressor(scheme="shannon", threads=threads)
    pieces = [compressor.compress(data[at : at + 700_001]) for at in range(0, size, 700_001)]
    assert b"".join(pieces) + compressor.flush() == huffzip.compress(data, scheme="shannon")


def test_a_block_flush_makes_all_so_far_decodable():
    compressor, decompressor = Compressor(), Decompressor()
    for piece in b"", DATA, b"", array.array("I", [1, 2]):
        stored = compressor.compress(piece) + compressor.flush(Compressor.FLUSH_BLOCK)
        assert decompressor.decompress(stored) == bytes(piece)
        assert (decompressor.eof, decompressor.needs_input) == (False, True)
    assert decompressor.decompress(compressor.flush(Compressor.FLUSH_FRAME)) == b""
    assert decompressor.eof


def test_a_finished_object_refuses_more():
    compressor, decompressor = Compressor(), Decompressor()
    decompressor.decompress(compressor.flush())
    for call in compressor.flush, lambda: compressor.compress(b""):
        with pytest.raises(ValueError, match="flushed"):
            call()
    with pytest.raises(EOFError):
        decompressor.decompress(b"")


def test_a_bad_argument_does_no_harm():
    compressor, decompressor = Compressor(), Decompressor()
    with pytest.raises(TypeError):
        compressor.compress("text")
    with pytest.raises(huffzip.UsageError):
        compressor.flush(0)
    for arguments in ("text",), (STORED, 1.5):
        with pytest.raises(TypeError):
            decompressor.decompress(*arguments)
    assert decompressor.decompress(compressor.compress(DATA) + compressor.flush()) == DATA


def test_a_compressor_that_lost_output_refuses_more(monkeypatch):
    def exhausted(*arguments):
        raise MemoryError

    compressor = Compressor()
    with monkeypatch.context() as patch, pytest.raises(MemoryError):
        patch.setattr("huffzip.stream.encoding.encode_span", exhausted)
        compressor.compress(bytes(MIB))
    with pytest.raises(ValueError, match="earlier failure"):
        compressor.flush()


@given(st.integers(1, 2500), st.just(-1) | st.integers(1, 3500), st.binary(max_size=50))
def test_any_pieces_and_any_limit(step, limit, after):
    stored, decompressor, output, taken = STORED + after, Decompressor(), b"", 0
    while not decompressor.eof:
        assert decompressor.unused_data == b""
        piece = stored[taken : taken + step] if decompressor.needs_input else b""
        taken += len(piece)
        got = decompressor.decompress(piece, max_length=limit)
        assert piece or got
        assert limit < 0 or len(got) <= limit
        output += got
    assert (output, decompressor.needs_input) == (DATA, False)
    assert decompressor.unused_data + stored[taken:] == after


def test_a_limit_of_zero_keeps_a_copy_of_the_input():
    decompressor, buffer = Decompressor(), bytearray(STORED * 2)
    assert (decompressor.decompress(buffer, 0), decompressor.needs_input) == (b"", False)
    buffer.clear()
    assert decompressor.decompress(b"tail", len(DATA)) == DATA
    assert (decompressor.eof, decompressor.unused_data) == (True, STORED + b"tail")


def test_a_cut_frame_never_ends_and_gives_only_checked_chunks():
    decompressor = Decompressor()
    pieces = [decompressor.decompress(bytes([byte])) for byte in STORED[:-1]]
    assert [len(piece) for piece in pieces if piece] == [1000, 1000, 1000]
    assert (decompressor.eof, decompressor.needs_input) == (False, True)


@pytest.mark.parametrize("byte", [0, 3, 12, 100, len(STORED) - 1])
def test_an_error_stays(byte):
    decompressor = Decompressor()
    for data in flipped(STORED, byte), b"", STORED:
        with pytest.raises(huffzip.HuffzipError):
            decompressor.decompress(data)
        assert not decompressor.eof


def test_a_bomb_takes_flat_memory():
    compressor, decompressor = Compressor(), Decompressor()
    bomb = b"".join(compressor.compress(bytes(MIB)) for _ in range(50)) + compressor.flush()
    tracemalloc.start()
    try:
        size = len(decompressor.decompress(bomb, 100_000))
        while not decompressor.eof:
            size += len(decompressor.decompress(b"", 100_000))
        assert (size, tracemalloc.get_traced_memory()[1] < 8 * MIB) == (50 * MIB, True)
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("cut", [0, 1])
def test_an_idle_decompressor_keeps_next_to_nothing(cut):
    stored = huffzip.compress(sample(MIB))
    tracemalloc.start()
    try:
        decompressor = Decompressor()
        assert len(decompressor.decompress(stored[: len(stored) - cut])) == MIB
        assert tracemalloc.get_traced_memory()[0] < 20_000
    finally:
        tracemalloc.stop()
