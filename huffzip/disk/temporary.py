"""The unfinished outputs of this process, for a program that must remove them on a signal."""

import os
import threading
from contextlib import suppress

# Hold the lock from creating, renaming or deleting one until the set is right.
paths: set[str] = set()
lock = threading.Lock()

if hasattr(os, "register_at_fork"):  # or a child could inherit the lock from another thread
    os.register_at_fork(
        before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release
    )


def remove_all_for_good() -> None:
    """For a process that is about to end: the lock is kept, so that no other file can follow."""
    lock.acquire()
    for path in paths:
        with suppress(OSError):
            os.unlink(path)
