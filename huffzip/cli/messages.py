"""One-line messages on standard error, and the exit statuses that go with them."""

import sys
from enum import IntEnum
from typing import NoReturn

from huffzip.cli.text import printable
from huffzip.errors import DamagedError, NewerFormatError, UsageError


class Status(IntEnum):
    SUCCESS = 0
    FILE_PROBLEM = 1
    USAGE = 2
    DAMAGED = 3


def say(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)


def report(error: Exception, name: str | None = None) -> Status:
    """Say what went wrong with the file called `name`, and return the status that it earns."""
    cause = error.strerror if isinstance(error, OSError) and error.strerror else error
    say(f"huffzip: {cause}" if name is None else f"huffzip: {name}: {cause}")
    if isinstance(error, DamagedError | NewerFormatError):
        return Status.DAMAGED
    return Status.USAGE if isinstance(error, UsageError) else Status.FILE_PROBLEM


def fail(error: Exception, name: str | None = None) -> NoReturn:
    raise SystemExit(report(error, name))
