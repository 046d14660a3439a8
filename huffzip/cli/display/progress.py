"""What a long job shows while it runs. A short one shows nothing, and never imports rich."""

import os
import sys
import threading
import time
from collections.abc import Callable

from huffzip.cli.display.messages import last_line, say
from huffzip.disk.descriptors import STDERR, is_terminal
from huffzip.engines import HAS_EXTENSION
from huffzip.stream.threads import start_thread
from huffzip.text.wording import human_size, printable

_PATIENCE = 0.5  # seconds before a job counts as long
_INTERVAL = 0.1
_SLOW = 1.0  # seconds of processor time: a job that only waits for a pipe is not slow


class Progress:
    """A context in which `done` bytes of `total` (None if unknown) are shown under `label`.

    Print to standard output within `messages.last_line.cleared()`; `say` does so itself.
    """

    def __init__(self, total: int | None, *, quiet: bool = False, bar: bool = True) -> None:
        self.total = total
        self.done = 0
        self.label = ""
        self.delegated = 0.0  # seconds of work in other processes
        self._bar = bar and not quiet and is_terminal(STDERR)
        self._excuse = not quiet and not HAS_EXTENSION
        self._start = time.monotonic()
        self._ended = threading.Event()
        self._thread: threading.Thread | None = None

    def advance(self, size: int) -> None:
        self.done += size

    def __enter__(self) -> "Progress":
        if self._bar or self._excuse:
            self._thread = start_thread(self._watch)
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        if self._thread:
            self._thread.join()
        with last_line.cleared():
            pass

    def _watch(self) -> None:
        if self._ended.wait(_PATIENCE):
            return
        render = self._renderer() if self._bar else None
        while not self._ended.is_set():
            if self._excuse and time.process_time() + self.delegated > _SLOW:
                self._excuse = False
                say(
                    "huffzip: this is slow because the C extension is missing"
                    " (reinstall huffzip where there is a C compiler)"
                )
            if render and _in_foreground():
                last_line.draw(render())
            self._ended.wait(_INTERVAL)

    def _renderer(self) -> Callable[[], str] | None:
        """Rich only renders the line: its live display would leave the cursor hidden on a kill."""
        from rich.console import Console
        from rich.progress_bar import ProgressBar
        from rich.table import Column, Table
        from rich.text import Text

        console = Console(stderr=True)
        if console.is_dumb_terminal or console.legacy_windows:
            return None

        def render() -> str:
            done, total = self.done, self.total or None
            label = Text(printable(self.label), no_wrap=True, overflow="ellipsis")
            figures = Text(_figures(done, total, time.monotonic() - self._start), no_wrap=True)
            row = Table.grid(
                Column(ratio=1), Column(ratio=1), Column(), padding=(0, 1), expand=True
            )
            row.add_row(label, ProgressBar(total, done), figures)
            with console.capture() as capture:
                console.print(row, width=console.width - 3)  # an echoed ^C must not wrap the line
            return capture.get().partition("\n")[0]

        return render


def _figures(done: int, total: int | None, seconds: float) -> str:
    rate = f"{human_size(done / seconds):>8}/s"
    if total is None:
        return f"{human_size(done):>8} {rate} {_clock(seconds)}"
    share = min(done / total, 1)  # a file may grow
    left = _clock(seconds * (1 - share) / share) if share else "-:--"
    return f"{int(100 * share):>3}% of {human_size(total)} {rate} {left} left"


def _clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return (
        f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if minutes > 59 else f"{minutes}:{rest:02}"
    )


def _in_foreground() -> bool:
    """A job in the background must not draw over the shell's prompt."""
    try:
        return sys.platform == "win32" or os.tcgetpgrp(STDERR) == os.getpgrp()
    except OSError:  # no job control on this terminal
        return True
