"""How much of the machine this process may use, under `ulimit` and in its control groups."""

import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

_CGROUPS, _MEMBERSHIP = "/sys/fs/cgroup", "/proc/self/cgroup"
_NO_LIMIT = 1 << 62  # version 1 of cgroups writes "no limit" as a number above this
_USUAL_STACK = 8 << 20
_M_ARENA_MAX = -8  # glibc's setting for the number of heaps

_thread_heap = 64 << 20  # the addresses that glibc reserves for each thread's own heap


@cache
def cpu_quotas() -> list[int]:
    """In cores, rounded up. A container often sees all of its host's cores, and may use few."""
    quotas = []
    for folder in _control_groups("cpu"):
        words = _words(f"{folder}/cpu.max") or [
            *_words(f"{folder}/cpu.cfs_quota_us"),
            *_words(f"{folder}/cpu.cfs_period_us"),
        ]
        if len(words) == 2 and all(word.isdecimal() and int(word) for word in words):
            quotas.append(-(-int(words[0]) // int(words[1])))
    return quotas


@cache
def memory_quotas() -> dict[str, int]:
    """In bytes, by the group's folder. The kernel kills a process rather than exceed one."""
    return {
        folder: int(word)
        for folder in _control_groups("memory")
        for word in _words(f"{folder}/memory.max") or _words(f"{folder}/memory.limit_in_bytes")
        if word.isdecimal() and int(word) < _NO_LIMIT
    }


def threads_that_fit(threads: int, memory: int) -> int:
    """Of so many threads that each allocate `memory` bytes, how many have room; at least 1."""
    stack = _ulimit("RLIMIT_STACK") or _USUAL_STACK
    for kind, usage, cost in (
        ("RLIMIT_AS", "VmSize:", memory + stack + _thread_heap),
        ("RLIMIT_DATA", "VmData:", memory + stack),
    ):
        if limit := _ulimit(kind):
            threads = min(threads, (limit - 1024 * _figure("/proc/self/status", usage)) // cost)
    for folder, limit in memory_quotas().items():
        used = _figure(f"{folder}/memory.stat", "anon", "total_rss")  # the page cache gives way
        threads = min(threads, (limit - used) // memory)
    return max(threads, 1)


def save_address_space() -> None:
    """Under `ulimit -v`, have all threads share one heap. Only a whole program may decide that."""
    global _thread_heap
    if _ulimit("RLIMIT_AS"):
        with suppress(ImportError, AttributeError):  # only glibc has `mallopt`, or needs it
            import ctypes

            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
            _thread_heap = 0


def _ulimit(kind: str) -> int | None:
    with suppress(ImportError, AttributeError):  # a system that has no such limit
        import resource

        limit, _ = resource.getrlimit(getattr(resource, kind))
        return None if limit == resource.RLIM_INFINITY else limit
    return None


def _control_groups(controller: str) -> Iterator[str]:
    """The folders of this process's group and of those above it, in either version of cgroups."""
    for line in _words(_MEMBERSHIP):
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            top = f"{_CGROUPS}/{controller}" if controllers else _CGROUPS
            names = [name for name in path.split("/") if name]
            for depth in range(len(names) + 1):
                yield "/".join([top, *names[:depth]])


def _figure(path: str, *labels: str) -> int:
    """The number after whichever of the labels a file has, or else 0."""
    words = _words(path)
    return next((int(words[words.index(label) + 1]) for label in labels if label in words), 0)


def _words(path: str) -> list[str]:
    with suppress(OSError), open(path, "rb") as file:
        return os.fsdecode(file.read()).split()
    return []
