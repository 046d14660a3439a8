"""The line after each file, and the total after several."""

import time
from enum import IntEnum

from huffzip.cli.display.messages import say
from huffzip.text.wording import human_size

_MOST_LINES = 10


class Verbosity(IntEnum):
    QUIET = 0  # problems only
    FILTER = 1  # and remarks, as suits a program that another one runs
    NORMAL = 2  # and sizes and a progress bar
    VERBOSE = 3  # and a line for each file, however many

    @classmethod
    def from_options(cls, quiet: bool, verbose: bool) -> "Verbosity":
        return cls.QUIET if quiet else cls.VERBOSE if verbose else cls.NORMAL


class Summary:
    def __init__(
        self, inputs: int, verbosity: Verbosity, compressing: bool, whole: bool = True
    ) -> None:
        """Unless `whole`, the two sizes are not those of the same data, and give no ratio."""
        self._inputs, self._compressing, self._whole = inputs, compressing, whole
        self._says_total = verbosity >= Verbosity.NORMAL and inputs > 1
        self._says_each = verbosity == Verbosity.VERBOSE or (
            verbosity == Verbosity.NORMAL and inputs <= _MOST_LINES
        )
        self._files = self._read = self._written = self._unshrunk = 0
        self._start = time.perf_counter()

    def add(self, title: str, read: int, written: int, start: float) -> None:
        """Count a file whose work began at `start`, a reading of `time.perf_counter`."""
        unshrunk = self._compressing and written >= read
        self._files += 1
        self._read += read
        self._written += written
        self._unshrunk += unshrunk
        if self._says_each:
            ending = "; did not shrink" if unshrunk else ""
            say(f"{title}: {self._figures(read, written, start)}{ending}")

    def say_total(self, verdict: str = "") -> None:
        if self._says_total and self._files:
            title = f"{self._inputs:,} files{verdict}"
            if self._files < self._inputs:
                title = f"{self._files:,} of {title}"
            ending = f"; {self._unshrunk:,} did not shrink" if self._unshrunk else ""
            say(f"{title}: {self._figures(self._read, self._written, self._start)}{ending}")

    def _figures(self, read: int, written: int, start: float) -> str:
        if not self._whole:
            return f"{human_size(written)} written"
        original, stored = (read, written) if self._compressing else (written, read)
        sizes = f"{human_size(read)} -> {human_size(written)}"
        if not original:
            return sizes
        share = f" ({stored / original:.1%})" if self._compressing else ""
        speed = human_size(original / max(time.perf_counter() - start, 1e-9))
        return f"{sizes}{share}, {8 * stored / original:.3f} bits per symbol, {speed}/s"
