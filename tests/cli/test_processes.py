"""Signals, pipes and terminals."""

import os
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from support.commands import (
    LONG,
    LONG_PACKED,
    PACKED,
    PATIENCE,
    TEXT,
    after,
    contents,
    make,
    posix,
    read_until,
    refused,
    run_after,
    started,
    temporary_file,
    wait_for,
)
from support.crafting import records_of
from support.data import MIB
from support.engines import IS_NATIVE

import huffzip

ERASE = b"\r\x1b[K"
NO_THREADS = """
import threading
def refuse(_): raise RuntimeError("can't start new thread")
threading.Thread.start = refuse
"""
NO_EXTENSION = "sys.modules['huffzip.engines._native'] = None; os.environ['HUFFZIP_ENGINE'] = ''"

# Coding a chunk becomes a call into C that lasts for many minutes.
STUCK_IN_C = """
import hashlib
from huffzip.stream import encoding
def stuck(*_):
    print('stuck', flush=True)
    hashlib.pbkdf2_hmac('sha512', b'', b'', 2**31 - 1)
encoding.encode_span = stuck
"""


def with_default_signals():
    """The tests themselves may have been started under nohup, or in the background."""
    for number in signal.SIGINT, signal.SIGHUP:
        signal.signal(number, signal.SIG_DFL)


@contextmanager
def on_terminal(arguments, folder, *streams):
    """Start a process with those of its streams on a pseudo-terminal; yield it and the screen."""
    import termios

    screen, device = os.openpty()
    if hasattr(termios, "tcsetwinsize"):
        termios.tcsetwinsize(device, (24, 80))
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "1"}
    options = dict.fromkeys(streams, device)
    with started(arguments, folder, env=environment, **options) as process:
        os.close(device)
        yield process, screen
    os.close(screen)


@posix
@pytest.mark.parametrize(("name", "threads"), [("SIGINT", "1"), ("SIGTERM", "2"), ("SIGHUP", "1")])
def test_a_signal_ends_the_run_even_inside_c(tmp_path, name, threads):
    number = signal.Signals[name]
    make(tmp_path, files := {"a": LONG, "a.hz": b"old"})
    arguments = [*after(STUCK_IN_C), "compress", "-qf", "--rm", "-T", threads, "a"]
    with started(arguments, tmp_path, preexec_fn=with_default_signals) as process:
        read_until(process.stdout.fileno(), b"stuck")
        temporary_file(tmp_path)
        process.send_signal(number)
        assert process.wait(PATIENCE) == -number
        assert process.stderr.read() == b""
    assert contents(tmp_path) == files


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_a_signal_that_also_ends_the_input_leaves_no_output(command, tmp_path, name):
    number = signal.Signals[name]
    arguments = [command, "compress", "-T1", "-o", "out"]
    with started(arguments, tmp_path, preexec_fn=with_default_signals) as process:
        process.stdin.write(LONG)
        process.stdin.flush()
        wait_for(lambda: temporary_file(tmp_path).stat().st_size)
        process.send_signal(number)
        process.stdin.close()
        assert process.wait(PATIENCE) == -number
    assert "out" not in contents(tmp_path)
    assert number == signal.SIGKILL or contents(tmp_path) == {}


@posix
@pytest.mark.parametrize(
    "name",
    ["USR1", "USR2", "ALRM", "VTALRM", "PROF", "ABRT", "SYS", "TRAP", "POLL", "PWR", "RTMIN"],
)
def test_every_signal_that_ends_a_process_cleans_up(command, tmp_path, name):
    import resource

    def no_core():
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    number = getattr(signal, f"SIG{name}", None) or pytest.skip("no such signal here")
    os.mkfifo(tmp_path / "a")
    with (
        started([command, "a"], tmp_path, preexec_fn=no_core) as process,
        open(tmp_path / "a", "wb"),
    ):
        temporary_file(tmp_path)
        process.send_signal(number)
        assert process.wait(PATIENCE) == -number
    assert contents(tmp_path) == {}


@posix
def test_no_other_signal_ends_the_run(command, tmp_path):
    with started([command, "compress", "-o", "out"], tmp_path) as process:
        temporary_file(tmp_path)
        for name in "SIGCHLD", "SIGURG", "SIGWINCH", "SIGTSTP", "SIGCONT", "SIGXFSZ":
            process.send_signal(signal.Signals[name])
        process.communicate(TEXT, PATIENCE)
    assert (process.returncode, contents(tmp_path)) == (0, {"out": PACKED})


@posix
def test_an_ignored_signal_stays_ignored(command, tmp_path):
    def nohup():
        signal.signal(signal.SIGHUP, signal.SIG_IGN)

    with started([command, "compress", "-o", "out"], tmp_path, preexec_fn=nohup) as process:
        temporary_file(tmp_path)
        process.send_signal(signal.SIGHUP)
        process.communicate(TEXT, PATIENCE)
    assert (process.returncode, contents(tmp_path)) == (0, {"out": PACKED})


@pytest.mark.parametrize(
    "arguments", ["decompress -c a.hz", "info a.hz", "dump a.hz", "stats a.hz", "--help"]
)
def test_a_closed_pipe_ends_the_run_quietly(command, tmp_path, arguments):
    make(tmp_path, {"a.hz": LONG_PACKED})
    with started([command, *arguments.split()], tmp_path) as process:
        if "-c" in arguments:
            assert os.read(process.stdout.fileno(), 1) == LONG[:1]
        process.stdout.close()
        assert process.wait(PATIENCE) == (1 if os.name == "nt" else -signal.SIGPIPE)
        assert process.stderr.read() == b""


@pytest.mark.parametrize(
    ("line", "chunks"),
    [("-T1", 3), ("-T2", 3), ("-T8", 1), ("-dT8", 3), ("decompress -qT8 --range 0:", 4)],
)
def test_finished_chunks_go_out_while_the_input_is_idle(command, tmp_path, line, chunks):
    original = LONG * 2
    packed = huffzip.compress(original)
    place = len(b"".join(records_of(packed)[: 1 + chunks]))
    sides = [(original, chunks * MIB), (packed, place)]
    (given, taken), (wanted, due) = sides[::-1] if "d" in line else sides
    with ThreadPoolExecutor(1) as pool, started([command, *line.split()], tmp_path) as process:
        early = pool.submit(process.stdout.read, due)
        process.stdin.write(given[: taken + 5])
        process.stdin.flush()
        assert early.result(PATIENCE) == wanted[:due]
        rest = pool.submit(process.stdout.read)
        process.stdin.write(given[taken + 5 :])
        process.stdin.close()
        assert rest.result(PATIENCE) == wanted[due:]


# Each of two chunks is finished only once the other has begun.
IN_PAIRS = """
import threading
from huffzip.stream import encoding
def in_pairs(*arguments, real=encoding.encode_span, both=threading.Barrier(2)):
    os.write(2, b'begun')
    both.wait()
    return real(*arguments)
encoding.encode_span = in_pairs
"""


def test_a_pause_in_the_input_does_not_stop_the_reading(tmp_path):
    with started([*after(IN_PAIRS), "-T2"], tmp_path) as process:
        process.stdin.write(LONG[:MIB])
        process.stdin.flush()
        read_until(process.stderr.fileno(), b"begun")
        output, _ = process.communicate(LONG[MIB : 2 * MIB], PATIENCE)
    assert output == huffzip.compress(LONG[: 2 * MIB])


@posix
def test_non_blocking_pipes_lose_nothing(command, tmp_path):
    def unblock():
        os.set_blocking(0, False)
        os.set_blocking(1, False)

    zeros = huffzip.compress(bytes(4 * MIB))
    with started([command, "decompress", "-T1"], tmp_path, preexec_fn=unblock) as process:
        process.stdin.write(PACKED + zeros[:6])
        process.stdin.flush()
        first = read_until(process.stdout.fileno(), TEXT)
        rest, _ = process.communicate(zeros[6:], PATIENCE)
    assert (process.returncode, first + rest) == (0, TEXT + bytes(4 * MIB))


@posix
@pytest.mark.parametrize("descriptor", [0, 1])
def test_a_closed_input_or_output_is_an_error(run, descriptor):
    result = run("compress", input=TEXT, preexec_fn=lambda: os.close(descriptor))
    refused(result, 1, ("stdin", "stdout")[descriptor], "Bad file descriptor")


@posix
def test_closed_streams_that_are_not_needed_do_no_harm(run, tmp_path):
    make(tmp_path, {"a": TEXT})
    assert run("compress", "-v", "a", preexec_fn=lambda: os.closerange(0, 3)).returncode == 0
    assert contents(tmp_path) == {"a": TEXT, "a.hz": PACKED}
    assert run("compress", "-c", "a", preexec_fn=lambda: os.close(2)).stdout == PACKED


@pytest.mark.parametrize("arguments", ["--version", "compress -T4", "-dT4"])
def test_with_no_thread_to_be_had_the_work_is_still_done(tmp_path, arguments):
    given, wanted = (LONG_PACKED, LONG) if "-d" in arguments else (LONG, LONG_PACKED)
    result = run_after(NO_THREADS, tmp_path, *arguments.split(), input=given)
    assert result.returncode == 0 and result.stdout.startswith((wanted, b"huffzip 1."))


@posix
def test_and_a_signal_still_cleans_up(tmp_path):
    arguments = [*after(NO_THREADS), "compress", "-o", "out"]
    with started(arguments, tmp_path, preexec_fn=with_default_signals) as process:
        temporary_file(tmp_path)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == -signal.SIGINT
    assert contents(tmp_path) == {}


def test_a_pipe_ends_without_the_help_of_any_signal(tmp_path):
    """macOS drops a signal that is ignored, even while it is blocked."""
    prelude = "import signal; signal.pthread_kill = signal.raise_signal = os.kill = lambda *_: None"
    assert run_after(prelude, tmp_path, "compress", input=TEXT).stdout == PACKED


@pytest.mark.skipif(sys.platform != "linux" or not IS_NATIVE, reason="needs Linux and C")
def test_best_works_in_200_mb_of_address_space(tmp_path):
    make(tmp_path, {"a": LONG[:MIB]})
    prelude = "import resource; resource.setrlimit(resource.RLIMIT_AS, (200_000 << 10,) * 2)"
    assert run_after(prelude, tmp_path, "compress", "-T1", "--best", "a").returncode == 0
    assert huffzip.decompress(contents(tmp_path)["a.hz"]) == LONG[:MIB]


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_bomb_streams_in_flat_memory(command, tmp_path):
    make(tmp_path, {"bomb.hz": huffzip.compress(bytes(MIB)) * 500})
    with started([command, "decompress", "-c", "-T2", "bomb.hz"], tmp_path) as process:
        for _ in range(450):
            assert len(process.stdout.read(MIB)) == MIB
        with open(f"/proc/{process.pid}/status") as status:
            peak = next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))
    assert peak < 100_000  # kB


@posix
@pytest.mark.parametrize(
    ("arguments", "status", "phrase"),
    [
        ("", 0, b"Examples"),
        ("compress -c a", 1, b"not written to a terminal"),
        ("compress -cf a", 0, PACKED[:3]),
        ("decompress", 1, b"not read from a terminal"),
    ],
)
def test_at_a_terminal(command, tmp_path, arguments, status, phrase):
    make(tmp_path, {"a": TEXT})
    arguments = [command, *arguments.split()]
    with on_terminal(arguments, tmp_path, "stdin", "stdout", "stderr") as (process, screen):
        assert phrase in read_until(screen)
        assert process.wait(PATIENCE) == status


@posix
def test_the_bar_shows_rate_and_time_left_and_then_gives_way(command, tmp_path):
    name = "[red]\x1bc.hz"
    make(tmp_path, {name: LONG_PACKED * 4})
    arguments = [command, "decompress", "-cT1", name]
    with on_terminal(arguments, tmp_path, "stderr") as (process, screen):
        output = process.stdout.read(MIB)
        shown = read_until(screen, b"left")  # the job stands still until its output is read
        output += process.stdout.read()
        shown += read_until(screen)
    *bars, last = shown.split(ERASE)
    assert output == LONG * 4
    assert any(
        rb"[red]\x1bc.hz" in bar and re.search(rb"% of 6.3 MB .*B/s \d+:\d\d left", bar)
        for bar in bars
    )
    assert b"\x1bc" not in shown and b"\n" not in bars[-1]
    assert last.startswith(rb"[red]\x1bc.hz -> stdout") and last.count(b"\n") == 1


@posix
def test_a_signal_erases_the_bar(command, tmp_path):
    with on_terminal([command, "compress", "-o", "out"], tmp_path, "stderr") as (process, screen):
        read_until(screen, b"stdin")
        process.terminate()
        assert read_until(screen).endswith(ERASE)


@posix
def test_a_long_job_says_once_why_it_is_slow_and_draws_no_bar_in_a_pipe(tmp_path):
    arguments = [*after(NO_EXTENSION), "compress", "-"]
    with open("/dev/urandom", "rb") as endless:
        options = {"stdin": endless, "stdout": subprocess.DEVNULL}
        with started(arguments, tmp_path, **options) as process:
            said = read_until(process.stderr.fileno(), b"\n")
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.5)
            process.terminate()
            said += process.stderr.read()
    assert said.startswith(b"huffzip: this is slow") and b"C extension" in said
    assert said.count(b"\n") == 1 and b"\r" not in said


def test_version_says_when_the_extension_is_missing(tmp_path):
    result = run_after(NO_EXTENSION, tmp_path, "--version")
    assert b"(engine: bitarray; the C extension is not installed)" in result.stdout
