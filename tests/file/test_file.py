"""`huffzip.open` keeps the contracts of `gzip.open` and `lzma.open`."""

import array
import csv
import errno
import gc
import gzip
import io
import os
import pickle
import subprocess
import sys
import tarfile
import threading
import tracemalloc
import zlib
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from support.crafting import flipped
from support.data import MIB, sample
from support.files import Metered, Trickle, in_chunks

import huffzip
from huffzip.stream.encoding import Encoder

DATA = sample(5000)
STORED = in_chunks(DATA, 700)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "data.hz"


def test_import_is_light():
    heavy = {"typer", "rich", "numpy", "bitarray", "concurrent", "fsspec", "numcodecs", "zarr"}
    code = f"import huffzip, sys; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("spell", [str, os.fsencode, lambda path: path])
def test_paths(path, spell):
    with huffzip.open(spell(path), "w") as file:
        assert isinstance(file, io.BufferedIOBase)
        assert (file.write(DATA), file.tell(), file.mode) == (5000, 5000, "wb")
        assert (file.readable(), file.writable(), file.seekable()) == (False, True, False)
    with huffzip.open(spell(path)) as file:
        assert (file.read(), file.mode, file.name) == (DATA, "rb", os.fspath(spell(path)))
        assert (file.readable(), file.writable(), file.seekable()) == (True, False, True)
        descriptor = file.fileno()
        assert os.path.samestat(os.fstat(descriptor), path.stat())
    with pytest.raises(OSError):
        os.fstat(descriptor)


@pytest.mark.parametrize("threads", [1, 3])
def test_writes_the_bytes_of_compress_whatever_the_pieces(threads):
    data, target, buffer = sample(3 * MIB + 5), io.BytesIO(), bytearray()
    with huffzip.open(target, "wb", scheme="fano", model="bytes", threads=threads) as file:
        for start, end in (0, MIB), (MIB, MIB + 1), (MIB + 1, None):
            buffer[:] = data[start:end]  # the caller may reuse its buffer at once
            file.write(buffer)
    assert target.getvalue() == huffzip.compress(data, scheme="fano", model="bytes")


def test_exclusive_append_and_empty(path):
    huffzip.open(path, "xb").close()
    assert huffzip.decompress(path.read_bytes()) == b""
    for mode in "x", "xt":
        with pytest.raises(FileExistsError):
            huffzip.open(path, mode)
    with huffzip.open(path, "ab") as file:
        file.write(b"one\n")
    with huffzip.open(path, "at", encoding="ascii", newline="") as file:
        file.write("two\n")
    with huffzip.open(path) as file:
        assert list(file) == [b"one\n", b"two\n"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-8-sig", "ascii"])
@pytest.mark.parametrize("newline", [None, "", "\r\n"])
def test_text_is_as_in_gzip(tmp_path, encoding, newline):
    options = {"encoding": encoding, "newline": newline, "errors": "replace"}

    def use(module):
        path = tmp_path / module.__name__
        with module.open(path, "wt", **options) as file:
            file.write("één\ntwee\r\ndrie\rvier")
            written = file.tell()
        with module.open(path, "rt", **options) as file:
            first, mark, rest = file.readline(), file.tell(), list(file)
            file.seek(mark)
            return written, first, rest, file.read(), module.decompress(path.read_bytes())

    assert use(huffzip) == use(gzip)


@pytest.mark.parametrize(
    ("mode", "options", "error"),
    [
        *((mode, {}, ValueError) for mode in ("", "rw", "w+", "wbt", "t", None)),
        ("wb", {"encoding": "utf-8"}, ValueError),
        ("wb", {"newline": ""}, ValueError),
        ("wb", {"scheme": "morse"}, huffzip.UsageError),
        ("wt", {"model": "lz77"}, huffzip.UsageError),
        ("wb", {"threads": -1}, huffzip.UsageError),
        ("wt", {"encoding": "no-such"}, LookupError),
        ("wt", {"newline": "x"}, ValueError),
    ],
)
def test_a_bad_argument_leaves_the_file_alone(path, mode, options, error):
    path.write_bytes(STORED)
    with pytest.raises(error):
        huffzip.open(path, mode, **options)
    assert path.read_bytes() == STORED


@pytest.mark.parametrize("mode", ["rb", "wb"])
@pytest.mark.parametrize("file", [1, None, io.StringIO()])
def test_only_paths_and_binary_files(file, mode):
    with pytest.raises(TypeError):
        huffzip.open(file, mode)


def test_a_file_object_is_used_from_its_position_and_left_open():
    stored = io.BytesIO()
    stored.write(b"preamble")
    with huffzip.open(stored, "wb") as file:
        file.write(DATA)
    stored.seek(8)
    with huffzip.open(stored) as file:
        assert (file.read(), file.seek(0), file.read()) == (DATA, 0, DATA)
        assert not hasattr(file, "name")
        with pytest.raises(io.UnsupportedOperation):
            file.fileno()
    assert stored.getvalue() == b"preamble" + huffzip.compress(DATA)


def test_a_source_with_short_reads_and_no_seek():
    with huffzip.open(Trickle(STORED * 2), "rt", encoding="ascii") as file:
        assert not file.seekable()
        assert file.read() == DATA.decode() * 2


def test_peek_read1_and_readinto():
    file = huffzip.open(io.BytesIO(STORED))
    assert (file.read1(0), file.read(0), file.readinto(bytearray())) == (b"", b"", 0)
    assert (file.peek(), file.tell()) == (DATA[:700], 0)
    assert (file.read1(3), file.read1()) == (DATA[:3], DATA[3:700])
    numbers = array.array("I", [0] * 500)
    assert (file.readinto(numbers), numbers.tobytes()) == (2000, DATA[700:2700])
    assert file.readinto1(numbers) == 100
    for unfit in b"read-only", memoryview(bytearray(8))[::2]:
        with pytest.raises(TypeError):
            file.readinto(unfit)
    assert (file.read(None), file.peek(), file.read1()) == (DATA[2800:], b"", b"")


@pytest.mark.parametrize("mode", ["rb", "wb"])
def test_wrong_direction_and_closed(mode):
    file = huffzip.open(io.BytesIO(STORED), mode)
    reads = [file.read, file.read1, file.peek, file.readline, lambda: file.seek(-1)]
    writes = [lambda: file.write(b"x")]
    for call in writes if mode == "rb" else reads:
        with pytest.raises(io.UnsupportedOperation):
            call()
    file.close()
    file.close()
    for call in *reads, *writes, file.tell, file.flush, file.fileno, file.seekable, file.writable:
        with pytest.raises(ValueError, match="closed file"):
            call()


def test_any_buffer_is_written_and_a_str_is_not():
    grid = np.arange(24, dtype="f4").reshape(4, 6)
    buffers = [grid, grid[:, ::2], grid.T, grid[:0], array.array("q", [1, 2]), bytearray(b"ab")]
    target = io.BytesIO()
    with huffzip.open(target, "wb") as file:
        with pytest.raises(TypeError):
            file.write("text")
        assert [file.write(buffer) for buffer in buffers] == [96, 48, 96, 0, 16, 2]
    assert huffzip.decompress(target.getvalue()) == b"".join(map(bytes, map(memoryview, buffers)))


@pytest.mark.parametrize("threads", [1, 2])
def test_flush_makes_all_so_far_decodable(path, threads):
    data = sample(2 * MIB + 10)
    with huffzip.open(path, "wb", threads=threads) as file, huffzip.open(path) as reader:
        for piece in data, b"more":
            file.write(piece)
            file.flush()
            assert reader.read(len(piece)) == piece
            with pytest.raises(huffzip.TruncatedError):
                reader.read(1)


def test_flushed_bytes_are_read_from_a_live_pipe():
    read_end, write_end = os.pipe()
    with open(read_end, "rb") as source, open(write_end, "wb") as target:
        reader = huffzip.open(source)
        with huffzip.open(target, "wb") as writer:
            for line in b"a\n", b"bc\n", b"def\n", b"ghij\n":
                writer.write(line)
                writer.flush()
                assert reader.readline() == line


def test_single_bytes_cost_no_more_work_than_one_call():
    data, target = sample(30_000), Metered()
    with huffzip.open(target, "wb") as file:
        file.writelines(data[at : at + 1] for at in range(len(data)))
    assert target.getvalue() == huffzip.compress(data)
    target.seek(0)
    file = huffzip.open(target)
    assert b"".join(iter(lambda: file.read(1), b"")) == data
    assert (target.given, target.reads < 10) == (len(target.getvalue()), True)


def test_a_bomb_is_read_in_flat_memory():
    file = huffzip.open(io.BytesIO(huffzip.compress(bytes(MIB)) * 100), threads=2)
    tracemalloc.start()
    try:
        assert sum(map(len, iter(lambda: file.read(300_000), b""))) == 100 * MIB
        assert tracemalloc.get_traced_memory()[1] < 20 * MIB
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("source", [io.BytesIO, Trickle])
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    ("stored", "good", "message"),
    [
        (b"", 0, "cut short"),
        (STORED[:-1], 5000, "cut short in the end marker"),
        (STORED[:-20], 4900, "cut short in chunk 8"),
        (STORED + b"junk", 5000, "junk after"),
        (flipped(STORED, len(STORED) - 20), 4900, "damaged in chunk 8"),
        (STORED + flipped(STORED, 100), 5000, "damaged in chunk 9"),
        (gzip.compress(DATA), 0, "gzip"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_error_stays_and_consumes_nothing(source, threads, stored, good, message):
    file = huffzip.open(source(stored), threads=threads)
    for call in file.read, file.read, lambda: file.readinto(bytearray(9000)):
        with pytest.raises(huffzip.DamagedError, match=message) as caught:
            call()
        assert isinstance(caught.value, EOFError) == message.startswith("cut short")
    assert (file.tell(), file.read(good)) == (0, DATA[:good])
    for call in file.read, file.read1, file.peek, file.readline:
        with pytest.raises(huffzip.DamagedError, match=message):
            call()


@pytest.mark.parametrize("failing_read", range(1, 12))
def test_a_read_can_be_tried_again_after_an_io_error(failing_read):
    class Flaky(Metered):
        def read(self, size):
            data = super().read(size)
            if self.reads == failing_read:
                raise TimeoutError
            return data

    file = huffzip.open(Flaky(STORED))
    with pytest.raises(TimeoutError):
        file.read()
    assert file.read() == DATA


class Narrow(io.RawIOBase):
    """Takes five bytes at a time, and has one mishap when it holds `trouble_at`."""

    def __init__(self, trouble_at=None, trouble=None):
        self.data, self._trouble_at, self._trouble = b"", trouble_at, trouble

    def write(self, data):
        if self._trouble and len(self.data) >= self._trouble_at:
            trouble, self._trouble = self._trouble, None
            return trouble()
        self.data += data[:5]
        return len(data[:5])


def disk_full():
    raise OSError(errno.ENOSPC, "No space left on device")


def test_short_writes_and_uncounted_writes_lose_nothing():
    class Collector(list):
        write = list.append

    narrow, collector = Narrow(), Collector()
    for target in narrow, collector:
        with huffzip.open(target, "wb") as file:
            file.write(DATA)
    assert narrow.data == b"".join(collector) == huffzip.compress(DATA)
    assert {type(piece) for piece in collector} == {bytes}


@pytest.mark.parametrize("trouble", [disk_full, lambda: None, lambda: 0])
def test_a_failed_write_stays_failed(trouble):
    target = Narrow(100, trouble)
    file = huffzip.open(target, "wb")
    file.write(DATA)
    for call in file.flush, lambda: file.write(b"x"), file.close:
        with pytest.raises(OSError):
            call()
    assert file.closed
    with pytest.raises(huffzip.TruncatedError):
        huffzip.decompress(target.data)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_failure_at_close_is_raised():
    file = huffzip.open("/dev/full", "wb")
    with pytest.raises(OSError, match="No space"):
        file.close()
    assert file.closed


def test_a_collected_writer_ends_its_frame(path):
    file = huffzip.open(path, "wb")
    file.write(DATA)
    file.cycle = file
    del file
    gc.collect()
    assert huffzip.decompress(path.read_bytes()) == DATA


@pytest.mark.parametrize("mode", ["wb", "wt"])
def test_a_writer_that_is_collected_keeps_the_chunks_that_its_threads_have(path, mode):
    text = "abc" * 2_000_000
    file = huffzip.open(path, mode, threads=2)
    file.write(text if mode == "wt" else text.encode())
    cycle = [file]
    cycle.append(cycle)
    del file, cycle
    gc.collect()
    assert zlib.crc32(huffzip.decompress(path.read_bytes())) == zlib.crc32(text.encode())


@pytest.mark.parametrize("threads", [1, 2])
def test_a_writer_left_open_at_exit_ends_its_frame(path, threads):
    code = f"""import huffzip, sys
file = huffzip.open(sys.argv[1], "wb", threads={threads})
file.write(b"abc" * 1_000_000)"""
    subprocess.run([sys.executable, "-c", code, path], check=True)
    assert huffzip.decompress(path.read_bytes()) == b"abc" * 1_000_000


@pytest.mark.parametrize("threads", [1, 2])
def test_a_buffer_changed_by_another_thread_corrupts_no_memory(threads):
    fillings = sample(2 * MIB), bytes(range(256)) * 4096, b"a" * (2 * MIB)
    buffer, done = bytearray(fillings[0]), threading.Event()

    def meddle():
        while not done.wait(0.0002):
            for filling in fillings:
                with suppress(BufferError):
                    buffer[:] = filling

    meddler = threading.Thread(target=meddle)
    meddler.start()
    try:
        for _ in range(5):
            file = huffzip.open(io.BytesIO(), "wb", threads=threads)
            with suppress(huffzip.HuffzipError, ValueError, RuntimeError), file:
                file.write(buffer)
    finally:
        done.set()
        meddler.join()
    assert huffzip.decompress(huffzip.compress(buffer)) == buffer


@pytest.mark.parametrize("mode", ["r:", "r|"])
def test_tarfile(path, mode):
    with huffzip.open(path, "wb") as file, tarfile.open(fileobj=file, mode="w") as archive:
        for name in "a", "b":
            member = tarfile.TarInfo(name)
            member.size = len(DATA)
            archive.addfile(member, io.BytesIO(DATA))
    with huffzip.open(path) as file, tarfile.open(fileobj=file, mode=mode) as archive:
        members = {member.name: archive.extractfile(member).read() for member in archive}
    assert members == {"a": DATA, "b": DATA}


def test_csv_and_pandas(path):
    rows = [["name", "note"], ["Zoë", "two\r\nlines"], ["Ann", "a, b"]]
    with huffzip.open(path, "wt", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    with huffzip.open(path, "rt", encoding="utf-8", newline="") as file:
        assert list(csv.reader(file)) == rows
    with huffzip.open(path) as file:
        table = pd.read_csv(file)
    assert table.values.tolist() == rows[1:]
    with huffzip.open(path, "wb") as file:
        table.to_csv(file, index=False)
    with huffzip.open(path, "rt", encoding="utf-8", newline="") as file:
        assert pd.read_csv(file).equals(table)


def test_pickle_and_numpy(path):
    grid = np.random.default_rng(0).normal(size=(500, 300))
    with huffzip.open(path, "wb") as file:
        pickle.dump({"grid": grid.T}, file, protocol=5)
        np.save(file, grid)
        pickle.dump("last", file, protocol=0)
    with huffzip.open(path) as file:
        assert np.array_equal(pickle.load(file)["grid"], grid.T)
        assert np.array_equal(np.load(file), grid)
        assert pickle.load(file) == "last"


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("source", [io.BytesIO, Trickle])
def test_max_size_stops_every_read_that_would_pass_it(source, threads):
    data = sample(1000)
    stored = in_chunks(data, 100)
    assert huffzip.open(source(stored), max_size=1000, threads=threads).read() == data
    with huffzip.open(source(stored), max_size=599, threads=threads) as file:
        for _ in range(2):
            with pytest.raises(huffzip.SizeLimitError):
                file.read()
        assert file.read(500) == data[:500]
        file.seek(700)
        with pytest.raises(huffzip.SizeLimitError):
            file.read(1)
    with pytest.raises(huffzip.SizeLimitError):
        list(huffzip.open(source(stored * 2), "rt", encoding="ascii", max_size=1999))


@pytest.mark.parametrize(("mode", "max_size"), [("rb", -1), ("wb", 5), ("at", 5)])
def test_max_size_is_for_reading_and_is_not_negative(tmp_path, mode, max_size):
    with pytest.raises(huffzip.UsageError, match="max_size"):
        huffzip.open(tmp_path / "a.hz", mode, max_size=max_size)
    assert not (tmp_path / "a.hz").exists()


@pytest.mark.parametrize("encoding", ["utf-16", "utf-32", "utf-8-sig"])
@pytest.mark.parametrize("texts", [["één", "twee", "drie"], [None, None, "één", None, "twee"]])
@pytest.mark.parametrize("by_path", [True, False])
def test_appended_text_has_one_byte_order_mark(path, encoding, texts, by_path):
    for text in texts:
        with (
            open(path, "ab") as target,
            huffzip.open(path if by_path else target, "at", encoding=encoding) as file,
        ):
            if text:
                file.seek(file.tell())
                file.write(text)
    assert huffzip.decompress(path.read_bytes()) == "".join(filter(None, texts)).encode(encoding)


def test_a_writer_seeks_forward_over_zeros():
    with huffzip.open(target := io.BytesIO(), "wb") as file:
        file.write(b"ab")
        assert (file.seek(file.tell()), file.seek(0, io.SEEK_END)) == (2, 2)
        assert (file.seek(5), file.seek(2 * MIB, io.SEEK_CUR)) == (5, 2 * MIB + 5)
        with pytest.raises(io.UnsupportedOperation):
            file.seek(0)
        file.write(b"cd")
    assert target.getvalue() == huffzip.compress(b"ab" + bytes(2 * MIB + 3) + b"cd")


def test_zipfile_does_not_take_a_writer_for_one_that_can_go_back(path):
    with huffzip.open(path, "wb") as file:
        np.savez(file, numbers=np.arange(9))
    with huffzip.open(path) as file:
        assert np.load(file)["numbers"].tolist() == list(range(9))


@pytest.mark.parametrize(("mode", "line"), [("wb", b"a line\n"), ("wt", "a line\n")])
def test_short_writes_reach_the_encoder_in_batches(monkeypatch, mode, line):
    calls, write = [], Encoder.write
    monkeypatch.setattr(Encoder, "write", lambda *both: calls.append(1) or write(*both))
    with huffzip.open(io.BytesIO(), mode) as file:
        file.writelines([line] * 50_000)
    assert len(calls) < 20


def test_the_file_under_a_reader_shows_its_progress(path):
    path.write_bytes(b"preamble" + STORED)
    with open(path, "rb") as source:
        source.read(8)
        assert (huffzip.open(source).read(), source.tell()) == (DATA, 8 + len(STORED))


def test_a_source_is_not_bypassed_by_its_descriptor(path):
    path.write_bytes(gzip.compress(STORED))
    with gzip.open(path) as source:
        assert huffzip.open(source).read() == DATA
