"""Files to be read: found, identified and opened."""

import errno
import io
import os
import stat
from collections.abc import Callable, Iterator
from typing import NamedTuple

from huffzip.disk.descriptors import STDIN, is_terminal, wait_to_read, widen_pipe
from huffzip.stream.sources import read_fully, read_raw

SUFFIX = ".hz"
_START_SIZE = 128 << 10
_FIRST_WAIT, _LONGEST_WAIT = 0.0002, 0.02  # seconds between calls of `on_idle`
_NONBLOCK = getattr(os, "O_NONBLOCK", 0)

Identity = tuple[int, int]
Suffixes = str | tuple[str, ...]


def identity_of(status: os.stat_result) -> Identity:
    """What all the names of one file have in common."""
    return status.st_dev, status.st_ino


class Input(NamedTuple):
    path: str  # "-" is standard input
    identity: Identity
    size: int | None  # known for a regular file only, and then no promise
    root: str | None = None  # the directory on the command line in which it was found

    @classmethod
    def at(cls, path: str) -> "Input":
        status = os.fstat(STDIN) if path == "-" else os.stat(path)
        if path != "-" and stat.S_ISDIR(status.st_mode):
            raise IsADirectoryError(errno.EISDIR, "is a directory", path)
        size = status.st_size if stat.S_ISREG(status.st_mode) else None
        return cls(path, identity_of(status), size)

    @property
    def name(self) -> str:
        return "stdin" if self.path == "-" else self.path


class InputFile(io.FileIO):
    """An open input. `read` waits for a non-blocking pipe, and may return less than was asked.

    `on_read` is told the size of each read. While a read would have to wait, `on_idle` is called
    again and again, for as long as it returns True.
    """

    def __init__(self, source: Input, on_read: Callable[[int], object] | None = None) -> None:
        if source.path == "-":
            super().__init__(STDIN, closefd=False)
        else:
            super().__init__(source.path, opener=None if source.root is None else open_at_once)
        self.status = os.fstat(self.fileno())
        self.is_regular = stat.S_ISREG(self.status.st_mode)
        self.consumed = 0
        self.start = b""  # the first bytes that were read
        self.source, self._on_read = source, on_read
        self.on_idle: Callable[[], bool] | None = None
        self._ahead = io.BytesIO()
        if source.root is not None and not (
            self.is_regular and identity_of(self.status) == source.identity
        ):
            self.close()
            raise OSError(errno.EBUSY, "was replaced after its directory was read")
        if stat.S_ISFIFO(self.status.st_mode):
            widen_pipe(self.fileno())

    def read(self, size: int | None = -1, /) -> bytes:
        if size is None or size < 0:
            return b"".join(iter(lambda: self.read(1 << 20), b""))
        if ahead := self._ahead.read(size):
            return ahead
        if self.on_idle and not self.is_regular:
            seconds = 0.0
            while not wait_to_read(self.fileno(), seconds) and self.on_idle():
                seconds = min(2 * seconds or _FIRST_WAIT, _LONGEST_WAIT)
        while (data := read_raw(self, size)) is None:
            wait_to_read(self.fileno())
        self._count(data)
        return data

    def peek(self, size: int) -> bytes:
        """The next bytes, which stay to be read; fewer only at the end."""
        data = read_fully(self, size)
        self._ahead = io.BytesIO(data + self._ahead.read())
        return data

    def peek_all(self, largest: int) -> bytes | None:
        """The whole of a regular file, unless it is too large. Call this before any other read."""
        size = self.status.st_size
        if not (self.is_regular and 0 < size <= largest):  # a file in /proc claims to be empty
            return None
        data = super().read(size) or b""
        more = super().read(1)  # its size is no promise
        data += more or b""
        self._count(data)
        self._ahead = io.BytesIO(data)
        return data if more == b"" else None

    def _count(self, data: bytes) -> None:
        if self.consumed < _START_SIZE:
            self.start += data[: _START_SIZE - self.consumed]
        self.consumed += len(data)
        if self._on_read:
            self._on_read(len(data))

    def refuse_terminal(self) -> None:
        """Nobody types a .hz file: a name was forgotten, and waiting would look like a hang."""
        if not self.is_regular and is_terminal(self.fileno()):
            cause = "compressed data is not read from a terminal (name a file, or use a pipe)"
            raise OSError(errno.EINVAL, cause)


def open_at_once(path: str, flags: int) -> int:
    """A FIFO that has taken a file's place must not hold up the run."""
    return os.open(path, flags | _NONBLOCK)


def walk(root: str, suffix: Suffixes) -> Iterator[tuple[str, os.stat_result | OSError]]:
    """All but the directories below `root`, in order of name, following no link."""
    pending = [root]
    while pending:
        path = pending.pop()
        try:
            status = os.stat(path, follow_symlinks=path == root)
            if stat.S_ISDIR(status.st_mode):
                folder = os.path.join(path, "")
                pending += (folder + name for name in sorted(os.listdir(path), reverse=True))
            elif path.endswith(suffix):
                yield path, status
        except OSError as error:
            yield path, error
