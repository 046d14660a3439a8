"""File descriptors as other programs hand them over: closed, non-blocking, or under a name."""

import os
import select
import sys
from contextlib import suppress

from huffzip.engines.engine import Bytes

STDIN, STDOUT, STDERR = 0, 1, 2
BINARY = getattr(os, "O_BINARY", 0)

_PIPE_SIZE = 1 << 20
_MOST_LINKS = 40


def prepare_standard_streams() -> None:
    """Plug any that is closed, or the next file to be opened would take its place.

    The plugs of input and output face the wrong way, so that using them is still an error.
    """
    for descriptor, name, access, mode in (
        (STDIN, "stdin", os.O_WRONLY, "r"),
        (STDOUT, "stdout", os.O_RDONLY, "w"),
        (STDERR, "stderr", os.O_WRONLY, "w"),
    ):
        try:
            os.fstat(descriptor)
        except OSError:
            setattr(sys, name, os.fdopen(os.open(os.devnull, access), mode))


def named_descriptor(path: str) -> int | None:
    """The descriptor that a path such as /dev/stdout or /dev/fd/63 stands for."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        if name.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(name) if os.path.lexists(path) else None
        try:
            path = os.path.join(folder, os.readlink(path))
        except OSError:
            break
    return None


def widen_pipe(descriptor: int) -> None:
    """Let a whole chunk through at once, where Linux would switch processes every 64 KiB."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            if fcntl.fcntl(descriptor, fcntl.F_GETPIPE_SZ) < _PIPE_SIZE:
                fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, _PIPE_SIZE)


def write_fully(descriptor: int, data: Bytes) -> None:
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(descriptor, rest) :]
        except BlockingIOError:
            select.select([], [descriptor], [])
