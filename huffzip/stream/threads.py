"""How many threads to use, and the one way to start one."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from operator import index

from huffzip.errors import UsageError

MOST_THREADS = 256
_CGROUPS, _MEMBERSHIP = "/sys/fs/cgroup", "/proc/self/cgroup"


def thread_count(threads: int) -> int:
    """Check a number of threads. 0 means HUFFZIP_THREADS, or else one for each usable core."""
    if not 0 <= index(threads) <= MOST_THREADS:
        raise UsageError(f"threads must be from 0 (all cores) to {MOST_THREADS}, not {threads}")
    if threads:
        return threads
    text = os.environ.get("HUFFZIP_THREADS", "").strip() or "0"
    if text not in map(str, range(MOST_THREADS + 1)):
        raise UsageError(f"HUFFZIP_THREADS must be from 0 to {MOST_THREADS}, not {text!r}")
    return int(text) or min(_usable_cores(), MOST_THREADS)


def start_thread(work: Callable[[], object]) -> threading.Thread | None:
    """None if the system has no thread to give, or Python is exiting. The caller does without."""
    if sys.is_finalizing():
        return None
    thread = threading.Thread(target=work, name="huffzip", daemon=True)
    try:
        thread.start()
    except (RuntimeError, MemoryError):
        return None
    return thread


def _usable_cores() -> int:
    # Python itself obeys these from 3.13 on.
    told = str(sys._xoptions.get("cpu_count") or os.environ.get("PYTHON_CPU_COUNT", ""))
    if told.isdecimal() and int(told):
        return int(told)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *_quotas()])


@cache
def _quotas() -> list[int]:
    """In cores, rounded up. A container often sees all of its host's cores, and may use few."""
    quotas = []
    for folder in _control_groups():
        words = _words(f"{folder}/cpu.max") or [
            *_words(f"{folder}/cpu.cfs_quota_us"),
            *_words(f"{folder}/cpu.cfs_period_us"),
        ]
        if len(words) == 2 and all(word.isdecimal() and int(word) for word in words):
            quotas.append(-(-int(words[0]) // int(words[1])))
    return quotas


def _control_groups() -> Iterator[str]:
    """The folders of this process's group and of those above it, in either version of cgroups."""
    for line in _words(_MEMBERSHIP):
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or "cpu" in controllers.split(","):
            names = [name for name in path.split("/") if name]
            for depth in range(len(names) + 1):
                yield "/".join([_CGROUPS + "/cpu" * bool(controllers), *names[:depth]])


def _words(path: str) -> list[str]:
    with suppress(OSError), open(path, "rb") as file:
        return os.fsdecode(file.read()).split()
    return []
