"""Runs jobs on threads, and gives their results back in order, with few in flight.

A job must be safe to run twice: after a fork, the child does again what the parent's threads had
in hand.
"""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from queue import SimpleQueue
from threading import Event
from typing import Any, Generic, TypeVar

from huffzip.stream.threads import start_thread, thread_count

T = TypeVar("T")


class _Task(Generic[T]):
    def __init__(self, job: Callable[[], T]) -> None:
        self.job, self.wanted, self.done = job, True, Event()
        self.error: BaseException | None = None

    def run(self) -> None:
        try:
            if self.wanted:
                self.result = self.job()
        except BaseException as error:
            self.error = error
        self.done.set()


def _work(queue: "SimpleQueue[_Task[Any] | None]") -> None:
    while task := queue.get():
        task.run()
        del task  # or its buffers would stay until the next one came


class Pipeline(Generic[T]):
    """A lone job runs in the caller's thread, as all do if no other thread can be had."""

    _workers = 0

    def __init__(self, threads: int) -> None:
        self.threads = thread_count(threads)
        self._tasks: deque[_Task[T]] = deque()
        self._queue: SimpleQueue[_Task[Any] | None] = SimpleQueue()
        self._process = os.getpid()

    def run(self, jobs: Iterable[Callable[[], T]]) -> Iterator[T]:
        """Yield each job's result, and close. An error in making a job comes after those before."""
        with closing(self):
            jobs = iter(jobs)
            while True:
                try:
                    job = next(jobs, None)
                except Exception:
                    yield from self.drain()
                    raise
                if job is None:
                    break
                yield from self.push(job)
            yield from self.drain()

    def push(self, job: Callable[[], T]) -> Iterator[T]:
        """Add a job, and yield the results that are due."""
        if self.threads == 1:
            yield from self.drain()
            yield job()
            return
        self._forget_lost_workers()
        tasks = self._tasks
        tasks.append(_Task(job))
        if self._workers:
            self._queue.put(tasks[-1])
        if len(tasks) > 1:
            self._hire(min(len(tasks), self.threads))
        while self._tasks and (
            len(self._tasks) > max(2 * self._workers, 1) or self._tasks[0].done.is_set()
        ):
            yield self._next_result()

    def drain(self) -> Iterator[T]:
        """Yield all the results still to come."""
        while self._tasks:
            yield self._next_result()

    def close(self) -> None:
        """Drop the jobs that have not started, and let the threads end."""
        while self._tasks:
            self._tasks.pop().wanted = False
        for _ in range(self._workers):
            self._queue.put(None)
        self._workers, self._queue = 0, SimpleQueue()

    def __del__(self) -> None:
        if self._workers:
            self.close()

    def _hire(self, wanted: int) -> None:
        idle = not self._workers
        while self._workers < wanted and start_thread(partial(_work, self._queue)):
            self._workers += 1
        if self._workers < wanted:
            self.threads = max(self._workers, 1)
        if idle and self._workers:
            for task in self._tasks:
                self._queue.put(task)

    def _forget_lost_workers(self) -> None:
        """A forked child has none of its parent's threads, and an exiting Python stops them."""
        if self._process != os.getpid() or sys.is_finalizing():
            self._process, self._workers, self._queue = os.getpid(), 0, SimpleQueue()
            self._tasks = deque(_Task(task.job) for task in self._tasks)

    def _next_result(self) -> T:
        self._forget_lost_workers()
        task = self._tasks[0]
        if not self._workers:
            task.run()
        task.done.wait()
        self._tasks.popleft()
        if task.error is not None:
            self.close()  # no result may follow one that is missing
            raise task.error
        return task.result


def run_in_order(jobs: Iterable[Callable[[], T]], threads: int) -> Iterator[T]:
    pipeline: Pipeline[T] = Pipeline(threads)
    return pipeline.run(jobs)
