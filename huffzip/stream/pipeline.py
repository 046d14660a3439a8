"""Runs jobs on threads, and gives their results back in order, with few in flight."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from operator import index
from threading import main_thread
from typing import TYPE_CHECKING, Generic, TypeVar

from huffzip.errors import UsageError

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

MOST_THREADS = 256

T = TypeVar("T")


def thread_count(threads: int) -> int:
    """Check a number of threads, where 0 means one for each core that this process may use."""
    if not 0 <= index(threads) <= MOST_THREADS:
        raise UsageError(f"threads must be from 0 (all cores) to {MOST_THREADS}, not {threads}")
    if threads:
        return threads
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MOST_THREADS)


class Pipeline(Generic[T]):
    """A lone job runs in the caller's thread, so that a small input starts no others."""

    def __init__(self, threads: int) -> None:
        self.threads = thread_count(threads)
        self._lone: Callable[[], T] | None = None
        self._pool: ThreadPoolExecutor | None = None
        self._running: deque[Future[T]] = deque()

    def push(self, job: Callable[[], T]) -> Iterator[T]:
        """Add a job, and yield the results that are due."""
        # Once Python is exiting a pool takes no job, yet an open file must still be finished.
        if self.threads == 1 or not main_thread().is_alive():
            yield from self.drain()
            yield job()
            return
        if self._pool is None:
            if self._lone is None:
                self._lone = job
                return
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(self.threads, "huffzip")
            self._running.append(self._pool.submit(self._lone))
            self._lone = None
        running = self._running
        running.append(self._pool.submit(job))
        while running and (len(running) > 2 * self.threads or running[0].done()):
            yield running.popleft().result()

    def drain(self) -> Iterator[T]:
        """Yield all the results still to come."""
        if self._lone is not None:
            job, self._lone = self._lone, None
            yield job()
        while self._running:
            yield self._running.popleft().result()

    def close(self) -> None:
        """Drop the jobs that have not started, and let the threads end."""
        if self._pool is not None:
            self._pool.shutdown(wait=False, cancel_futures=True)
        self._lone = self._pool = None
        self._running.clear()


def run_in_order(jobs: Iterable[Callable[[], T]], threads: int) -> Iterator[T]:
    """Yield each job's result. An error in making a job comes after the results before it."""
    pipeline: Pipeline[T] = Pipeline(threads)
    jobs = iter(jobs)
    try:
        while True:
            try:
                job = next(jobs, None)
            except Exception:
                yield from pipeline.drain()
                raise
            if job is None:
                break
            yield from pipeline.push(job)
        yield from pipeline.drain()
    finally:
        pipeline.close()
