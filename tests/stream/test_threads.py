"""Threads: how many, doing without them, forks, and a Python that is exiting."""

import os
import subprocess
import sys
import threading

import pytest
from support.commands import LONG, LONG_PACKED, PATIENCE
from support.engines import needs_native

import huffzip
from huffzip.models.choice import CHOICES
from huffzip.stream import limits, threads


@pytest.fixture
def container(tmp_path, monkeypatch):
    """A machine of 64 cores, in which this process belongs to some control groups."""

    def enter(membership, files):
        for name, text in {"membership": membership, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)

    monkeypatch.setattr(limits, "_CGROUPS", str(tmp_path))
    monkeypatch.setattr(limits, "_MEMBERSHIP", str(tmp_path / "membership"))
    monkeypatch.setattr(threads, "cpu_quotas", limits.cpu_quotas.__wrapped__)
    monkeypatch.setattr(limits, "memory_quotas", limits.memory_quotas.__wrapped__)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    for name in "HUFFZIP_THREADS", "PYTHON_CPU_COUNT":
        monkeypatch.delenv(name, raising=False)
    return enter


@pytest.mark.parametrize(
    ("membership", "files", "count"),
    [
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/pod/app", {"pod/cpu.max": "50000 100000", "pod/app/cpu.max": "800000 100000"}, 1),
        (
            "3:cpu,cpuacct:/x\n2:memory:/y",
            {"cpu/cpu.cfs_quota_us": "300000", "cpu/cpu.cfs_period_us": "100000"},
            3,
        ),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 64),
    ],
)
def test_a_quota_limits_the_threads(container, membership, files, count):
    container(membership, files)
    assert threads.thread_count(0) == count


@pytest.mark.parametrize(
    ("membership", "files", "count"),
    [
        ("0::/", {"memory.max": "max"}, 64),
        ("0::/", {"memory.max": "1000", "memory.stat": "anon 250\nfile 700\nanon_thp 0"}, 7),
        ("0::/pod/app", {"pod/memory.max": "300", "pod/app/memory.max": "900"}, 3),
        ("0::/", {"memory.max": "50"}, 1),
        (
            "3:cpu:/x\n2:memory:/y",
            {"memory/y/memory.limit_in_bytes": "900", "memory/y/memory.stat": "total_rss 400"},
            5,
        ),
        ("2:memory:/", {"memory/memory.limit_in_bytes": "9223372036854771712"}, 64),
    ],
)
def test_so_does_the_memory_that_a_group_has_left(container, membership, files, count):
    container(membership, files)
    assert limits.threads_that_fit(64, 100) == count


def test_the_environment_is_obeyed_unless_a_number_is_given(container, monkeypatch):
    monkeypatch.setenv("PYTHON_CPU_COUNT", "5")
    assert threads.thread_count(0) == 5
    monkeypatch.setenv("HUFFZIP_THREADS", "7")
    assert (threads.thread_count(0), threads.thread_count(2)) == (7, 2)
    monkeypatch.setenv("HUFFZIP_THREADS", "many")
    with pytest.raises(huffzip.UsageError, match="HUFFZIP_THREADS"):
        huffzip.compress(b"", threads=0)


@pytest.mark.parametrize("allowed", [0, 1, 2])
def test_the_work_goes_on_with_the_threads_that_start(monkeypatch, allowed):
    start, left = threading.Thread.start, [allowed]

    def rationed(thread):
        left[0] -= 1
        if left[0] < 0:
            raise RuntimeError("can't start new thread")
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", rationed)
    compressor, buffer, pieces = huffzip.Compressor(threads=4), bytearray(1 << 20), []
    for _ in range(3):
        for at in range(0, 3 << 20, 1 << 20):
            buffer[:] = LONG[at : at + (1 << 20)]  # reused at once, as a caller may
            pieces.append(compressor.compress(buffer))
    left[0] = allowed
    assert (
        huffzip.decompress(b"".join(pieces) + compressor.flush(), threads=4) == LONG[: 3 << 20] * 3
    )


def python(script, folder, **environment):
    arguments = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", script]
    options = {"cwd": folder, "env": os.environ | environment, "timeout": PATIENCE}
    result = subprocess.run(arguments, capture_output=True, **options)
    assert (result.returncode, result.stderr) == (0, b"")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_can_go_on_reading_and_writing(tmp_path):
    (tmp_path / "a.hz").write_bytes(LONG_PACKED * 5)
    python(
        """
import huffzip, os
whole = huffzip.open("a.hz").read()
file, compressor = huffzip.open("a.hz", threads=2), huffzip.Compressor(threads=2)
packed = compressor.compress(file.read(5_000_000))
if child := os.fork():
    assert os.waitpid(child, 0)[1] == 0
packed += compressor.compress(file.read()) + compressor.flush()
assert huffzip.decompress(packed) == whole
""",
        tmp_path,
    )


def test_a_file_that_is_left_open_is_whole_under_every_model_and_level(engine, tmp_path):
    settings = [{"model": name} for name in CHOICES] + [{"level": level} for level in (1, 5, 8)]
    data = b"abc" * 1000 + bytes(range(250)) * 10
    # What one loads could hide what another lacks, so some stand alone first.
    for batch in [{"model": "best"}], [{"model": "lz"}, {"model": "numbers"}], settings:
        script = f"""
import huffzip
files = [huffzip.open(f"{{n}}.hz", "wb", **each) for n, each in enumerate({batch})]
for file in files:
    file.write({data!r})
"""
        (tmp_path / "script.py").write_text(script)
        python("import script", tmp_path)
        for number in range(len(batch)):
            assert huffzip.decompress((tmp_path / f"{number}.hz").read_bytes()) == data


def test_so_is_one_whose_threads_are_still_at_work(tmp_path):
    (tmp_path / "a").write_bytes(LONG)
    script = "import huffzip; f = huffzip.open('a.hz', 'wt', model='lz', threads=3)\n"
    python(script + "f.write(open('a').read() * 5); f.write('end')", tmp_path)
    assert huffzip.decompress((tmp_path / "a.hz").read_bytes()) == LONG * 5 + b"end"


@needs_native
def test_no_model_loads_numpy(tmp_path):
    python(
        "import huffzip, sys\n"
        "assert huffzip.decompress(huffzip.compress(bytes(range(250)) * 99, level=9))\n"
        "assert huffzip.decompress(huffzip.compress(b'banana' * 99, model='bwt'))\n"
        "assert 'numpy' not in sys.modules",
        tmp_path,
    )
