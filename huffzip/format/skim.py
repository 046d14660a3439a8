"""The fast loop of a seek. It believes the headers that it passes; the parser judges the next.

A seek through a gigabyte passes a thousand headers, and parsing each in full would take many times
as long as decoding the chunk that is wanted.
"""

from typing import BinaryIO

from huffzip.format.parser import Parser
from huffzip.format.records import CHUNK_MARKER, header_size, read_fields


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
    passed = 0
    while passed < count:
        end = header_size(position, offset)
        source.seek(origin + offset)
        header = source.read(end)
        if not header or len(header) < end or not header.startswith(CHUNK_MARKER):
            break
        _, _, size, stored, check = read_fields(header)
        if position + size > goal:
            break
        position, offset, frame.link = position + size, offset + end + stored, check
        passed += 1
    parser.chunks += passed
    parser.size += position - frame.position
    parser.offset += offset - frame.offset
    frame.position, frame.offset = position, offset
    return passed == count
