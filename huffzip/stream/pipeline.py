"""Runs jobs on threads, and gives their results back in order, with few in flight.

A job must be safe to run twice: a pipeline that loses its threads, as after a fork, does again what
they had in hand.
"""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from threading import Event
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from huffzip.stream.limits import threads_that_fit
from huffzip.stream.threads import start_thread, thread_count

if TYPE_CHECKING:
    from queue import SimpleQueue

T = TypeVar("T")

# The most that a thread takes to decode what huffzip writes: 8 MiB under `bwt`, with two more
# chunks in flight.
DECODING_MEMORY = 80 << 20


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
    """A lone job runs in the caller's thread, as all do if no other thread can be had.

    Each thread is taken to need `memory` bytes, and no more start than there is room for.
    """

    _workers = 0

    def __init__(self, threads: int, memory: int = DECODING_MEMORY) -> None:
        self.threads, self._memory = thread_count(threads), memory
        self._tasks: deque[_Task[T]] = deque()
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
            self._hire()
        while self._tasks and (
            len(self._tasks) > max(2 * self._workers, 1) or self._tasks[0].done.is_set()
        ):
            yield self._next_result()

    @property
    def busy(self) -> bool:
        """Whether any result is still to come."""
        return bool(self._tasks)

    def poll(self) -> Iterator[T]:
        """For a caller that has no job to add yet: start any that waits, and yield what is done."""
        self._hire()
        while self._tasks and (not self._workers or self._tasks[0].done.is_set()):
            yield self._next_result()

    def drain(self) -> Iterator[T]:
        """Yield all the results still to come."""
        while self._tasks:
            yield self._next_result()

    def close(self) -> None:
        """Drop the jobs that have not started, and let the threads end."""
        while self._tasks:
            self._tasks.pop().wanted = False
        self._dismiss()

    def __del__(self) -> None:
        """The jobs stay: a file that is collected along with this may yet ask for their results."""
        self._dismiss()

    def _dismiss(self) -> None:
        for _ in range(self._workers):
            self._queue.put(None)
        self._workers = 0

    def _hire(self) -> None:
        """Start a thread for each job, as far as they are allowed and can be had."""
        if not self._tasks or sys.is_finalizing():
            return
        if idle := not self._workers:
            from queue import SimpleQueue  # late, since most runs start no thread

            self._queue: SimpleQueue[_Task[Any] | None] = SimpleQueue()
            self.threads = threads_that_fit(self.threads, self._memory)
        wanted = min(len(self._tasks), self.threads) if self.threads > 1 else 0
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
            self._process, self._workers = os.getpid(), 0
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
