"""Finds the stored chunk for any position, by hopping from header to header.

A header that is hopped over cannot be checked, since its check covers its body. But the record
after it states its own position and offset, and the parser holds those against the sizes before
them; and the check of the chunk that is decoded covers its position. So damage on the way gives an
error, and never bytes from another place.
"""

import io
from collections import deque
from collections.abc import Iterator
from typing import Any

from huffzip.file.bookmarks import Bookmarks
from huffzip.format.parser import Parser
from huffzip.format.records import Header
from huffzip.stream.decoding import StoredChunk, read_body, read_header
from huffzip.stream.sources import Readable


class StoredChunks:
    """A chunk that has been read is held until it is released, since a pipe gives it only once."""

    def __init__(self, source: Readable) -> None:
        self._source: Any = source
        self.seekable: bool = hasattr(source, "seekable") and source.seekable()
        self._origin = self._source.tell() if self.seekable else 0
        self._parser = Parser()
        self._bookmarks = Bookmarks()
        self._held: deque[StoredChunk] = deque()  # consecutive, and ending where the parser is
        self._failure: BaseException | None = None

    def starting_at(self, position: int) -> Iterator[StoredChunk]:
        """The chunks from the one that contains `position`. A new call ends the last one's turn."""
        held = self._held
        while held and held[0][0].start + held[0][0].size <= position:
            held.popleft()
        if not (held and held[0][0].start <= position):
            self._approach(position)
        yield from tuple(held)
        while chunk := self._fetch(position):
            held.append(chunk)
            yield chunk

    def release(self) -> Header:
        """Let go of the first chunk that is held."""
        return self._held.popleft()[0]

    def reach(self, position: int) -> int:
        """Hop to `position` and return it, or the end of the file if that comes first."""
        return position if next(self.starting_at(position), None) else self._parser.size

    def _approach(self, position: int) -> None:
        if self.seekable:
            self._held.clear()
            nearest = self._bookmarks.before(position)
            if not nearest.size <= self._parser.size <= position:
                self._parser = nearest
        elif position < self._parser.size:
            raise self._failure or io.UnsupportedOperation("cannot seek back")

    def _fetch(self, position: int) -> StoredChunk | None:
        """Read the next chunk that ends after `position`."""
        if self._failure is not None:
            raise self._failure
        source, parser = self._source, self._parser
        try:
            if self.seekable:
                source.seek(self._origin + parser.offset)
            while header := read_header(source, parser):
                if self.seekable:
                    self._bookmarks.note(parser)
                if parser.size > position:
                    return header, read_body(source, header)
                self._skip_body(header)
        except BaseException as error:
            if self.seekable:
                self._parser = self._bookmarks.before(0)
            else:  # part of a record is gone for good
                self._failure = error
            raise
        return None

    def _skip_body(self, header: Header) -> None:
        if self.seekable:
            body = self._origin + header.body_offset
            self._source.seek(body + header.stored - 1)
            if self._source.read(1):
                return
            self._source.seek(body)  # to report where the file ends
        read_body(self._source, header)
