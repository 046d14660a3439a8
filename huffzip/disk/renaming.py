"""Gives a finished file its name, in one step."""

import errno
import os
import stat
import sys
from collections.abc import Callable


def rename_if_free(path: str, name: str) -> None:
    """Raise FileExistsError rather than replace anything, however late it appeared."""
    if sys.platform == "win32":  # whose rename never replaces
        os.rename(path, name)
        return
    try:
        os.link(path, name)
    except OSError:  # the name is taken, or the file system has no hard links
        if os.path.lexists(name):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST)) from None
        os.rename(path, name)
    else:
        os.unlink(path)


def despite_read_only(path: str, remove: Callable[[str], None]) -> None:
    """Delete or replace a file, which Windows refuses while it is read-only."""
    try:
        remove(path)
    except PermissionError:
        if os.name != "nt" or os.access(path, os.W_OK):
            raise
        os.chmod(path, stat.S_IWRITE)
        try:
            remove(path)
        except OSError:
            os.chmod(path, stat.S_IREAD)
            raise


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
