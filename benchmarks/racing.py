"""How the report times coders, and the figures that it makes of the times."""

import multiprocessing
import os
import subprocess
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from timeit import timeit
from typing import Any

from benchmarks.data import MissingError
from huffzip.analysis.timing import Coder, Timing, time_coders

Rows = Iterator[list[str]]  # of a table, the headings first
Maker = Callable[[], Coder]

left_out: set[str] = set()
_entrant: tuple[Coder, bytes]  # in a process of `time_apart`


@contextmanager
def optional() -> Iterator[None]:
    try:
        yield
    except MissingError as error:
        left_out.add(str(error))


@contextmanager
def _pinned(one_thread: bool = True) -> Iterator[None]:
    """Cores differ, and a process that moves loses its caches. So all sides of a race on one thread
    get the same core, as do their child processes. Every timer here goes through this."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)} if one_thread else cores)
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def time_call(call: Callable[[], object], one_thread: bool = True) -> float:
    with _pinned(one_thread):
        return timeit(call, number=1)


def time_command(
    command: Sequence[str | Path], output: Path, one_thread: bool = True, **options: Any
) -> float:
    """`output` is a new file for what the command prints, and `options` go to `subprocess`."""
    output.unlink(missing_ok=True)
    with output.open("wb") as file:
        run = partial(subprocess.run, command, stdout=file, check=True, **options)
        return time_call(run, one_thread)


def installed(*makers: Maker) -> list[Coder]:
    coders = []
    for maker in makers:
        with optional():
            coders.append(maker())
    return coders


def time_all(
    coders: list[Coder], files: dict[str, bytes], rounds: int, one_thread: bool = True
) -> dict[str, Timing]:
    """The totals of coders that take turns in this process."""
    with _pinned(one_thread):
        timings = [time_coders(coders, content, rounds) for content in files.values()]
    os.environ.pop("HUFFZIP_ENGINE", None)
    return {coder.name: sum((each[coder.name] for each in timings), Timing()) for coder in coders}


def time_apart(makers: Sequence[Maker], content: bytes, rounds: int) -> list[Timing]:
    """As `time_all`, but each coder has a new process, so that none leaves its mark on another's
    heap. A turn is several round trips, so that what another did to the CPU has worn off too."""
    with _pinned(), ExitStack() as stack:
        context = multiprocessing.get_context("spawn")
        pools = [stack.enter_context(ProcessPoolExecutor(1, context)) for _ in makers]
        for pool, maker in zip(pools, makers, strict=True):
            pool.submit(_enter, maker, content).result()
        turns = [[pool.submit(_take_turn).result() for pool in pools] for _ in range(rounds)]
    return [
        Timing(
            each[0].size,
            each[0].stored,
            median(turn.encode_seconds for turn in each),
            median(turn.decode_seconds for turn in each),
        )
        for each in zip(*turns, strict=True)
    ]


def _enter(maker: Maker, content: bytes) -> None:
    global _entrant
    _entrant = maker(), content


def _take_turn() -> Timing:
    coder, content = _entrant
    return time_coders([coder], content, 3)[coder.name]


def speeds(result: Timing) -> list[str]:
    both = result.encode_speed / 1e6, result.decode_speed / 1e6
    return [f"{speed:,.0f}" if speed >= 100 else f"{speed:.1f}" for speed in both]


def ratios(result: Timing, peer: Timing) -> list[str]:
    both = result.encode_speed / peer.encode_speed, result.decode_speed / peer.decode_speed
    return [f"{ratio:.2f}" for ratio in both]
