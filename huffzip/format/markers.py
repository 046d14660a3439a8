"""Recognising a record by its own bytes, for a reader that has lost its place."""

import re

from huffzip.format.records import (
    CHECK_SIZE,
    CHUNK_MARKER,
    END_MARKER,
    FRAME_START,
    LARGEST_CHUNK,
    Frame,
    header_size,
    largest_body,
    read_fields,
)

_LAST_RAW_BLOCK = 4
_VARINT = rb"([\x80-\xff]{0,8}[\x00-\x7f])"

# A record that says where it lies in its frame: an end marker, or any chunk header but the first.
_PLACED_RECORD = re.compile(b"(?:%b|%b)%b%b" % (CHUNK_MARKER, END_MARKER, _VARINT, _VARINT))
ANY_RECORD = re.compile(_PLACED_RECORD.pattern + b"|" + FRAME_START)


def ends_a_frame(record: bytearray) -> bool:
    return record.startswith(END_MARKER)


def claimed_frame(record: bytearray) -> Frame | None:
    """The frame so far, if this is a placed record and is taken at its word."""
    if not (match := _PLACED_RECORD.match(record)):
        return None
    link = b"" if ends_a_frame(record) else bytes(record[match.end() : match.end() + CHECK_SIZE])
    return Frame(_number(match[1]), _number(match[2]), link)


def _number(varint: bytes) -> int:
    return sum((digit & 0x7F) << 7 * place for place, digit in enumerate(varint))


def is_one_flip_from(data: bytes, record: bytes) -> bool:
    return len(data) == len(record) and sum(map(_flips, data, record)) == 1


def raw_chunk_size(data: bytes, frame: Frame) -> int:
    """The stored size of the frame's next chunk, header and all, if it is one raw block; else 0.

    The two sizes and the body's first byte all say so, and one flipped bit does not hide it.
    """
    end = header_size(frame.position, frame.offset)
    if len(data) <= end:
        return 0
    _, _, size, stored, _ = read_fields(data[:end])
    flips = min(_flips(stored, largest_body(size)), _flips(size, stored - largest_body(0)))
    if flips + _flips(data[end], _LAST_RAW_BLOCK) > 1:
        return 0
    return end + min(max(stored, largest_body(size)), largest_body(LARGEST_CHUNK))


def _flips(one: int, other: int) -> int:
    return (one ^ other).bit_count()
