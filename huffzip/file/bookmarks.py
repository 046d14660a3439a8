"""Places in a file at which parsing can resume."""

from bisect import bisect_right
from struct import Struct

from huffzip.format.parser import Parser
from huffzip.format.records import CHECK_SIZE, Frame

_BOOKMARK = Struct(f">6Q{CHECK_SIZE}s")
_MOST_BOOKMARKS = 1 << 15  # about 3 MB


class Bookmarks:
    """The parser's state after every 8th chunk; in a longer file, every 16th, 32nd, and so on."""

    def __init__(self) -> None:
        self._marks: list[bytes] = []
        self._stride = 8  # a bookmark costs as much as a hop, and would slow the first seek

    def due_after(self, parser: Parser) -> int:
        """The number of chunks from `parser` to the next place for a bookmark."""
        return self._stride - parser.chunks % self._stride

    def note(self, parser: Parser) -> None:
        """Offer a parser that has just passed a chunk."""
        marks, frame = self._marks, parser.frame
        if frame is None or parser.chunks != (len(marks) + 1) * self._stride:
            return
        counts = parser.size, parser.offset, parser.chunks, parser.frames
        marks.append(_BOOKMARK.pack(*counts, frame.position, frame.offset, frame.link))
        if len(marks) == _MOST_BOOKMARKS:
            del marks[::2]
            self._stride *= 2

    def before(self, position: int) -> Parser:
        """A parser at the last known place that is not past `position`."""
        parser = Parser()
        count = bisect_right(self._marks, position, key=lambda mark: _BOOKMARK.unpack(mark)[0])
        if count:
            frame = parser.frame = Frame()
            *counts, frame.position, frame.offset, frame.link = _BOOKMARK.unpack(
                self._marks[count - 1]
            )
            parser.size, parser.offset, parser.chunks, parser.frames = counts
        return parser
