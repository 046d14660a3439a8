"""Recovers every chunk of a damaged file that still passes its check.

After damage, the search is for the next record that can be trusted. A record is *in place* if it
lies as far from the frame's start as it says. Any other may have been shifted by lost or added
bytes, or may begin a new frame. But it may also be mere data: a .hz file within the original,
stored raw. Such a record passes its check, so it has to be ruled out by what surrounds it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from huffzip.engines.engine import Engine
from huffzip.errors import DamagedError, HuffzipError, TruncatedError
from huffzip.format.chunks import decode_chunk
from huffzip.format.markers import (
    ANY_RECORD,
    PLACED_RECORD,
    begins_a_chunk,
    claimed_frame,
    ends_a_frame,
)
from huffzip.format.parser import Parser, cut_short
from huffzip.format.records import (
    FRAME_START,
    LARGEST_CHUNK,
    LONGEST_RECORD,
    SMALLEST_CHUNK,
    Frame,
    Header,
)
from huffzip.stream.sources import Readable
from huffzip.stream.window import Window

_WAY_OUT = re.compile(r" \(upgrade .*")
_CHUNK_NUMBER = re.compile(r" in chunk [\d,]+")

# Forged headers could make a search quadratic, so fruitless work is rationed. It is counted in
# bytes: this many to begin with, and a multiple of all that has been passed or recovered.
_FIRST_RATION = 256 << 20
_RATION_PER_BYTE = 16
_RECORD_PRICE = 256


@dataclass(frozen=True)
class Loss:
    """A damaged stretch. After one of unknown size, later ranges count it as empty."""

    start: int  # the range of the original that is gone; empty if only framing was hit
    end: int | None  # None if there is no telling
    offset: int  # where the damage begins in the .hz file
    cause: str

    def __str__(self) -> str:
        if self.end is None:
            return f"lost an unknown number of bytes from {self.start:,} on ({self.cause})"
        if self.start == self.end:
            return f"lost no data ({self.cause})"
        return f"lost bytes {self.start:,} to {self.end - 1:,} of the original ({self.cause})"


def salvage(source: Readable, engine: Engine) -> Iterator[bytes | Loss]:
    """Yield, in order, the bytes of each intact chunk and a `Loss` for each damaged stretch."""
    return _Salvager(Window(source), engine).run()


class _Salvager:
    def __init__(self, window: Window, engine: Engine) -> None:
        self._window = window
        self._engine = engine
        self._recovered = self._wasted = 0
        self._scanned = 0  # a ration of its own: looking ahead must not cost a chunk its try
        self._numbered = True  # until chunks may have gone uncounted

    def run(self) -> Iterator[bytes | Loss]:
        window, parser = self._window, Parser()
        while (record := window.get(parser.offset)) or not parser.may_end:
            window.release(parser.offset)
            before = parser.copy()
            try:
                if header := parser.parse(record):
                    original = self._decode(header)
                    self._recovered += len(original)
                    yield original
            except HuffzipError as error:
                resumed = self._search(before, parser)
                if resumed is None and before.offset == 0:
                    raise
                yield self._loss(before, parser, record, resumed, error)
                if resumed is None:
                    return
                parser = resumed
                self._numbered = False

    def _decode(self, header: Header) -> bytes:
        try:
            body = self._window.get(header.body_offset, header.stored)
            if len(body) < header.stored:
                raise cut_short(header.number, self._window.end)
            return decode_chunk(header, body, self._engine)
        except DamagedError:
            self._wasted += header.stored + header.size
            raise

    def _ration(self, offset: int) -> int:
        return _FIRST_RATION + _RATION_PER_BYTE * (offset + self._recovered)

    def _search(self, before: Parser, after: Parser) -> Parser | None:
        """A parser at the first trustworthy record from the damage on, if there is one.

        `after` is past the damaged chunk if its header parsed, and otherwise the same as `before`.
        """
        if before.frame is None:  # perhaps only the frame's start was hit, or has lost bytes
            for skipped in range(2 * len(FRAME_START)):
                inside = before.moved(before.offset + skipped, Frame())
                if self._passes(inside):
                    return inside
        enclosed = 0  # all before this is known to be the data of a damaged chunk
        for offset in self._window.find(ANY_RECORD, before.offset):
            if offset < enclosed or self._wasted >= self._ration(offset):
                continue
            found = self._parser_at(offset, before, after)
            if found is None:
                continue
            if _frame_start(found) == _frame_start(before):
                if offset > before.offset and self._passes(found):
                    return found
            elif self._passes(found):
                if offset == before.offset or _takes_up(after, found):  # and so is no mere data
                    return found
                enclosed = self._next_in_place(offset, before)
                if not enclosed and self._goes_on(found, after.offset):
                    return found
        return None

    def _parser_at(self, offset: int, before: Parser, after: Parser) -> Parser | None:
        """A parser that takes the record there at its word, unless it repeats the past."""
        frame = claimed_frame(self._window.get(offset))
        if frame is None:
            return before.moved(offset, None)
        found = before.moved(offset, frame)
        found.size += frame.position
        if before.frame and _same_frame(before, after, found):
            found.size -= before.frame.position
        return found if found.size >= before.size else None

    def _passes(self, found: Parser) -> bool:
        """Whether the next chunk passes its check, or else the frame ends where a frame can."""
        parser = found.copy()
        try:
            if parser.frame is None:
                parser.parse(self._window.get(parser.offset))
            header = parser.parse(self._window.get(parser.offset))
            if header is None:
                return self._window.get(parser.offset, len(FRAME_START)) in (b"", FRAME_START)
            if self._wasted >= self._ration(found.offset):
                return False
            self._decode(header)
        except HuffzipError:
            return False
        self._wasted += header.stored + header.size
        return True

    def _next_in_place(self, start: int, before: Parser) -> int:
        """The offset of a record of the damaged frame within one chunk's length, or else 0."""
        end = start + LARGEST_CHUNK + LONGEST_RECORD
        if self._scanned >= self._ration(start):
            return 0
        for offset in self._window.find(PLACED_RECORD, start, end):
            self._scanned += _RECORD_PRICE
            found = self._parser_at(offset, before, before)
            if found and offset > before.offset and _frame_start(found) == _frame_start(before):
                return offset
        self._scanned += (min(end, self._window.end) - start) // 16  # a plain search is cheap
        return 0

    def _goes_on(self, found: Parser, reach: int) -> bool:
        """Whether records follow on from there, to `reach` or to the end of a whole file."""
        parser = found.copy()
        try:
            while (record := self._window.get(parser.offset)) or not parser.may_end:
                self._wasted += _RECORD_PRICE
                beyond = parser.offset >= reach
                parser.parse(record)
                if beyond:
                    break
        except HuffzipError:
            return False
        return True

    def _loss(
        self,
        before: Parser,
        after: Parser,
        record: bytearray,
        resumed: Parser | None,
        error: HuffzipError,
    ) -> Loss:
        gap = (resumed.offset if resumed else self._window.end) - before.offset
        end: int | None
        if resumed and _same_frame(before, after, resumed):
            end = resumed.size
        elif before.frame is None:
            end = before.size if gap < len(FRAME_START) + SMALLEST_CHUNK else None
        else:  # nothing is lost only if what failed was the end marker
            size = len(before.frame.end_marker())
            cut = isinstance(error, TruncatedError) or begins_a_chunk(record)
            marker = gap <= size if ends_a_frame(record) else gap == size and not cut
            end = before.size if marker else None
        cause = str(error) if self._numbered else _CHUNK_NUMBER.sub("", str(error))
        return Loss(before.size, end, before.offset, _WAY_OUT.sub("", cause))


def _frame_start(parser: Parser) -> int:
    return parser.offset - (parser.frame.offset if parser.frame else 0)


def _takes_up(last: Parser, found: Parser) -> bool:
    """Whether the record found is the very one that `last` expects, wherever it has moved to."""
    old, new = last.frame, found.frame
    if old is None or new is None:
        return False
    return (old.position, old.offset) == (new.position, new.offset) and new.link in (old.link, b"")


def _same_frame(before: Parser, after: Parser, found: Parser) -> bool:
    """Positions alone prove little: the chunks of joined files begin at the same ones."""
    if found.frame is None:
        return False
    if _takes_up(before, found) or _takes_up(after, found):
        return True
    if before.frame is None:
        return not found.frame.position or _frame_start(found) <= before.offset
    return _frame_start(found) <= before.offset and found.frame.position != before.frame.position
