"""Looking ahead and back in a source that may not be able to seek."""

import re

from huffzip.format.records import LONGEST_RECORD, is_padding
from huffzip.stream.sources import Readable, read_fully

_STEP = 1 << 16


class Window:
    """Holds a source's bytes from the last `release` up to the furthest that was asked for."""

    def __init__(self, source: Readable) -> None:
        self._source = source
        self._buffer = bytearray()
        self._ended = False
        self.start = 0
        self.zeros = 0  # all that has been read from here on is zero

    @property
    def end(self) -> int:
        """How much of the source has been read."""
        return self.start + len(self._buffer)

    def get(self, offset: int, size: int = LONGEST_RECORD) -> bytearray:
        """Fewer than `size` bytes mean the end of the source."""
        self._reach(offset + size)
        return self._buffer[offset - self.start : offset - self.start + size]

    def release(self, offset: int) -> None:
        """Nothing before `offset` will be asked for again."""
        if (offset := min(offset, self.end)) > self.start:
            del self._buffer[: offset - self.start]
            self.start = offset

    def find(self, pattern: re.Pattern[bytes], offset: int) -> tuple[int, bool]:
        """The next offset at which a record's pattern matches, or else where to look next.

        It looks only a short way, so that the caller can release what lies behind.
        """
        self._reach(offset + _STEP + LONGEST_RECORD)
        if offset < self.zeros:
            at = offset - self.start
            match = pattern.search(self._buffer, at, at + _STEP + LONGEST_RECORD)
            if match and match.start() < at + _STEP:
                return self.start + match.start(), True
        return min(offset + _STEP, self.end), False

    def _reach(self, offset: int) -> None:
        if not self._ended and offset > self.end:
            wanted = max(offset - self.end, _STEP)
            more = read_fully(self._source, wanted)
            self._ended = len(more) < wanted
            if not is_padding(more):
                self.zeros = self.end + len(more.rstrip(b"\0"))
            self._buffer += more
