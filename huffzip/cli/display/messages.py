"""One-line messages on standard error, and the exit statuses that go with them."""

import select
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import NoReturn

from huffzip.disk.descriptors import STDERR, write_fully
from huffzip.errors import DamagedError, HuffzipError, NewerFormatError, UsageError
from huffzip.text.wording import printable

# All that bad input or a bad environment can raise. Anything else is a bug.
PROBLEMS = (HuffzipError, OSError, MemoryError)


class Status(IntEnum):
    """Of several, the highest is the run's."""

    SUCCESS = 0
    FILE_PROBLEM = 1
    USAGE = 2
    DAMAGED = 3


class _LastLine:
    """The terminal's last line, which a progress bar has to give up to any message."""

    _ERASE = "\r\x1b[K"

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._drawn = False

    def draw(self, line: str) -> None:
        with self._lock:
            self._drawn = True
            _write(self._ERASE + line)

    @contextmanager
    def cleared(self) -> Iterator[None]:
        """Keep the bar away while something else is printed."""
        with self._lock:
            if self._drawn:
                self._drawn = False
                _write(self._ERASE)
            yield

    def abandon(self) -> None:
        """Erase the bar for good, unless that means waiting for a stopped terminal."""
        if (
            self._drawn
            and self._lock.acquire(timeout=0.1)
            and select.select([], [STDERR], [], 0)[1]
        ):
            _write(self._ERASE)


last_line = _LastLine()


def _write(text: str) -> None:
    with suppress(OSError):  # the work matters more than the talk about it
        write_fully(STDERR, text.encode(sys.stderr.encoding, "backslashreplace"))


def say(message: str) -> None:
    with last_line.cleared():
        _write(printable(message) + "\n")


def remark(name: str, message: str) -> None:
    say(f"huffzip: {name}: {message}")


def say_notes(notes: list[str]) -> None:
    """For when standard output is a program's to read."""
    for note in notes:
        say(f"huffzip: note: {note}")


def cause_of(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return f"out of memory: {error}" if str(error) else "out of memory"
    return error.strerror if isinstance(error, OSError) and error.strerror else str(error)


def report(error: Exception, name: str | None = None) -> Status:
    """Say what went wrong with the file called `name`, and return the status that it earns."""
    if isinstance(error, OSError) and isinstance(error.filename, str):
        name = error.filename  # such as the output that is being made from it
    if name is None:
        say(f"huffzip: {cause_of(error)}")
    else:
        remark(name, cause_of(error))
    if isinstance(error, DamagedError | NewerFormatError):
        return Status.DAMAGED
    return Status.USAGE if isinstance(error, UsageError) else Status.FILE_PROBLEM


def fail(error: Exception, name: str | None = None) -> NoReturn:
    raise SystemExit(report(error, name))
