"""Damaged input: one clear line, status 3, and nothing lost or left behind."""

import bz2
import gzip
import io
import lzma
import zipfile

import pytest
from support.commands import LONG, LONG_PACKED, PACKED, TEXT, contents, make, refused
from support.crafting import flipped
from support.data import MIB

import huffzip
from huffzip.format.records import FIRST_HEADER_SIZE
from huffzip.stream.decoding import read_chunks

_, SECOND, THIRD, FOURTH = (header for header, _ in read_chunks(io.BytesIO(LONG_PACKED)))
SECOND_PLACE = f"chunk 2, at byte {SECOND.offset:,}"
HEAD, TAIL = LONG_PACKED[: SECOND.offset], LONG_PACKED[FOURTH.offset :]
TWO, THREE = LONG_PACKED[SECOND.offset : THIRD.offset], LONG_PACKED[THIRD.offset : FOURTH.offset]
HIT = flipped(LONG_PACKED, SECOND.body_offset + 5000, bit=2)


def a_zip():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("a", TEXT)
    return buffer.getvalue()


# Those whose headers are enough to tell.
MISSHAPEN = {
    "empty.hz": (b"", "cut short"),
    "cut.hz": (LONG_PACKED[: THIRD.offset + 99], f"in chunk 3, at byte {THIRD.offset + 99:,}"),
    "cut-at-a-chunk.hz": (HEAD, "cut short"),
    "swapped.hz": (HEAD + THREE + TWO + TAIL, "chunk 2"),
    "dropped.hz": (HEAD + THREE + TAIL, "chunk 2"),
    "doubled.hz": (HEAD + TWO + TWO + THREE + TAIL, "chunk 3"),
    "boastful.hz": (PACKED[:5] + b"\xff" * 15, "impossible size"),
    "junk.hz": (PACKED + b"junk", f"junk after the last frame, at byte {len(PACKED):,}"),
    "newer.hz": (PACKED[:3] + b"\x7f" + PACKED[4:], "newer huffzip"),
    "gzip.hz": (gzip.compress(TEXT), "a gzip file"),
    "xz.hz": (lzma.compress(TEXT), "an xz file"),
    "bzip2.hz": (bz2.compress(TEXT), "a bzip2 file"),
    "zstd.hz": (b"\x28\xb5\x2f\xfd\x20\x00\x01\x00\x00", "a zstd file"),
    "zip.hz": (a_zip(), "a zip file"),
}
DAMAGED = {
    **MISSHAPEN,
    "flipped.hz": (HIT, "damaged in chunk 2"),
    "second-frame.hz": (PACKED + flipped(PACKED, 500, bit=2), "damaged in chunk 2"),
}


@pytest.mark.parametrize(
    ("arguments", "cases"),
    [(["decompress", "--rm"], DAMAGED), (["test"], DAMAGED), (["info"], MISSHAPEN)],
    ids=["decompress", "test", "info"],
)
def test_each_kind_of_damage_is_named(run, tmp_path, arguments, cases):
    files = {name: data for name, (data, _) in cases.items()}
    make(tmp_path, files)
    result = run(*arguments, *cases)
    assert (result.returncode, result.stdout) == (3, b"")
    for line, name in zip(result.stderr.decode().splitlines(), cases, strict=True):
        assert line.startswith(f"huffzip: {name}: ") and cases[name][1] in line
    assert contents(tmp_path) == files


def test_a_gzip_file_is_recognised_under_its_own_name(run, tmp_path):
    make(tmp_path, {"a.gz": gzip.compress(TEXT)})
    refused(run("decompress", "a.gz"), 3, "a.gz", "a gzip file")


def test_info_notices_a_cut_pipe(run):
    refused(run("info", input=LONG_PACKED[:-500]), 3, "stdin: cut short in chunk 4")


def test_a_pipe_gets_the_chunks_before_the_damage_and_no_more(run):
    result = run("decompress", input=HIT)
    refused(result, 3, "--salvage")
    assert result.stdout == LONG[:MIB]


def test_salvage_is_suggested_only_where_it_can_help(run, tmp_path):
    make(
        tmp_path, {"lone.hz": flipped(PACKED, 500, bit=2), "cut.hz": PACKED[:500], "early.hz": HEAD}
    )
    make(tmp_path, {"first.hz": flipped(LONG_PACKED, 5000, bit=2), "junk.hz": TEXT})
    make(tmp_path, {"header.hz": PACKED[:4] + b"\xf0" + LONG_PACKED[5:]})
    lines = run("test", "-T1", "-r", ".").stderr.decode().splitlines()
    hinted = {line.split(": ")[1].replace("\\", "/") for line in lines if "--salvage" in line}
    assert len(lines) == 6 and hinted == {"./early.hz", "./first.hz", "./header.hz"}


def test_the_way_out_of_an_unknown_model_works(run):
    hit = flipped(LONG_PACKED, SECOND.body_offset - FIRST_HEADER_SIZE, bit=7)
    refused(run("test", input=hit), 3, "newer huffzip", SECOND_PLACE, "decompress --salvage keeps")
    result = run("decompress", "--salvage", input=hit)
    assert (result.returncode, result.stdout) == (3, LONG[:MIB] + LONG[2 * MIB :])
    assert SECOND_PLACE.encode() in result.stderr and b"--salvage" not in result.stderr


def test_salvage_keeps_the_rest_and_its_source(run, tmp_path):
    make(tmp_path, {"a.hz": HIT})
    result = run("decompress", "--salvage", "--rm", "a.hz")
    assert result.returncode == 3
    assert b"lost bytes 1,048,576 to 2,097,151" in result.stderr
    assert contents(tmp_path) == {"a.hz": HIT, "a": LONG[:MIB] + LONG[2 * MIB :]}


def test_salvage_of_an_intact_pipe_succeeds(run):
    result = run("decompress", "--salvage", "-q", input=PACKED)
    assert (result.returncode, result.stdout, result.stderr) == (0, TEXT, b"")


def test_salvage_of_nothing_replaces_nothing(run, tmp_path):
    make(tmp_path, files := {"a.hz": flipped(PACKED, 500, bit=2), "a": b"old"})
    assert run("decompress", "--salvage", "-f", "a.hz").returncode == 3
    assert contents(tmp_path) == files


def test_a_range_needs_only_its_own_chunks(run, tmp_path):
    make(tmp_path, {"a.hz": HIT})
    assert run("decompress", "--range", "2M:", "a.hz").stdout == LONG[2 * MIB :]
    refused(run("decompress", "--range", "1M:", "a.hz", "-o", "out"), 3, "chunk 2")
    assert contents(tmp_path) == {"a.hz": HIT}


@pytest.mark.parametrize("mode", [[], ["--salvage"], ["--range", "1:"]], ids=" ".join)
def test_max_size_stops_a_bomb(run, tmp_path, mode):
    bomb = huffzip.compress(bytes(MIB)) * 10_000
    result = run("decompress", *mode, "--max-size", "3M", "-o", "out", input=bomb)
    refused(result, 1, "limit of 3,145,728 bytes")
    assert contents(tmp_path) == {}


def test_max_size_allows_exactly_that_much(run):
    assert run("decompress", "--max-size", len(TEXT), input=PACKED).stdout == TEXT
