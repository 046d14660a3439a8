"""Recognising a record by its own bytes, for a reader that has lost its place."""

import re

from huffzip.format.records import CHECK_SIZE, CHUNK_MARKER, END_MARKER, FRAME_START, Frame

_VARINT = rb"([\x80-\xff]{0,8}[\x00-\x7f])"

# A record that says where it lies in its frame: an end marker, or any chunk header but the first.
PLACED_RECORD = re.compile(b"(?:%b|%b)%b%b" % (CHUNK_MARKER, END_MARKER, _VARINT, _VARINT))
ANY_RECORD = re.compile(PLACED_RECORD.pattern + b"|" + FRAME_START)


def begins_a_chunk(record: bytearray) -> bool:
    return record.startswith(CHUNK_MARKER)


def ends_a_frame(record: bytearray) -> bool:
    return record.startswith(END_MARKER)


def claimed_frame(record: bytearray) -> Frame | None:
    """The frame so far, if this is a placed record and is taken at its word."""
    if not (match := PLACED_RECORD.match(record)):
        return None
    link = b"" if ends_a_frame(record) else bytes(record[match.end() : match.end() + CHECK_SIZE])
    return Frame(_number(match[1]), _number(match[2]), link)


def _number(varint: bytes) -> int:
    return sum((digit & 0x7F) << 7 * place for place, digit in enumerate(varint))
