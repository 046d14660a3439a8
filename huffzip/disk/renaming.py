"""Gives a finished file its name, in one step."""

import errno
import os
import sys

_AT_FDCWD = -100
_RENAME_EXCHANGE = 2


def rename_if_free(path: str, name: str) -> None:
    """Raise FileExistsError rather than replace anything, however late it appeared."""
    try:
        os.link(path, name)
    except OSError:  # the name is taken, or the file system has no hard links
        if os.path.lexists(name):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST)) from None
        os.rename(path, name)
    else:
        os.unlink(path)


def replace_unflushed(path: str, name: str) -> None:
    """As `os.replace`, on which ext4 and btrfs first write the file out, doubling a job's time."""
    if sys.platform == "linux" and _exchange(path, name):
        os.unlink(path)
    else:
        os.replace(path, name)


def _exchange(first: str, second: str) -> bool:
    try:
        import ctypes

        rename = ctypes.CDLL(None).renameat2
    except (ImportError, OSError, AttributeError):
        return False
    paths = os.fsencode(first), os.fsencode(second)
    return not rename(_AT_FDCWD, paths[0], _AT_FDCWD, paths[1], _RENAME_EXCHANGE)


def sync_file(descriptor: int) -> None:
    """Return once the file is on the disk itself."""
    if sys.platform == "darwin":  # whose fsync stops at the drive's cache
        import fcntl

        try:
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
        except OSError:
            pass
    os.fsync(descriptor)


def sync_name(path: str) -> None:
    """Return once the directory entry for `path` is on the disk."""
    if sys.platform == "win32":  # which cannot open a directory
        return
    try:
        descriptor = os.open(os.path.dirname(path) or os.curdir, os.O_RDONLY)
    except PermissionError:  # a directory that we may write to but not read
        os.sync()
        return
    try:
        sync_file(descriptor)
    except OSError as error:
        if error.errno != errno.EINVAL:  # which means that directories need none here
            raise
    finally:
        os.close(descriptor)
