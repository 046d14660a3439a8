"""How many threads to use, and the one way to start one."""

import os
import sys
import threading
from collections.abc import Callable
from operator import index

from huffzip.errors import UsageError
from huffzip.stream.limits import cpu_quotas

MOST_THREADS = 256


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
    return min([cores or 1, *cpu_quotas()])
