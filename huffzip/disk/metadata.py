"""Carries a source's owner, permissions and times over, never letting in anyone who was out."""

import errno
import os
import stat
import sys
from contextlib import suppress

_ACL = "system.posix_acl_access"


def carry_over(source: int, wanted: os.stat_result, descriptor: int) -> None:
    """`wanted` is the status that the source had before it was read.

    What a file system cannot store is left out, and the file then stays private.
    """
    try:  # `suppress` costs as much as a system call, for each of many small files
        if os.utime in os.supports_fd:
            os.utime(descriptor, ns=(wanted.st_atime_ns, wanted.st_mtime_ns))
    except OSError:
        pass
    try:  # noqa: SIM105
        _carry_access(source, wanted, descriptor)
    except OSError:
        pass


def carry_over_once_closed(wanted: os.stat_result, path: str) -> None:
    """Windows sets times only by name, and closing a file that was written may change them."""
    if os.utime not in os.supports_fd:
        with suppress(OSError):
            os.utime(path, ns=(wanted.st_atime_ns, wanted.st_mtime_ns))
            if sys.platform == "win32":  # where the mode is only a flag for read-only
                os.chmod(path, wanted.st_mode)


def _carry_access(source: int, wanted: os.stat_result, descriptor: int) -> None:
    """The owner comes last, since a process that may give a file away may not change it after."""
    if sys.platform == "win32":  # where a file takes its permissions from its directory
        return
    actual = os.fstat(descriptor)
    if actual.st_gid != wanted.st_gid:
        with suppress(OSError):
            os.fchown(descriptor, -1, wanted.st_gid)
        actual = os.fstat(descriptor)

    mode = stat.S_IMODE(wanted.st_mode)
    same_group = actual.st_gid == wanted.st_gid
    if not same_group:  # people move between "group" and "others", and get what both had
        shared = mode >> 3 & mode & 0o7
        mode = mode & ~(stat.S_ISGID | 0o77) | shared << 3 | shared
    if not _carry_acl(source, descriptor, same_group):
        mode &= ~0o77
    if actual.st_uid == wanted.st_uid:
        os.fchmod(descriptor, mode)
        return
    with suppress(OSError):
        os.fchmod(descriptor, mode & ~stat.S_ISUID)
    os.fchown(descriptor, wanted.st_uid, -1)
    if mode & (stat.S_ISUID | stat.S_ISGID) and os.fstat(descriptor).st_uid == wanted.st_uid:
        os.fchmod(descriptor, mode)  # a change of owner clears those two bits


def _carry_acl(source: int, target: int, same_group: bool) -> bool:
    """Whether the target now has the source's access list, or like it has none.

    With a list, the mode's group bits are a ceiling for its entries, and mean something else.
    """
    if sys.platform != "linux":
        return True
    try:
        if _has_acl(source):
            if not same_group:
                return False
            os.setxattr(target, _ACL, os.getxattr(source, _ACL))
        elif _has_acl(target):  # inherited from its directory
            os.removexattr(target, _ACL)
    except OSError:
        return False
    return True


def _has_acl(descriptor: int) -> bool:
    try:
        return sys.platform == "linux" and _ACL in os.listxattr(descriptor)
    except OSError as error:
        if error.errno == errno.ENOTSUP:
            return False
        raise
