"""Ends the run on a signal: at once, with no temporary file, and by that same signal.

A Python handler runs before the main thread does anything more. So the end of a pipe whose writer
has died of the same Ctrl-C cannot pass for the end of the data. But the main thread may be in C for
seconds, so another one is woken too, and whichever comes first ends the run. On Windows, Ctrl-C
and Ctrl-Break are an exception, which cleans up as any other does.
"""

import os
import signal
import sys
import threading
from contextlib import suppress
from typing import NoReturn

from huffzip.cli.display.messages import last_line
from huffzip.disk import temporary
from huffzip.stream.threads import start_thread

# The signals that are left alone. Any other ends a process, or is ignored and stays so.
_HARMLESS = "SIGCHLD", "SIGCONT", "SIGINFO", "SIGTSTP", "SIGTTIN", "SIGTTOU", "SIGURG", "SIGWINCH"
_CRASHES = "SIGBUS", "SIGFPE", "SIGILL", "SIGSEGV"  # a handler would return to the fault, for ever


def watch() -> None:
    if sys.platform == "win32":
        signal.signal(signal.SIGBREAK, signal.default_int_handler)
        return
    names = _HARMLESS + _CRASHES + (() if sys.platform == "linux" else ("SIGIO",))
    left_alone, fatal = {getattr(signal, name, None) for name in names}, set()
    untouched = signal.SIG_DFL, signal.default_int_handler  # unlike SIGHUP under nohup
    for number in range(1, signal.NSIG):
        if number not in left_alone and signal.getsignal(number) in untouched:
            with suppress(OSError):  # it cannot be caught
                signal.signal(number, lambda number, _: end_by(number))
                fatal.add(number)
    woken, wake = os.pipe()
    os.set_blocking(wake, False)
    signal.set_wakeup_fd(wake, warn_on_full_buffer=False)

    def wait() -> None:
        while (number := os.read(woken, 1)[0]) not in fatal:
            pass
        end_by(number)

    start_thread(wait)


def end_by(number: int) -> NoReturn:
    """A shell stops a loop, and `tar` forgives a closed pipe, only for death by the signal."""
    temporary.remove_all_for_good()
    last_line.abandon()
    with suppress(ImportError):
        if threading.current_thread() is threading.main_thread():
            signal.signal(number, signal.SIG_DFL)
        else:  # which `signal` allows only the main thread to do
            import ctypes

            ctypes.pythonapi.PyOS_setsig(number, None)
        signal.raise_signal(number)
    os._exit(128 + number)  # the first process of a container outlives its own signal


def end_for_closed_pipe() -> NoReturn:
    if sys.platform == "win32":
        os._exit(1)
    end_by(signal.SIGPIPE)
