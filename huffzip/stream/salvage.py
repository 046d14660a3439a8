"""Recovers every chunk of a damaged file that still passes its check.

One pass finds the *fragments*: records in a row that pass their checks. But a fragment may be mere
data, since a .hz file within the original is stored raw. So each waits, for the length of the
longest chunk, and is dropped on either of two signs:

- A later record says that its frame began before the fragment, and does not continue the fragment.
- It lies in a raw block of a damaged chunk, and neither leaves that chunk nor ends the file.
"""

from collections import OrderedDict, deque
from collections.abc import Generator, Iterator
from copy import copy
from dataclasses import dataclass
from itertools import islice

from huffzip.engines.engine import Engine
from huffzip.errors import DamagedError, Fault, HuffzipError, TruncatedError
from huffzip.format.chunks import decode_chunk, is_stored_raw
from huffzip.format.markers import ANY_RECORD, claimed_frame, raw_chunk_size
from huffzip.format.parser import Parser, cut_short
from huffzip.format.records import (
    FRAME_START,
    LARGEST_CHUNK,
    LONGEST_RECORD,
    SMALLEST_CHUNK,
    Frame,
    Header,
    is_padding,
)
from huffzip.stream.fragments import Doubt, Fragment, frame_start, takes_up
from huffzip.stream.sources import Readable
from huffzip.stream.window import Window

_REACH = LARGEST_CHUNK + 2 * LONGEST_RECORD  # of one chunk, and the record after it
_OVERLAP = len(FRAME_START) - 1  # a cut record can be made whole by the first bytes of the next
_RELATIVES = 16  # how many waiting fragments a record is held against
_REMEMBERED = 4096  # chunks, so that none that is doubled comes out twice

# Forged headers could make a search quadratic, so fruitless work is rationed. It is counted in
# bytes: this many to begin with, and a multiple of all that has been passed or recovered.
_FIRST_RATION = 256 << 20
_RATION_PER_BYTE = 16


@dataclass(frozen=True)
class Loss:
    """A damaged stretch of a .hz file, as `salvage` reports it.

    `start` and `end` are the range of the original that is lost, `end` excluded. They are equal if
    the damage lost no data, as when it hit only an end marker. `end` is None if the amount is
    unknown; the ranges of later losses then count this one as 0 bytes.

    `offset` is where the damage begins in the .hz file. `cause` says what is wrong there, with a
    caution if the range is uncertain. `str(loss)` gives the range and the cause in one line.
    """

    start: int
    end: int | None
    offset: int
    cause: str
    _is_cut = False  # whether the file ends there

    def __str__(self) -> str:
        if self.end is None:
            return f"lost an unknown number of bytes from {self.start:,} on ({self.cause})"
        if self.start == self.end and self._is_cut:
            return f"lost nothing of this frame, but any frames after it are gone ({self.cause})"
        if self.start == self.end:
            return f"lost no data ({self.cause})"
        return f"lost bytes {self.start:,} to {self.end - 1:,} of the original ({self.cause})"


def salvage(source: Readable, engine: Engine) -> Iterator[bytes | Loss]:
    """Yield, in order, the bytes of each intact chunk and a `Loss` for each damaged stretch."""
    return _Salvager(Window(source), engine).run()


class _Salvager:
    def __init__(self, window: Window, engine: Engine) -> None:
        self._window, self._engine = window, engine
        self._kept = Fragment(Parser(), Parser(), Doubt(0))  # the last that was given out
        self._waiting: deque[Fragment] = deque()
        self._seen: OrderedDict[bytes, None] = OrderedDict()  # headers of the open frame
        self._recovered = self._lost = self._wasted = 0

    def run(self) -> Iterator[bytes | Loss]:
        window, fragment = self._window, self._kept
        while True:
            yield from self._follow(fragment)
            found = yield from self._search(fragment)
            if found is None:
                break
            fragment = self._admit(found, fragment)
        yield from self._settle(window.end + _REACH)
        last = self._kept.last
        if self._kept.error and not last.offset:
            raise self._kept.error
        if not (last.may_end and window.zeros <= last.offset):
            yield self._loss(None)

    # Finding fragments

    def _follow(self, fragment: Fragment) -> Iterator[bytes | Loss]:
        """Extend a fragment up to the first record that fails."""
        while True:
            yield from self._settle(fragment.last.offset)
            parser, header = fragment.last.copy(), None
            record = self._window.get(parser.offset)
            try:
                header = parser.parse(record)
                original = self._decode(header) if header else b""
            except HuffzipError as error:
                # An error that was raised holds on to its callers' buffers, and a copy does not.
                fragment.error, fragment.rest = copy(error), bytes(record)
                if header:
                    fragment.broken, fragment.beyond = header, parser
                return
            opens = fragment.first is fragment.last and fragment is not self._kept
            if self._is_repeat(header) and opens:
                fragment.first = parser
            fragment.last, fragment.doubt.end = parser, parser.offset
            if header and fragment is self._kept:
                self._recovered += header.size
                yield original

    def _is_repeat(self, header: Header | None) -> bool:
        """Note a sound record, and say whether it is a chunk that its frame has lately had."""
        seen = self._seen
        if header is None:
            seen.clear()
        elif header.raw in seen:
            return True
        else:
            seen[header.raw] = None
            if len(seen) > _REMEMBERED:
                seen.popitem(last=False)
        return False

    def _search(self, latest: Fragment) -> Generator[bytes | Loss, None, Parser | None]:
        """A parser at the next sound record after a fragment, if there is one."""
        window, start = self._window, latest.last.offset
        for offset in range(max(start - _OVERLAP, 0), start + 2 * len(FRAME_START)):
            if found := self._marked(offset, latest) or self._first_chunk(offset):
                return found
        offset += 1
        while window.get(offset, 1):
            offset, matched = window.find(ANY_RECORD, offset)
            if matched:
                if found := self._marked(offset, latest):
                    return found
                offset += 1
            yield from self._settle(offset)
        return None

    def _marked(self, offset: int, latest: Fragment) -> Parser | None:
        """A parser at the record with a marker there, or at the first chunk that it leads to."""
        record = self._window.get(offset)
        if record.startswith(FRAME_START):
            return Parser().moved(offset, None)
        frame = claimed_frame(record)
        if frame is None or not frame.position or latest.ends_in_a_flipped_marker(offset):
            return None
        found = Parser().moved(offset, frame)
        first = frame_start(found) + len(FRAME_START)
        unseen = offset > latest.last.offset and first >= self._window.start
        if unseen and (earlier := self._first_chunk(first, found)):
            self._wasted += max(latest.last.offset - first, 0)  # fragments within it were data
            return earlier
        parser, header = found.copy(), None
        try:
            if header := parser.parse(record):
                self._decode(header)
                return found
        except HuffzipError:
            if header and takes_up(latest.beyond, found):
                latest.broken, latest.beyond = header, parser
            return None
        # An end marker has no check, and its few bytes occur by chance.
        after = self._window.get(parser.offset)
        sound = after.startswith(FRAME_START) or is_padding(after) or self._relative(found)
        return found if sound else None

    def _first_chunk(self, offset: int, successor: Parser | None = None) -> Parser | None:
        """A parser there, if a sound first chunk or empty frame has lost its frame's start."""
        found, record = Parser().moved(offset, Frame()), self._window.get(offset)
        parser = found.copy()
        try:
            header = parser.parse(record)
            if successor and not takes_up(parser, successor):
                return None
            if header:
                self._decode(header)
        except HuffzipError:
            return None
        return found

    def _decode(self, header: Header) -> bytes:
        if not self._affords(header):
            cause = "too many earlier chunks failed their checks"
            raise Fault("decoding skipped", header.offset, header.number, cause).error()
        try:
            body = self._window.get(header.body_offset, header.stored)
            if len(body) < header.stored:
                raise cut_short(header.number, self._window.end)
            return decode_chunk(header, body, self._engine)
        except DamagedError:
            self._wasted += header.stored + header.size
            raise

    def _affords(self, header: Header) -> bool:
        ration = _FIRST_RATION + _RATION_PER_BYTE * (header.offset + self._recovered)
        return self._wasted + header.stored + header.size <= ration

    # Telling fragments from data

    def _admit(self, found: Parser, latest: Fragment) -> Fragment:
        """Begin a fragment there, and drop those that it shows to be the data of its own frame."""
        waiting, relative = self._waiting, self._relative(found)
        adjoins = found.offset == latest.last.offset
        if not relative and adjoins and (found.frame is None or latest.may_precede(found)):
            relative = latest
        if frame_start(found) >= latest.last.offset:  # another frame, though it may be a twin
            self._seen.clear()
        doubt = relative.doubt if relative else Doubt(self._raw_end(latest, found.offset))
        while waiting and (top := waiting[-1]) is not relative:
            if top.first.offset + _REACH <= found.offset:
                break
            if not relative and (top.first.offset < frame_start(found) or self._leads(top, found)):
                break
            waiting.pop()
        fragment = Fragment(found, found, doubt)
        waiting.append(fragment)
        return fragment

    def _relative(self, found: Parser) -> Fragment | None:
        """The latest fragment whose open frame that record surely belongs to."""
        fragments = *islice(reversed(self._waiting), _RELATIVES), self._kept
        return next((each for each in fragments if each.is_continued_by(found)), None)

    def _leads(self, fragment: Fragment, found: Parser) -> bool:
        """Whether that record may continue the fragment, rather than interrupt it.

        A file within the original goes on after the header that interrupts it, a little late.
        """
        if not fragment.may_precede(found):
            return False
        if not (fragment.beyond and (due := fragment.beyond.frame)):
            return True
        late = self._window.get(fragment.beyond.offset, _RELATIVES * LONGEST_RECORD)
        return due.chunk_prefix() not in late and due.end_marker() not in late

    def _raw_end(self, latest: Fragment, offset: int) -> int:
        """The end of a damaged chunk in whose raw block that offset lies, or else less."""
        end, last, header = latest.doubt.raw_end, latest.last, latest.broken
        if last.frame and offset >= last.offset + SMALLEST_CHUNK - 1:
            end = max(end, last.offset + raw_chunk_size(latest.rest, last.frame))
        if header and max(end, header.body_offset) <= offset < header.body_offset + header.stored:
            if self._affords(header):
                self._wasted += header.stored + header.size
                body = self._window.get(header.body_offset, header.stored)
                sample = self._window.get(offset, SMALLEST_CHUNK)
                if not is_stored_raw(sample, header, body, self._engine):
                    return end
            return header.body_offset + header.stored
        return end

    # Giving out

    def _settle(self, offset: int) -> Iterator[bytes | Loss]:
        """Give out or drop each fragment that nothing from `offset` on can speak against."""
        window, waiting = self._window, self._waiting
        while waiting and (
            waiting[0].doubt is self._kept.doubt or waiting[0].first.offset + _REACH <= offset
        ):
            fragment = waiting.popleft()
            end, raw_end = fragment.doubt.end, fragment.doubt.raw_end
            if end > raw_end or (end < raw_end and not window.get(end, 1)):
                yield from self._give_out(fragment)
        # The chunk that holds a fragment, or that a record leads back to, begins within reach.
        # It cannot begin far back in zeros.
        reach = _REACH if window.zeros > self._kept.last.offset else LONGEST_RECORD
        earliest = (waiting[0].first.offset if waiting else offset) - reach
        window.release(max(earliest, self._kept.last.offset - _OVERLAP))

    def _give_out(self, fragment: Fragment) -> Iterator[bytes | Loss]:
        yield self._loss(fragment)
        self._kept, parser = fragment, fragment.first.copy()
        while parser.offset < fragment.last.offset:
            if header := parser.parse(self._window.get(parser.offset)):
                body = self._window.get(header.body_offset, header.stored)
                self._recovered += header.size
                yield decode_chunk(header, body, self._engine)

    def _loss(self, fragment: Fragment | None) -> Loss:
        """What lies between the last fragment that was given out and this one, or the end."""
        kept, start = self._kept, self._recovered + self._lost
        found = fragment.first if fragment else None
        gap = (found.offset if found else self._window.end) - kept.last.offset
        size, caveat = kept.missing_before(found, gap)
        self._lost += size or 0
        cause = str(kept.error)
        if fault := kept.error and kept.error.fault:
            counted = not (kept.first.offset or kept.first.frame)  # or chunks may have been missed
            cause = str(fault._replace(chunk=fault.chunk if counted else None, way_out=""))
        if fragment and fragment.doubt.end < fragment.doubt.raw_end:
            caveat += "; what follows may be a .hz file nested in this chunk"
        loss = Loss(start, None if size is None else start + size, kept.last.offset, cause + caveat)
        object.__setattr__(loss, "_is_cut", isinstance(kept.error, TruncatedError))
        return loss
