"""Leaves holes in a file where it is all zeros, as zstd and xz do."""

import os
import stat
import sys

from huffzip.disk.descriptors import FILE_STEP, write_fully

HAS_HOLES = sys.platform != "win32"

_BLOCK = 16 << 10
_ZEROS = bytes(_BLOCK)


def can_have_holes(descriptor: int, status: os.stat_result) -> bool:
    """Only a regular file that we write at the end of. One that is appended to may be shared."""
    if sys.platform == "win32" or not stat.S_ISREG(status.st_mode):
        return False
    import fcntl

    appending = fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_APPEND
    return not appending and os.lseek(descriptor, 0, os.SEEK_CUR) == status.st_size


def write_with_holes(descriptor: int, data: bytes, position: int) -> None:
    """`position` is about where in the file `data` goes, so that holes are of whole blocks."""
    view, done = memoryview(data), 0
    for start in range(-position % _BLOCK, len(data), _BLOCK):
        if data[start] or start < done or not data.startswith(_ZEROS, start):
            continue
        write_fully(descriptor, view[done:start], FILE_STEP)
        done = start + _BLOCK
        while data.startswith(_ZEROS, done):
            done += _BLOCK
        os.ftruncate(descriptor, os.lseek(descriptor, done - start, os.SEEK_CUR))
    write_fully(descriptor, view[done:], FILE_STEP)
