"""Reads original bytes from any position, and keeps a few decoded chunks."""

import io
import sys
from collections.abc import Callable, Iterator

from huffzip.engines.engine import Engine
from huffzip.file.stored import StoredChunks
from huffzip.stream.decoding import check_size, decode_chunks
from huffzip.stream.sources import Readable

# A small read can touch two chunks. Only a third in a row shows that reading ahead will pay.
_CHUNKS_BEFORE_THREADS = 2
# The chunks that small reads touch are kept, since reads often take turns among a few places.
_KEPT_CHUNKS = 8
_KEPT_BYTES = 32 << 20


class SeekingReader:
    """A read that fails consumes nothing, so a second try can neither skip bytes nor end early."""

    def __init__(
        self, source: Readable, engine: Engine, threads: int, max_size: int | None
    ) -> None:
        self._stored = StoredChunks(source)
        self._engine, self._threads, self._max_size = engine, threads, max_size
        self.seekable = self._stored.seekable
        self._decoded: Iterator[bytes] | None = None
        self._in_a_row = 0
        self._kept: dict[int, bytes] = {}  # by their starts, the least recently used first
        self._hold(0, b"")

    def tell(self) -> int:
        return self._start + self._chunk.tell()

    def size(self) -> int:
        if not self.seekable:
            raise io.UnsupportedOperation("cannot seek from the end: the input is not seekable")
        self._stop_decoding()
        return self._stored.reach(sys.maxsize)

    def seek(self, position: int) -> int:
        if self._start <= position <= self._end:
            self._chunk.seek(position - self._start)
        elif position < self._start and not self.seekable:
            raise io.UnsupportedOperation("cannot seek back: the input is not seekable")
        else:
            self._stop_decoding()
            if not self._recall(position):
                self._hold(self._stored.reach(position), b"")
        return self.tell()

    def read(self, size: int) -> bytes:
        data = self._chunk.read(size)
        return data if len(data) == size else self._gather(data, size, io.BytesIO.read, None)

    def readline(self, size: int) -> bytes:
        line = self._chunk.readline(size)
        if line.endswith(b"\n") or len(line) == size:
            return line
        return self._gather(line, size, io.BytesIO.readline, b"\n")

    def readinto(self, target: memoryview) -> int:
        start, filled = self.tell(), 0
        try:
            while filled < len(target) and (count := self.chunk().readinto(target[filled:])):
                filled += count
        except BaseException:
            self._hold(start, bytes(target[:filled]))
            raise
        return filled

    def peek(self, size: int) -> bytes:
        chunk = self.chunk()
        data = chunk.read(size)
        chunk.seek(-len(data), io.SEEK_CUR)
        return data

    def chunk(self) -> io.BytesIO:
        """The chunk at the current position, which has bytes left unless the file has none."""
        position = self.tell()
        if position == self._end and (self._decoded or not self._recall(position)):
            try:
                self._decode_at(position)
            except BaseException:
                self._stop_decoding()
                raise
        return self._chunk

    def close(self) -> None:
        self._stop_decoding()

    def fail(self, error: BaseException) -> None:
        """Drop what an unfinished call has left behind. Only a pipe is the worse for it."""
        self._stop_decoding()
        self._hold(self.tell(), b"")
        self._stored.restart(error)

    def _recall(self, position: int) -> bool:
        """Move to `position` if a chunk that was kept contains it."""
        for start, data in self._kept.items():
            if start <= position < start + len(data):
                self._keep(start, data)
                self._hold(start, data)
                self._chunk.seek(position - start)
                return True
        return False

    def _keep(self, start: int, data: bytes) -> None:
        kept = self._kept
        kept[start] = kept.pop(start, data)
        while len(kept) > _KEPT_CHUNKS or sum(map(len, kept.values())) > _KEPT_BYTES:
            del kept[next(iter(kept))]

    def _decode_at(self, position: int) -> None:
        if self._decoded is None or self._in_a_row == _CHUNKS_BEFORE_THREADS:
            threads = self._threads if self._in_a_row else 1
            self._decoded = decode_chunks(self._stored.starting_at(position), self._engine, threads)
        data = next(self._decoded, None)
        if data is None:
            self._stop_decoding()
            return
        start = self._stored.first().start
        check_size(start + len(data), self._max_size)
        self._stored.release()
        if self.seekable and self._in_a_row < _CHUNKS_BEFORE_THREADS:
            self._keep(start, data)
        self._in_a_row += 1
        self._hold(start, data)
        self._chunk.seek(position - start)

    def _stop_decoding(self) -> None:
        self._decoded = None  # dropping the generator ends its threads
        self._in_a_row = 0

    def _hold(self, start: int, data: bytes) -> None:
        self._chunk = io.BytesIO(data)  # shares the bytes
        self._start, self._end = start, start + len(data)

    def _gather(
        self, first: bytes, size: int, take: Callable[[io.BytesIO, int], bytes], stop: bytes | None
    ) -> bytes:
        """Go on with a read that reached the end of a chunk."""
        start = self.tell() - len(first)
        wanted = size if size >= 0 else sys.maxsize
        gathered = io.BytesIO()
        gathered.write(first)
        try:
            while (left := wanted - gathered.tell()) and (piece := take(self.chunk(), left)):
                if len(piece) == wanted:
                    return piece
                gathered.write(piece)
                if stop and piece.endswith(stop):
                    break
        except BaseException:
            self._hold(start, gathered.getvalue())
            raise
        return gathered.getvalue()
