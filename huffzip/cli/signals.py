"""Ends the run on a signal: at once, with no temporary file, and by that same signal.

A Python handler would have to wait until the main thread came back from C, which can take seconds.
So the signals are blocked, and a thread of its own waits for them. On Windows, Ctrl-C stays an
exception, and cleans up as any other does.
"""

import os
import signal
import sys
import threading
from typing import NoReturn

from huffzip.cli.display.messages import last_line
from huffzip.disk import temporary

_watcher: int | None = None
_all_clear = threading.Event()


def watch() -> None:
    """Call this before any other thread starts, so that all inherit the blocking."""
    global _watcher
    if sys.platform == "win32":
        return
    fatal = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGXCPU}
    fatal = {number for number in fatal if signal.getsignal(number) != signal.SIG_IGN}  # nohup
    signal.pthread_sigmask(signal.SIG_BLOCK, {*fatal, signal.SIGURG})
    for number in fatal:
        signal.signal(number, signal.SIG_DFL)

    def wait() -> None:
        while (number := signal.sigwait({*fatal, signal.SIGURG})) == signal.SIGURG:
            if not fatal & signal.sigpending():
                _all_clear.set()
        end_by(number)

    thread = threading.Thread(target=wait, daemon=True)
    thread.start()
    _watcher = thread.ident


def settle() -> None:
    """Return only if no fatal signal has arrived.

    Ctrl-C also ends the program that feeds our pipe, which must not pass for the end of the data.
    """
    if sys.platform != "win32" and _watcher is not None:
        _all_clear.clear()
        signal.pthread_kill(_watcher, signal.SIGURG)
        _all_clear.wait()


def end_by(number: int) -> NoReturn:
    """A shell stops a loop, and `tar` forgives a closed pipe, only for death by the signal."""
    temporary.remove_all_for_good()
    if sys.platform != "win32":
        last_line.abandon()
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {number})
        signal.raise_signal(number)
    os._exit(128 + number)  # the first process of a container outlives its own signal


def end_for_closed_pipe() -> NoReturn:
    if sys.platform == "win32":
        os._exit(1)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    end_by(signal.SIGPIPE)
