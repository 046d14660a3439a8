"""Looking ahead in a source that may not be able to seek."""

import re
from collections.abc import Iterator

from huffzip.format.records import LONGEST_RECORD
from huffzip.stream.sources import Readable, read_fully

_STEP = 1 << 16


class Window:
    """Holds a source's bytes from the last `release` up to the furthest that was asked for."""

    def __init__(self, source: Readable) -> None:
        self._source = source
        self._buffer = bytearray()
        self._start = 0
        self._ended = False

    @property
    def end(self) -> int:
        """How much of the source has been read."""
        return self._start + len(self._buffer)

    def get(self, offset: int, size: int = LONGEST_RECORD) -> bytearray:
        """Fewer than `size` bytes mean the end of the source."""
        if not self._ended and offset + size > self.end:
            wanted = max(offset + size - self.end, _STEP)
            more = read_fully(self._source, wanted)
            self._ended = len(more) < wanted
            self._buffer += more
        return self._buffer[offset - self._start : offset - self._start + size]

    def release(self, offset: int) -> None:
        """Nothing before `offset` will be asked for again."""
        del self._buffer[: offset - self._start]
        self._start = offset

    def find(self, pattern: re.Pattern[bytes], start: int, end: int | None = None) -> Iterator[int]:
        """Each offset at which a record-sized pattern matches. An endless search releases too."""
        step = LONGEST_RECORD  # the first match is often near, so begin with small steps
        while (end is None or start < end) and (piece := self.get(start, step + LONGEST_RECORD)):
            at = 0
            while (match := pattern.search(piece, at)) and match.start() < step:
                yield start + match.start()
                at = match.start() + 1
            start += min(step, len(piece))
            step = min(2 * step, _STEP)
            if end is None:
                self.release(start)
