import random
import re
import sys
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen

import pytest
from support.commands import LONG, TEXT, contents, make, refused, run_after
from support.data import MIB
from support.engines import IS_NATIVE

import huffzip

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or not IS_NATIVE, reason="needs Linux and C"
)


def peak_kilobytes(process):
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])


def test_short_reads_from_a_busy_pipe_do_not_fragment_the_heap(command):
    data, peaks = random.Random(0).randbytes(3_333_333), []
    with (
        Popen([command, "compress", "-qT1"], stdin=PIPE, stdout=PIPE) as first,
        Popen([command, "decompress", "-qT1"], stdin=first.stdout, stdout=DEVNULL) as second,
    ):
        for writes in 3, 150:
            for _ in range(writes):
                first.stdin.write(data)
            peaks.append(peak_kilobytes(first) + peak_kilobytes(second))
        first.stdin.close()
    assert (first.returncode, second.returncode) == (0, 0)
    assert peaks[1] - peaks[0] < 12_000


def ulimit(kind, size):
    """For `preexec_fn`."""
    import resource

    return lambda: resource.setrlimit(getattr(resource, f"RLIMIT_{kind}"), (size, size))


def container(folder, size):
    """A prelude that puts the command in a control group with so much memory."""
    make(folder, {"group/membership": b"0::/", "group/memory.max": b"%d" % size})
    return (
        "from huffzip.stream import limits\n"
        "limits._CGROUPS, limits._MEMBERSHIP = 'group', 'group/membership'"
    )


@pytest.mark.parametrize(
    ("kind", "megabytes", "level"), [("AS", 1000, "-3"), ("AS", 300, "-n"), ("DATA", 300, "-1")]
)
def test_as_many_threads_are_used_as_fit_a_ulimit(run, tmp_path, kind, megabytes, level):
    make(tmp_path, {"a": (original := LONG * 24)})
    limit = ulimit(kind, megabytes * MIB)
    packed = run("-cvT64", level, "a", preexec_fn=limit)
    assert packed.returncode == 0, packed.stderr
    assert 1 < int(re.search(rb"threads (\d+)", packed.stderr)[1]) < 64
    assert run("-dT64", input=packed.stdout, preexec_fn=limit).stdout == original


def test_or_as_fit_a_container(tmp_path):
    prelude = container(tmp_path, 70 * MIB) + (
        "\nimport threading\n"
        "def start(thread, real=threading.Thread.start): os.write(2, b'.'); real(thread)\n"
        "threading.Thread.start = start"
    )
    result = run_after(prelude, tmp_path, "-T64", input=LONG * 8)
    assert huffzip.decompress(result.stdout) == LONG * 8
    assert 1 < len(result.stderr) <= 1 + 3  # one waits for signals


def test_best_says_what_it_needs_and_that_is_enough(run, tmp_path):
    make(tmp_path, files := {"a": (original := LONG[: 1 << 16] * 140)})
    result = run("--best", "a", preexec_fn=ulimit("AS", 90 * MIB))
    refused(result, 1, "a: out of memory: this needs about", "-2 needs")
    assert contents(tmp_path) == files
    needs = [int(figure) * 10**6 for figure in re.findall(rb"(\d+) MB", result.stderr)]
    assert needs[0] < 200_000 << 10
    for level, need in zip(["--best", "-2", "-n"], needs, strict=True):
        packed = run(level, "-cT1", "a", preexec_fn=ulimit("AS", need)).stdout
        assert huffzip.decompress(packed) == original


def test_what_a_level_says_it_needs_is_enough_for_records(run, tmp_path):
    generator = random.Random(0)
    rows = b"".join(b"%d,%d,x\n" % (n, generator.randrange(99)) for n in range(100_000))
    make(tmp_path, {"a": (original := rows * 8 + LONG)})
    result = run("-3", "a", preexec_fn=ulimit("AS", 70 * MIB))
    need = int(re.search(rb"this needs about (\d+) MB", result.stderr)[1]) * 10**6
    packed = run("-3", "-cT8", "a", preexec_fn=ulimit("AS", need)).stdout
    assert huffzip.decompress(packed) == original


def test_in_a_container_it_says_so_before_it_would_be_killed(tmp_path):
    prelude = container(tmp_path, 100 * MIB)
    refused(run_after(prelude, tmp_path, "--best", input=bytes(9 * MIB)), 1, "-2 needs")
    assert run_after(prelude, tmp_path, "--best", input=TEXT).returncode == 0
