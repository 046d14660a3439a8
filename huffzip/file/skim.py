"""The fast loop of a seek. It believes the headers that it passes; the parser judges the next.

A seek through a gigabyte passes a thousand headers, and parsing each in full would take many times
as long as decoding the chunk that is wanted.
"""

from struct import Struct
from typing import BinaryIO

from huffzip.format.parser import Parser
from huffzip.format.records import CHECK_SIZE, CHUNK_MARKER, FIELDS_SIZE

_NUMBER_SIZES = [(bits + 6) // 7 for bits in range(65)]  # by bit length
_FIXED_SIZE = len(CHUNK_MARKER) + CHECK_SIZE + FIELDS_SIZE + CHECK_SIZE
_TAIL = Struct("<Q4s")  # of a header: two bytes that do not matter, both sizes, and the check


def skim(source: BinaryIO, origin: int, parser: Parser, goal: int, count: int) -> bool:
    """Move `parser` past `count` chunks, and say whether it got that far.

    It stops early at the end of the frame, and at the chunk that contains position `goal`.
    """
    frame = parser.frame
    if frame is None or not frame.position:  # a frame's first header has another layout
        return False
    position, offset = frame.position, frame.offset
    origin += parser.offset - offset
    goal -= parser.size - position
    passed, widths = 0, _NUMBER_SIZES
    while passed < count:
        end = _FIXED_SIZE + widths[position.bit_length()] + widths[offset.bit_length()]
        source.seek(origin + offset)
        header = source.read(end)
        if not header or len(header) < end or header[:2] != CHUNK_MARKER:
            break
        sizes, check = _TAIL.unpack_from(header, -_TAIL.size)
        after = position + (sizes >> 16 & 0xFFFFFF)
        if after > goal:
            break
        position, frame.link = after, check
        offset += end + (sizes >> 40)
        passed += 1
    parser.chunks += passed
    parser.size += position - frame.position
    parser.offset += offset - frame.offset
    frame.position, frame.offset = position, offset
    return passed == count
