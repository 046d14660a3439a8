"""From the names on the command line to open files, one bad file never stopping the others.

inputs, status = find_inputs(paths, recursive)
with Progress(total_size(inputs)) as progress:
    status = max(status, for_each(inputs, work, progress))
"""

import io
import os
import select
import stat
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from huffzip.cli import signals
from huffzip.cli.descriptors import STDIN, widen_pipe
from huffzip.cli.messages import PROBLEMS, Status, remark, report
from huffzip.cli.progress import Progress
from huffzip.stream.sources import read_raw

SUFFIX = ".hz"

Identity = tuple[int, int]


def identity_of(status: os.stat_result) -> Identity:
    """What all the names of one file have in common."""
    return status.st_dev, status.st_ino


class Input(NamedTuple):
    path: str  # "-" is standard input
    identity: Identity
    size: int | None  # known for a regular file only, and then no promise
    root: str | None = None  # the directory on the command line in which it was found

    @property
    def name(self) -> str:
        return "stdin" if self.path == "-" else self.path


class Reader(io.FileIO):
    """An open input. `read` waits for a non-blocking pipe, and may return less than was asked."""

    def __init__(self, source: Input, progress: Progress | None = None) -> None:
        if source.path == "-":
            super().__init__(STDIN, closefd=False)
        else:
            super().__init__(source.path, opener=None if source.root is None else _open_at_once)
        self.status = os.fstat(self.fileno())
        self.is_regular = stat.S_ISREG(self.status.st_mode)
        self.consumed = 0
        self._progress = progress
        if source.root is not None and not (
            self.is_regular and identity_of(self.status) == source.identity
        ):
            self.close()
            raise OSError("was replaced after its directory was read")
        if stat.S_ISFIFO(self.status.st_mode):
            widen_pipe(self.fileno())

    def read(self, size: int | None = -1, /) -> bytes:
        if size is None or size < 0:
            return b"".join(iter(lambda: self.read(1 << 20), b""))
        while (data := read_raw(self, size)) is None:
            select.select([self], [], [])
        if not data and not self.is_regular:
            signals.settle()
        self.consumed += len(data)
        if self._progress:
            self._progress.advance(len(data))
        return data

    def refuse_terminal(self) -> None:
        """Nobody types a .hz file: a name was forgotten, and waiting would look like a hang."""
        if self.isatty():
            raise OSError(
                "compressed data is not read from a terminal (name a file, or use a pipe)"
            )


def _open_at_once(path: str, flags: int) -> int:
    """A FIFO that has taken a file's place must not hold up the run."""
    return os.open(path, flags | getattr(os, "O_NONBLOCK", 0))


def find_inputs(
    paths: Sequence[str] | None, recursive: bool = False, *, quiet: bool = False, suffix: str = ""
) -> tuple[list[Input], Status]:
    """List the inputs, and report those that cannot be had. No paths mean standard input.

    Of the files in a directory, only those that end in `suffix` count. The list is complete before
    any work starts, so that a run never comes upon its own outputs.
    """
    inputs, worst = [], Status.SUCCESS
    for path in paths or ["-"]:
        try:
            status = os.fstat(STDIN) if path == "-" else os.stat(path)
        except OSError as error:
            worst = report(error, path)
            continue
        if path == "-" or not stat.S_ISDIR(status.st_mode):
            size = status.st_size if stat.S_ISREG(status.st_mode) else None
            inputs.append(Input(path, identity_of(status), size))
        elif not recursive:
            worst = report(OSError("is a directory (-r takes the files in it)"), path)
        else:
            for name, found in _walk(path, suffix):
                if isinstance(found, OSError):
                    worst = report(found, name)
                elif stat.S_ISREG(found.st_mode):
                    inputs.append(Input(name, identity_of(found), found.st_size, path))
                elif not quiet:
                    kind = "a symbolic link" if stat.S_ISLNK(found.st_mode) else "a special file"
                    remark(name, f"skipped: it is {kind}")
    return inputs, worst


def _walk(root: str, suffix: str) -> Iterator[tuple[str, os.stat_result | OSError]]:
    """All but the directories below `root`, in order of name, following no link."""
    pending = [root]
    while pending:
        path = pending.pop()
        try:
            status = os.stat(path, follow_symlinks=path == root)
            if stat.S_ISDIR(status.st_mode):
                names = sorted(os.listdir(path), reverse=True)
                pending += (os.path.join(path, name) for name in names)
            elif path.endswith(suffix):
                yield path, status
        except OSError as error:
            yield path, error


def total_size(inputs: Sequence[Input]) -> int | None:
    sizes = [source.size for source in inputs if source.size is not None]
    return sum(sizes) if len(sizes) == len(inputs) else None


def for_each(
    inputs: Sequence[Input],
    work: Callable[[Input, Reader], Status | None],
    progress: Progress | None = None,
) -> Status:
    """Open each input for `work`, report what it raises, and return the worst status."""
    worst, done = Status.SUCCESS, 0
    for source in inputs:
        if progress:
            progress.label, progress.done = source.name, max(done, progress.done)
        try:
            with Reader(source, progress) as reader:
                worst = max(worst, work(source, reader) or Status.SUCCESS)
        except BrokenPipeError:
            raise
        except PROBLEMS as error:
            worst = max(worst, report(error, source.name))
        done += source.size or 0
    return worst
