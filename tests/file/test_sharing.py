"""Threads, forks and the garbage collector lose nothing, and write nothing twice."""

import gc
import io
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from support.commands import PATIENCE
from support.data import MIB, sample
from support.files import in_chunks

import huffzip

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")

# Some are long enough to pass the buffers for short writes.
LINES = [
    [b"%d %d %b\n" % (thread, n, b"ab" * (300 if n % 100 else 40_000)) for n in range(1500)]
    for thread in range(4)
]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.hz"


def in_threads(work, items=range(4)):
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            return list(pool.map(work, items))
    finally:
        sys.setswitchinterval(interval)


def by_thread(data):
    """Sorting is stable, so each thread's lines stay in the order in which they were written."""
    return sorted(data.splitlines(keepends=True), key=lambda line: line[0])


@pytest.mark.parametrize("mode", ["wb", "wt"])
def test_threads_share_a_writer(path, mode):
    def write(lines):
        for number, line in enumerate(lines):
            file.write(line if mode == "wb" else line.decode())
            if number % 400 == 0:
                file.flush()

    with huffzip.open(path, mode, **{"newline": ""} if mode == "wt" else {}) as file:
        in_threads(write, LINES)
    written = by_thread(huffzip.decompress(path.read_bytes()))
    assert written == [line for lines in LINES for line in lines]


def test_threads_share_a_reader():
    lines = [b"%05d\n" % number for number in range(20_000)]
    file = huffzip.open(io.BytesIO(in_chunks(b"".join(lines), 1000)))
    reads = [file.readline, file.readline, lambda: file.read(6), lambda: file.read(6)]
    got = in_threads(lambda read: list(iter(read, b"")), reads)
    assert sorted(line for part in got for line in part) == lines


def test_threads_share_a_compressor():
    compressor, data = huffzip.Compressor(), sample(MIB // 3)
    outputs = in_threads(lambda _: compressor.compress(data), range(40))
    whole = huffzip.compress(data * 40)
    ordered = sorted(filter(None, outputs), key=whole.find)
    assert b"".join(ordered) + compressor.flush() == whole


def test_threads_share_a_decompressor():
    records = [b"%05d\n" % number for number in range(20_000)]
    decompressor = huffzip.Decompressor()
    decompressor.decompress(in_chunks(b"".join(records), 1000), 0)
    got = in_threads(lambda _: [decompressor.decompress(b"", 6) for _ in range(5000)])
    assert sorted(record for part in got for record in part) == records


def test_a_write_from_within_a_write_is_refused():
    class Interrupted(io.BytesIO):
        def write(self, data):
            if not self.tell():
                with pytest.raises(RuntimeError, match="reentrant"):
                    file.flush()  # as a signal handler might
            return super().write(data)

    target, data = Interrupted(), sample(MIB + 5)
    with huffzip.open(target, "wb") as file:
        file.write(data)
    assert huffzip.decompress(target.getvalue()) == data


def python(script, folder):
    """Run `script`, in which `child()` forks: it is true in the child, and false once that ends."""
    prelude = """
import atexit, gc, huffzip, io, os, sys, threading
def child():
    if process := os.fork():
        assert os.waitpid(process, 0)[1] == 0
    return not process
"""
    arguments = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", prelude + script]
    result = subprocess.run(arguments, capture_output=True, cwd=folder, timeout=PATIENCE)
    assert (result.returncode, result.stderr) == (0, b"")


# Each of these opens `file`, and has a `put` that writes a string to it.
WRITERS = {
    "binary": "file = huffzip.open(name, 'wb'); put = lambda text: file.write(text.encode())",
    "text": "file = huffzip.open(name, 'wt'); put = lambda text: file.write(text)",
    "buffered": "raw = open(name, 'wb'); file = huffzip.open(raw, 'wb')\n"
    "put = lambda text: file.write(text.encode())",
}


@needs_fork
@pytest.mark.parametrize("writer", WRITERS)
def test_a_child_that_has_not_written_leaves_the_file_to_its_parent(tmp_path, writer):
    script = f"""
name = "a.hz"
{WRITERS[writer]}
put("a" * 3_100_000), put("abc")
if child():
    sys.exit()
if child():
    file.flush()
    del file
    gc.collect()
    sys.exit()
if child():
    atexit.register(file.close)
    sys.exit()
with file:
    if child():
        sys.exit()
    put("def")
"""
    python(script, tmp_path)
    assert huffzip.decompress((tmp_path / "a.hz").read_bytes()) == b"a" * 3_100_000 + b"abcdef"


@needs_fork
@pytest.mark.parametrize("writer", ["binary", "text"])
def test_a_child_takes_over_by_writing_or_closing(tmp_path, writer):
    script = f"""
for name, ending in ("left.hz", "put('def')"), ("closed.hz", "file.close()"):
    {WRITERS[writer]}
    put("abc")
    if child():
        exec(ending)
        sys.exit()
    globals()[name] = file
os._exit(0)
"""
    python(script, tmp_path)
    assert huffzip.decompress((tmp_path / "left.hz").read_bytes()) == b"abcdef"
    assert huffzip.decompress((tmp_path / "closed.hz").read_bytes()) == b"abc"


@needs_fork
def test_each_process_reads_from_its_own_position(path):
    path.write_bytes(in_chunks(sample(200_000), 500))
    script = """
import random
data = huffzip.open("a.hz").read()
files = [huffzip.open(each) for each in ("a.hz", open("a.hz", "rb"), open("a.hz", "r+b"))]
process = os.fork()
for at in random.Random(process).sample(range(len(data)), 700):
    for file in files:
        assert (file.seek(at), file.read(600)) == (at, data[at : at + 600])
assert not process or os.waitpid(process, 0)[1] == 0
"""
    python(script, path.parent)


@needs_fork
def test_a_child_does_not_wait_for_a_thread_that_it_lacks(tmp_path):
    script = """
class Slow(io.BytesIO):
    def stall(self):
        if threading.current_thread().name == "stalling":
            inside.release(), go_on.wait()
    def read(self, size):
        return self.stall() or super().read(size)
    def write(self, data):
        return self.stall() or super().write(data)

inside, go_on, target = threading.Semaphore(0), threading.Event(), Slow()
reader, writer = huffzip.open(Slow(huffzip.compress(b"abc"))), huffzip.open(target, "wt")
for work in reader.read, lambda: writer.write("a" * 2_000_000):
    threading.Thread(target=work, name="stalling").start()
    inside.acquire()
if child():
    assert reader.read() == b"abc"
    try:
        writer.write("more"), writer.flush()
    except RuntimeError:
        os._exit(0)
    os._exit(1)
go_on.set()
writer.close()
assert huffzip.decompress(target.getvalue()) == b"a" * 2_000_000
"""
    python(script, tmp_path)


@pytest.mark.parametrize("aged", [False, True])
@pytest.mark.parametrize(
    "opener",
    [
        lambda path: huffzip.open(path, "wt"),
        lambda path: io.TextIOWrapper(huffzip.open(path, "wb")),
    ],
    ids=["text", "wrapped"],
)
def test_a_text_writer_in_a_cycle_loses_nothing(path, opener, aged):
    cycle = [opener(path)]
    cycle.append(cycle)
    if aged:  # a collection changes the order in which the next one finalizes
        gc.collect(1)
    cycle[0].write("pending")
    del cycle
    gc.collect()
    assert path.read_bytes() == huffzip.compress(b"pending")


def test_writers_left_open_at_exit_lose_nothing(tmp_path):
    script = """
binary = huffzip.open("wrapped.hz", "wb")
files = [huffzip.open("text.hz", "wt"), io.TextIOWrapper(binary)]
for file in files:
    file.write("pending")
"""
    python(script, tmp_path)
    for name in "text.hz", "wrapped.hz":
        assert huffzip.decompress((tmp_path / name).read_bytes()) == b"pending"
