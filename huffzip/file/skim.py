"""The fast loop of a seek. It believes the headers that it passes; the parser judges the next.

A seek through a gigabyte passes a thousand headers, and parsing each in full would take many times
as long as decoding the chunk that is wanted.
"""

from typing import BinaryIO

from huffzip.file.bookmarks import Bookmarks
from huffzip.format.parser import Parser
from huffzip.format.records import CHECK_SIZE, CHUNK_MARKER, FIELDS_SIZE

_NUMBER_SIZES = [(bits + 6) // 7 for bits in range(65)]  # by bit length


def skim(source: BinaryIO, origin: int, parser: Parser, goal: int, bookmarks: Bookmarks) -> None:
    """Move `parser` past the chunks of its frame that end at or before position `goal`."""
    frame = parser.frame
    if frame is None or not frame.position:  # a frame's first header has another layout
        return
    seek, read, note = source.seek, source.read, bookmarks.note
    shortest = len(CHUNK_MARKER) + CHECK_SIZE + FIELDS_SIZE + CHECK_SIZE
    while True:
        end = shortest + _NUMBER_SIZES[frame.position.bit_length()]
        end += _NUMBER_SIZES[frame.offset.bit_length()]
        seek(origin + parser.offset)
        header = read(end)
        if not header or len(header) < end or header[:2] != CHUNK_MARKER:
            return
        fields = int.from_bytes(header[-FIELDS_SIZE - CHECK_SIZE : -CHECK_SIZE], "little")
        size, stored = fields >> 8 & 0xFFFFFF, fields >> 32
        if parser.size + size > goal:
            return
        frame.advance(header, size, stored)
        parser.chunks += 1
        parser.size += size
        parser.offset += end + stored
        note(parser)
