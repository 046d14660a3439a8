"""Zeros from the last frame to the end of the file are padding, for every reader."""

import io
import os
import shutil
import subprocess
import tracemalloc
from pathlib import Path

import pytest
from support.crafting import frame_of
from support.files import Metered, Trickle

import huffzip
from huffzip.engines import find_engine
from huffzip.stream.decoding import read_chunks
from huffzip.stream.salvage import salvage

ORIGINAL = b"abcdef\0\0"
FILE = frame_of([b"abc", b"def"]) + huffzip.compress(b"\0\0")
SIZES = [1, 3, 4, 5, 512, 65_539, 65_540, 65_541, 200_000]


def from_the_end(data):
    with huffzip.open(io.BytesIO(data)) as file:
        assert file.seek(0, io.SEEK_END) == file.seek(0, io.SEEK_END) == len(ORIGINAL)
        assert file.read() == b""
        file.seek(-len(ORIGINAL), io.SEEK_END)
        return file.read()


def from_a_pipe(data):
    with huffzip.open(Trickle(data, step=1001)) as file:
        return file.read() + file.read()


def from_disk(data):
    Path("a.hz").write_bytes(data)
    return huffzip.decompress_file("a.hz", overwrite=True).read_bytes()


READERS = [huffzip.decompress, from_the_end, from_a_pipe, from_disk]


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("size", SIZES)
def test_zeros_up_to_the_end_are_padding(size):
    padded = FILE + bytes(size)
    assert [read(padded) for read in READERS] == [ORIGINAL] * len(READERS)
    assert list(salvage(io.BytesIO(padded), find_engine())) == [b"abc", b"def", b"\0\0"]
    info = huffzip.info(padded)
    assert (info.original_size, info.compressed_size, info.frames) == (8, len(padded), 2)


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("more", [b"\1", b"\1" + bytes(70_000), FILE], ids=len)
def test_zeros_before_anything_else_are_junk(size, more):
    data = FILE + bytes(size) + more
    for read in *READERS, huffzip.info:
        with pytest.raises(huffzip.DamagedError, match=rf"junk .* at byte {len(FILE)}\b"):
            read(data)
    items = salvage(io.BytesIO(data), find_engine())
    assert [item.offset for item in items if isinstance(item, huffzip.Loss)] == [len(FILE)]


@pytest.mark.parametrize("read", [*READERS, huffzip.info])
def test_zeros_stand_in_for_no_frame_and_no_end_marker(read):
    for size in 1, 4, 10_240:
        with pytest.raises(huffzip.DamagedError, match=r"not a \.hz file"):
            read(bytes(size))
        with pytest.raises(huffzip.DamagedError):
            read(FILE[:-4] + bytes(size))


def test_a_decompressor_leaves_the_padding_unused():
    decompressor = huffzip.Decompressor()
    assert decompressor.decompress(huffzip.compress(b"abc") + bytes(9)) == b"abc"
    assert decompressor.eof and decompressor.unused_data == bytes(9)


@pytest.mark.parametrize("read", [read_chunks, lambda file: salvage(file, find_engine())])
def test_much_padding_takes_few_reads_and_little_memory(read):
    file = Metered(FILE + bytes(64 << 20))
    tracemalloc.start()
    try:
        assert len(list(read(file))) == 3
        assert tracemalloc.get_traced_memory()[1] < 1 << 20
    finally:
        tracemalloc.stop()
    assert file.reads < 2000


def test_the_commands_take_padding(run):
    padded = FILE + bytes(10_240)
    for arguments in ["-d"], ["decompress", "--salvage"], ["decompress", "--range", "0:"]:
        result = run(*arguments, input=padded)
        assert (result.returncode, result.stdout) == (0, ORIGINAL)
    assert [run(name, input=padded).returncode for name in ("test", "info")] == [0, 0]


@pytest.mark.skipif(os.name != "posix" or not shutil.which("tar"), reason="needs tar and a FIFO")
def test_a_backup_that_tar_wrote_to_a_fifo(run, command):
    if b"GNU tar" not in subprocess.check_output(["tar", "--version"]):
        pytest.skip("needs GNU tar")
    Path("notes").write_bytes(ORIGINAL)
    os.mkfifo("fifo")
    with subprocess.Popen(["tar", "-I", command, "-cf", "fifo", "notes"]) as tar:
        backup = Path("fifo").read_bytes()
    assert tar.returncode == 0 and backup.endswith(bytes(512))
    Path("backup.hz").write_bytes(backup)
    assert run("test", "backup.hz").returncode == 0
    assert subprocess.check_output(["tar", "-I", command, "-xOf", "backup.hz"]) == ORIGINAL
