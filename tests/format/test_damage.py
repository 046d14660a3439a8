"""Damaged and hostile files: always an error, and never wrong bytes."""

import bz2
import gzip
import io
import lzma
import random
import re
import struct
import tracemalloc
import zipfile

import pytest
from support.columns import body_of, constant, decimal, digits, split, table
from support.crafting import flipped, flips, forge, frame_of, records_of
from support.engines import NUMBERS, PYTHON, encoded

import huffzip
from huffzip.format.records import FIRST_HEADER_SIZE, FRAME_START, LARGEST_CHUNK, Frame
from huffzip.stream.decoding import decodings, read_chunks
from huffzip.stream.pipeline import run_in_order

TEXT = b"she sells sea shells on the sea shore, " * 2
FLOATS = b"x" + struct.pack("<150f", *(1 + number / 4 for number in range(150)))
WORDS = b"".join(random.Random(0).choices([b"ab", b"cd", b"efg"], k=60))
RAMP = struct.pack("<300H", *range(9, 9000, 30))
ENTRIES = decimal(digits([[0, 1, 3]], base=499, step=500), constant(0, 3), exponent=2)
PRICES = split([0, 0, 1] * 4, table(ENTRIES, digits([[2, 0, 1, 1] * 2])), constant(-1, 4))
ROWS = b"".join(b"at 09:%02d, %b\n" % (n, b"on" if n % 3 else b"off") for n in range(40))

SMALL_FILES = {
    "empty": huffzip.compress(b""),
    "raw": huffzip.compress(bytes(range(20))),
    "run": huffzip.compress(b"a" * 50),
    "coded": huffzip.compress(TEXT),
    "incomplete": huffzip.compress(TEXT, scheme="shannon"),
    "blocks": forge(b"\x09\x00a\x05b", b"a" * 1024 + b"b"),
    "planes": huffzip.compress(FLOATS, model="planes"),
    "bwt": huffzip.compress(WORDS, model="bwt"),
    "lz": huffzip.compress(TEXT + b"!" * 300 + WORDS[:9] + TEXT, model="lz"),
    "numbers": forge(encoded(PYTHON, RAMP, NUMBERS, stride=2, fields=b"\x09")[1], RAMP, model=4),
    "fields": forge(*body_of([7], [PRICES], lead=b"abc"), model=5),
    "columns": huffzip.compress(ROWS, model="columns"),
    "chunks": frame_of([b"abc", b"d" * 200, b"ef"]),
}


def streamed(data, engine, threads=1, max_size=None):
    return run_in_order(decodings(read_chunks(io.BytesIO(data)), engine, max_size), threads)


def test_the_small_files_use_their_models():
    names = "coded", "planes", "bwt", "lz", "numbers", "fields", "columns"
    assert [SMALL_FILES[name][4] >> 4 for name in names] == [*range(7)]
    assert all(huffzip.decompress(SMALL_FILES[name]) for name in names)
    assert huffzip.decompress(SMALL_FILES["blocks"]) == b"a" * 1024 + b"b"


@pytest.mark.parametrize("name", SMALL_FILES)
def test_every_flipped_bit_is_reported(engine, name):
    for damaged in flips(SMALL_FILES[name]):
        with pytest.raises((huffzip.DamagedError, huffzip.NewerFormatError)):
            huffzip.decompress(damaged)


@pytest.mark.parametrize("name", SMALL_FILES)
def test_every_cut_is_reported(engine, name):
    data = SMALL_FILES[name]
    for cut in [data[:size] for size in range(len(data))] + [data + data[:3], data + data[:-1]]:
        with pytest.raises(huffzip.TruncatedError, match="cut short"):
            huffzip.decompress(cut)
        with pytest.raises(EOFError, match="cut short"):
            list(streamed(cut, engine))


@pytest.mark.parametrize("order", ["102", "021", "12", "02", "01", "", "0012", "0112", "0122"])
def test_chunks_out_of_order(order):
    start, *chunks, end = records_of(frame_of([b"abc", b"def", b"ghi"]))
    with pytest.raises(huffzip.DamagedError):
        huffzip.decompress(b"".join([start, *(chunks[int(digit)] for digit in order), end]))


@pytest.mark.parametrize("number", [1, 2, 3])
def test_a_chunk_from_another_file_of_the_same_shape(number):
    ours = records_of(frame_of([b"abc", b"def", b"ghi"]))
    ours[number] = records_of(frame_of([b"ABC", b"DEF", b"GHI"]))[number]
    with pytest.raises(huffzip.DamagedError, match="not the chunk that belongs here"):
        huffzip.decompress(b"".join(ours))


def test_files_joined_end_to_end():
    first, second = huffzip.compress(b"first"), huffzip.compress(TEXT)
    assert huffzip.decompress(first + second) == b"first" + TEXT
    for damaged in flips(first + second, len(first)):
        with pytest.raises(huffzip.HuffzipError):
            huffzip.decompress(damaged)


@pytest.mark.parametrize("junk", [b"\0\1", b"\n", bytes(512) + b"\n"])
def test_junk_after_the_last_frame(junk):
    data = huffzip.compress(TEXT)
    with pytest.raises(huffzip.DamagedError, match=f"junk .* at byte {len(data)}$"):
        huffzip.decompress(data + junk)


def test_an_unknown_number_may_be_damage_and_has_a_place_and_a_way_out():
    data = frame_of([b"abc", b"def"])
    _, second = (header for header, _ in read_chunks(io.BytesIO(data)))
    kinds, place = second.body_offset - FIRST_HEADER_SIZE, f"chunk 2, at byte {second.offset}"
    for damaged, words in (
        (flipped(data, kinds, 7), f"(unknown model 8), or damaged in {place} ("),
        (flipped(data, kinds, 3), f"(unknown scheme 8), or damaged in {place} ("),
        (data + flipped(data, 3, 1), f"(format version 3), or damaged at byte {len(data)} ("),
    ):
        with pytest.raises(huffzip.NewerFormatError, match=re.escape(words) + ".*salvage keeps"):
            huffzip.decompress(damaged)


def test_other_formats_are_named():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("name", TEXT)
    files = {
        "gzip": gzip.compress(TEXT),
        "bzip2": bz2.compress(TEXT),
        "xz": lzma.compress(TEXT),
        "zip": archive.getvalue(),
        "zstd": bytes.fromhex("28b52ffd240001000099e9d851"),
    }
    for name, data in files.items():
        with pytest.raises(huffzip.DamagedError, match=f"it is an? {name} file"):
            huffzip.decompress(data)


@pytest.mark.parametrize("threads", [1, 2])
def test_all_before_the_damage_comes_out_and_nothing_of_it(engine, threads):
    data = frame_of([b"abc", b"def", b"ghi", b"jkl"])
    for damaged in data.replace(b"ghi", b"ghI"), data[: data.index(b"ghi")]:
        output = []
        with pytest.raises(huffzip.DamagedError, match="chunk 3"):
            output.extend(streamed(damaged, engine, threads=threads))
        assert output == [b"abc", b"def"]


def peak_memory(function):
    tracemalloc.start()
    try:
        function()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_false_claims_allocate_little():
    frame, claims = Frame(), [FRAME_START]
    for _ in range(10_000):  # 80 GB
        claims += [frame.add_chunk(0, 0, LARGEST_CHUNK, 2, 0), b"\x05a"]

    def refuse():
        for data in b"".join(claims) + frame.end_marker(), FRAME_START + b"\0" + b"\xff" * 15:
            with pytest.raises(huffzip.DamagedError):
                huffzip.decompress(data)

    assert peak_memory(refuse) < 4 * LARGEST_CHUNK


def test_an_honest_bomb_streams_in_flat_memory_and_can_be_stopped(engine):
    bomb = forge(b"\x05\0", bytes(LARGEST_CHUNK)) * 20
    sizes = []
    assert peak_memory(lambda: sizes.extend(map(len, streamed(bomb, engine)))) < 5 * LARGEST_CHUNK
    assert sum(sizes) == 20 * LARGEST_CHUNK
    with pytest.raises(huffzip.SizeLimitError):
        huffzip.decompress(bomb * 1000, max_size=sum(sizes))
    with pytest.raises(huffzip.SizeLimitError):
        list(streamed(bomb, engine, max_size=LARGEST_CHUNK))


def test_the_size_limit_is_exact():
    data = huffzip.compress(TEXT)
    assert huffzip.decompress(data, max_size=len(TEXT)) == TEXT
    with pytest.raises(huffzip.SizeLimitError):
        huffzip.decompress(data, max_size=len(TEXT) - 1)
    with pytest.raises(huffzip.UsageError):
        huffzip.decompress(data, max_size=-1)


def test_a_file_that_expands_greatly_is_still_whole():
    assert huffzip.decompress(huffzip.compress(bytes(10 << 20)), threads=2) == bytes(10 << 20)
