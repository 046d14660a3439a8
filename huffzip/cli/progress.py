"""What a long job shows while it runs. A short one shows nothing, and never imports rich."""

import os
import threading
import time
from collections.abc import Callable

from huffzip.cli.descriptors import STDERR
from huffzip.cli.messages import last_line, say
from huffzip.cli.text import printable
from huffzip.engines.native import native_kernels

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
        self._bar = bar and not quiet and os.isatty(STDERR)
        self._excuse = not quiet and not native_kernels()
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)

    def advance(self, size: int) -> None:
        self.done += size

    def __enter__(self) -> "Progress":
        if self._bar or self._excuse:
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        if self._thread.is_alive():
            self._thread.join()
        with last_line.cleared():
            pass

    def _watch(self) -> None:
        if self._ended.wait(_PATIENCE):
            return
        render = self._renderer() if self._bar else None
        while not self._ended.is_set():
            if self._excuse and time.process_time() > _SLOW:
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
        from rich import progress
        from rich.console import Console
        from rich.table import Column

        console = Console(stderr=True)
        if console.is_dumb_terminal or console.legacy_windows:
            return None
        bar = progress.Progress(
            progress.TextColumn(
                "{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1)
            ),
            progress.BarColumn(bar_width=None, table_column=Column(ratio=1)),
            progress.TaskProgressColumn(),
            progress.DownloadColumn() if self.total else progress.FileSizeColumn(),
            progress.TransferSpeedColumn(),
            progress.TimeRemainingColumn() if self.total else progress.TimeElapsedColumn(),
            console=console,
            expand=True,
        )
        task = bar.add_task("", total=self.total or None, completed=self.done)

        def render() -> str:
            bar.update(task, completed=self.done, description=printable(self.label))
            with console.capture() as capture:
                console.print(bar.get_renderable(), width=console.width - 1)
            return capture.get().partition("\n")[0]

        return render


def _in_foreground() -> bool:
    """A job in the background must not draw over the shell's prompt."""
    try:
        return os.tcgetpgrp(STDERR) == os.getpgrp()
    except (AttributeError, OSError):  # no job control on this terminal
        return True
