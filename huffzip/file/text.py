"""Writing text, under the same rule for threads, forks and collection as writing bytes.

`io.TextIOWrapper` loses what it has gathered if two threads flush that at once, or if the collector
closes its file first. So it passes each string straight on to an `io.BufferedWriter`, which has a
lock, and gathers short writes faster than any Python could.
"""

import io
import weakref
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from huffzip.errors import HuffzipError
from huffzip.file.binary import HuffzipFile
from huffzip.file.writer import GATHERED
from huffzip.stream.encoding import compress


class TextTarget(HuffzipFile):
    """TextIOWrapper leaves out the byte order mark of UTF-16 unless its file claims to seek."""

    def seekable(self) -> bool:
        return self.writable() or super().seekable()


class OwningFile(TextTarget):
    """Closes the file under it, which completes an upload: fsspec's caller has no other handle."""

    _owns_file = True


class _Buffer(io.BufferedWriter):
    closed = False  # as in HuffzipFile

    def close(self) -> None:
        try:
            super().close()
        finally:
            self.closed = True

    def flush(self) -> None:
        super().flush()
        self.raw.flush()


class BufferedTarget(TextTarget):
    """The file under a text writer."""

    _buffer: Callable[[], _Buffer | None] = staticmethod(lambda: None)

    def wrap(
        self, encoding: str, errors: str | None, newline: str | None, appending: bool
    ) -> io.TextIOWrapper:
        assert self._writer
        if appending and (mark := "".encode(encoding)) and _follows_data(self._file):
            self._writer.start = len(mark)  # TextIOWrapper writes a mark only at position 0
        buffer = _Buffer(self, GATHERED)
        self._buffer = weakref.ref(buffer)
        return io.TextIOWrapper(buffer, encoding, errors, newline, write_through=True)

    def __del__(self) -> None:
        """The buffer closes this file, once it has passed on what it holds."""

    def _forked(self) -> None:
        super()._forked()
        if self._writer and (buffer := self._buffer()):
            self._writer.inherited = buffer.tell()

    def _interrupted(self, error: RuntimeError) -> None:
        super()._interrupted(error)
        if self._writer and (buffer := self._buffer()):
            _Buffer.__init__(buffer, self)  # the lost thread also held the buffer's lock


def _follows_data(file: Any) -> bool:
    """Whether something other than empty frames comes before the position of `file`."""
    position = 0
    with suppress(AttributeError, OSError):  # a pipe has no position
        position = file.tell()
    if position <= len(compress(b"")):
        return False
    with suppress(AttributeError, TypeError, OSError, HuffzipError), HuffzipFile(file.name) as old:
        return old.seek(1) > 0
    return True
