"""Ends the run on a signal: at once, with no temporary file, and by that same signal.

A Python handler runs before the main thread does anything more. So the end of a pipe whose writer
has died of the same Ctrl-C cannot pass for the end of the data. But the main thread may be in C for
seconds, so another one is woken too, and whichever comes first ends the run. On Windows, Ctrl-C
stays an exception, and cleans up as any other does.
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


def watch() -> None:
    if sys.platform == "win32":
        return
    fatal = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGXCPU}
    for number in fatal:
        if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, lambda number, _: end_by(number))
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
