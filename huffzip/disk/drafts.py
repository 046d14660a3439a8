"""Spreads many small files over the cores.

Workers write *drafts*: finished outputs that still have their temporary names. Only this process
gives a draft its name, and in the order of the inputs, so the result is that of taking one file at
a time. A worker never replaces, deletes or reports anything. If anything is unusual about a file,
it is left to `Converter.convert`, which starts it afresh.
"""

import os
import stat
import time
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import cycle, islice
from typing import NamedTuple

from huffzip.disk import temporary
from huffzip.disk.conversion import Converter, has_changed
from huffzip.disk.descriptors import write_fully
from huffzip.disk.holes import write_with_holes
from huffzip.disk.inputs import Input, identity_of, open_at_once
from huffzip.disk.metadata import carry_over
from huffzip.disk.outputs import create
from huffzip.disk.workers import Worker, hire
from huffzip.stream.limits import threads_that_fit

# A worker takes files in bundles, each worth about the cost of starting a worker. A file counts for
# its size and a fixed cost, which keeps a bundle to 64 files and the answers to two within a pipe.
_BUNDLE, _FILE_COST = 512 << 10, 8 << 10
_MOST_WORKERS = 32  # each takes two descriptors, and a process may have as few as 256

_Request = tuple[int, str | None, str]  # the input's index, the output's name and the draft's path
_Figures = tuple[int, int, float]


class Finished(NamedTuple):
    name: str
    read: int
    written: int
    seconds: float


class Drafts:
    """A context that yields each input, with its output if that is finished, or else with None."""

    def __init__(self, converter: Converter, inputs: Sequence[Input], threads: int) -> None:
        self._converter, self._inputs = converter, inputs
        self._bundles = list(self._bundle()) if threads > 1 else []
        self._count = min(threads, len(self._bundles), _MOST_WORKERS)
        self._workers: list[Worker] = []
        self._asked: deque[tuple[Worker, list[_Request]]] = deque()

    def __enter__(self) -> "Drafts":
        memory = self._converter.job.memory
        if self._count > 1 and (count := threads_that_fit(self._count, memory)) > 1:
            self._workers = hire(self._write_all, count)
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            worker.stop()
        for _worker, requests in self._asked:
            for _index, _name, path in requests:
                temporary.discard(path)

    def __iter__(self) -> Iterator[tuple[Input, Finished | None]]:
        drafted = {index for bundle in self._bundles for index in bundle} if self._workers else ()
        outputs = self._outputs()
        for index, source in enumerate(self._inputs):
            yield source, next(outputs) if index in drafted else None

    def _bundle(self) -> Iterator[list[int]]:
        """The indices of the inputs that suit a worker."""
        converter, job = self._converter, self._converter.job
        if job.shortcut is None or converter.durable:  # what must be synced stays in one process
            return
        inputs = self._inputs
        sampled = (
            max(inputs, key=lambda each: each.size or 0, default=None) if job.samples else None
        )
        bundle, cost = [], 0
        for index, source in enumerate(inputs):
            size = source.size or 0
            if not 0 < size <= job.shortcut.largest or source is sampled:
                continue
            if converter.placement.is_named_after(source):
                bundle.append(index)
                cost += size + _FILE_COST
                if cost >= _BUNDLE:
                    yield bundle
                    bundle, cost = [], 0
        if bundle:
            yield bundle

    def _outputs(self) -> Iterator[Finished | None]:
        """Each worker has a bundle in hand and another waiting, and gets no further ahead."""
        turns = zip(cycle(self._workers), self._bundles)
        for turn in islice(turns, 2 * len(self._workers)):
            self._ask(*turn)
        while self._asked:
            worker, requests = self._asked[0]
            answers = worker.answer() or [None] * len(requests)
            for turn in islice(turns, 1):
                self._ask(*turn)
            for (_, name, path), figures in zip(requests, answers, strict=True):
                if name and figures and self._converter.outputs.adopt(path, name):
                    yield Finished(name, *figures)
                else:
                    temporary.discard(path)
                    yield None
            self._asked.popleft()

    def _ask(self, worker: Worker, bundle: list[int]) -> None:
        job, placement = self._converter.job, self._converter.placement
        requests: list[_Request] = []
        self._asked.append((worker, requests))
        for index in bundle:
            try:
                name = placement.path_after(self._inputs[index], job.compressing, durable=False)
            except OSError:
                name = None
            requests.append((index, name, temporary.reserve_beside(name) if name else ""))
        worker.ask(requests)

    def _write_all(self, requests: list[_Request]) -> list[_Figures | None]:
        """This runs in a worker."""
        return [self._try(*request) for request in requests]

    def _try(self, index: int, name: str | None, path: str) -> _Figures | None:
        if not name or (not self._converter.force and os.access(name, os.F_OK)):
            return None
        source = self._inputs[index]
        try:
            descriptor = open_at_once(source.path, os.O_RDONLY)
            try:
                return _write_draft(self._converter, source, descriptor, path)
            finally:
                os.close(descriptor)
        except OSError:
            return None


def _write_draft(
    converter: Converter, source: Input, descriptor: int, path: str
) -> _Figures | None:
    """On bare descriptors, since an `InputFile` would add a quarter to the time for 8 KB."""
    shortcut = converter.job.shortcut
    assert shortcut
    start, status = time.perf_counter(), os.fstat(descriptor)
    if not stat.S_ISREG(status.st_mode) or identity_of(status) != source.identity:
        return None
    data = os.read(descriptor, source.size or 0)
    if os.read(descriptor, 1) or (output := shortcut.convert(data)) is None:
        return None
    draft = create(path, status)
    try:
        if converter.sparse:
            write_with_holes(draft, output, 0)
        else:
            write_fully(draft, output)
        carry_over(descriptor, status, draft)
    finally:
        os.close(draft)
    if has_changed(descriptor, status):
        return None
    return len(data), len(output), time.perf_counter() - start
