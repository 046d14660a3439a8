"""Finds the stored chunk for any position, by hopping from header to header.

A header that is hopped over cannot be checked, since its check covers its body. But every hop
ends at a record that states its own position and offset, which the parser holds against the sizes
passed on the way; and the check of the chunk that is decoded covers its position. So a damaged size
gives an error, and never bytes from another place.
"""

import io
import os
from collections import deque
from collections.abc import Iterator
from typing import Any

from huffzip.errors import DamagedError
from huffzip.file.bookmarks import Bookmarks
from huffzip.format.parser import Parser, skim
from huffzip.format.records import Header
from huffzip.stream.decoding import StoredChunk, read_body, read_header, skip_body
from huffzip.stream.sources import is_raw_file, is_seekable


class _ByPosition:
    """Reads a file from a position of its own. Forked processes share that of the descriptor."""

    def __init__(self, file: io.FileIO) -> None:
        self._file, self._position = file, 0

    def tell(self) -> int:
        return self._position

    def seek(self, position: int) -> None:
        self._position = position

    def read(self, size: int) -> bytes:
        self._file.flush()  # it may be open for writing too
        data = os.pread(self._file.fileno(), size, self._position)
        self._position += len(data)
        self._file.seek(self._position)  # its owner may watch that to show progress
        return data


class StoredChunks:
    """A chunk that has been read is held until it is released, since a pipe gives it only once."""

    def __init__(self, source: Any) -> None:
        self.seekable = is_seekable(source)
        # Having `fileno` is not enough: a `GzipFile` has it, and gives other bytes.
        raw = source.raw if type(source) in (io.BufferedReader, io.BufferedRandom) else source
        by_position = self.seekable and is_raw_file(raw) and hasattr(os, "pread")
        self._source: Any = _ByPosition(source) if by_position else source
        self._origin = source.tell() if self.seekable else 0
        self._parser = Parser()
        self._bookmarks = Bookmarks()
        self._may_skim = self.seekable
        self._held: deque[StoredChunk] = deque()  # consecutive
        self._failure: BaseException | None = None

    def starting_at(self, position: int) -> Iterator[StoredChunk]:
        """The chunks from the one that contains `position`. A new call ends the last one's turn."""
        held = self._held
        while held and _end(held[0]) <= position:
            held.popleft()
        if held and held[0][0].start > position:
            held.clear()
        for chunk in tuple(held):
            position = _end(chunk)
            yield chunk
        while fetched := self._fetch(position):
            held.append(fetched)
            position = _end(fetched)
            yield fetched

    def first(self) -> Header:
        """The header of the first chunk that is held."""
        return self._held[0][0]

    def release(self) -> None:
        self._held.popleft()

    def reach(self, position: int) -> int:
        """Hop to `position` and return it, or the end of the file if that comes first."""
        return position if next(self.starting_at(position), None) else self._parser.size

    def restart(self, error: BaseException) -> None:
        """Go back to a known place, after `error` has left a record half read."""
        if self.seekable:
            self._parser = Parser()
        else:  # part of the record is gone for good
            self._failure = error

    def _fetch(self, position: int) -> StoredChunk | None:
        """Read the next chunk that ends after `position`."""
        if self._failure is not None:
            raise self._failure
        try:
            return self._walk(position)
        except BaseException as error:
            self.restart(error)
            if not (isinstance(error, DamagedError) and self._may_skim):
                raise
        # Skimming notices damage only where it stops. Go again with care, to name the right place.
        self._may_skim, self._bookmarks = False, Bookmarks()
        return self._fetch(position)

    def _walk(self, position: int) -> StoredChunk | None:
        if self._parser.size != position:
            self._approach(position)
        source, parser, marks = self._source, self._parser, self._bookmarks
        while True:
            if self._may_skim and parser.size < position:
                while skim(source, self._origin, parser, position, marks.due_after(parser)):
                    marks.note(parser)
            if self.seekable:
                source.seek(self._origin + parser.offset)
            header = read_header(source, parser)
            if header is None:
                return None
            if parser.size > position:
                body = read_body(source, header)
                marks.note(parser)
                return header, body
            skip_body(source, header, self.seekable)
            marks.note(parser)

    def _approach(self, position: int) -> None:
        """Resume from the nearest place that is not past `position`."""
        if self.seekable:
            nearest = self._bookmarks.before(position)
            if not nearest.size <= self._parser.size <= position:
                self._parser = nearest
        elif position < self._parser.size:
            raise io.UnsupportedOperation("cannot seek back: the input is not seekable")


def _end(chunk: StoredChunk) -> int:
    return chunk[0].start + chunk[0].size
