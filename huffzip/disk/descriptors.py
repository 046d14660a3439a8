"""File descriptors as other programs hand them over: closed, non-blocking, or under a name."""

import errno
import io
import os
import select
import stat
import sys
import time
from contextlib import suppress

from huffzip.engines.engine import Bytes

STDIN, STDOUT, STDERR = 0, 1, 2
BINARY = getattr(os, "O_BINARY", 0)

# The most to write to a file at once. Linux caches a write in pages as large as the write, and on a
# virtual machine a huge page is often one that the host has taken back, and is slow to return.
FILE_STEP = 128 << 10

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
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(newline="\n")  # so that output is the same on Windows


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


def is_terminal(descriptor: int) -> bool:
    if sys.platform == "win32" and os.isatty(descriptor):  # which is true of NUL as well
        import ctypes
        import msvcrt

        handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(descriptor)), ctypes.c_ulong()
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(mode)))
    return os.isatty(descriptor)


def is_closed_pipe(error: BaseException | None, descriptor: int = STDOUT) -> bool:
    """Whether a write to the descriptor failed since its reader has left. Windows says EINVAL."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        bare = error.filename is None and error.strerror == os.strerror(errno.EINVAL)  # not ours
        return bare and stat.S_ISFIFO(os.fstat(descriptor).st_mode)
    return isinstance(error, BrokenPipeError)


def widen_pipe(descriptor: int) -> None:
    """Let a whole chunk through at once, where Linux would switch processes every 64 KiB."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            if fcntl.fcntl(descriptor, fcntl.F_GETPIPE_SZ) < _PIPE_SIZE:
                fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, _PIPE_SIZE)


def wait_to_read(descriptor: int, seconds: float | None = None) -> bool:
    """Wait that long at most, and return True if a read is known to need no waiting."""
    if sys.platform == "win32":  # whose `select` is for sockets only
        import _winapi
        import msvcrt

        try:
            if _winapi.PeekNamedPipe(msvcrt.get_osfhandle(descriptor))[0]:
                return True
        except OSError:  # it has ended, or is no pipe
            return True
    else:
        with suppress(ValueError):  # `select` cannot tell past descriptor 1023
            return bool(select.select([descriptor], [], [], seconds)[0])
    time.sleep(seconds or 0)
    return False


def write_fully(descriptor: int, data: Bytes, step: int | None = None) -> None:
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(descriptor, rest[:step]) :]
        except BlockingIOError:
            select.select([], [descriptor], [])
        except OSError as error:
            if is_closed_pipe(error, descriptor):
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
            raise
