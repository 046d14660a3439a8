"""Who may use a file object, a compressor or a decompressor.

Threads take turns: each call holds the object's lock. A forked child gets its own copy of the
object, but none of the other threads, so a call that one of them was making never ends there.
"""

import os
from threading import RLock
from weakref import WeakValueDictionary


class Shared:
    """The base of the objects that keep state from one call to the next."""

    def __init__(self) -> None:
        self._lock = RLock()  # reentrant, so that a signal handler cannot wait for its own thread
        _LIVING[id(self)] = self

    def _forked(self) -> None:
        """Called in a forked child, before any of its own code runs."""
        self._recover_lock()

    def _recover_lock(self) -> None:
        """Take the lock from a thread that will never run again."""
        if self._lock.acquire(blocking=False):
            self._lock.release()
        else:
            self._lock = RLock()
            self._interrupted(RuntimeError("a thread was lost in the middle of using this object"))

    def _interrupted(self, error: RuntimeError) -> None:
        """A call is left half done. Start afresh if nothing is lost by it, or else keep raising."""
        raise NotImplementedError


_LIVING: WeakValueDictionary[int, Shared] = WeakValueDictionary()


def _tell_of_fork() -> None:
    for shared in list(_LIVING.values()):
        shared._forked()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_tell_of_fork)
