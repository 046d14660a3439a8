"""A record cut into its fields, each with its meaning, for `dump`."""

from huffzip.engines.engine import varints
from huffzip.format.records import (
    CHECK_SIZE,
    CHUNK_MARKER,
    END_MARKER,
    FIRST_HEADER_SIZE,
    MAGIC,
    VERSION,
    Frame,
    Header,
)

Fields = list[tuple[bytes, str]]


def start_fields() -> Fields:
    return [(MAGIC, "the magic number"), (bytes([VERSION]), f"version {VERSION}")]


def header_fields(header: Header, before: Frame) -> Fields:
    """`before` is the frame up to this chunk."""
    tail = header.raw[-FIRST_HEADER_SIZE:]
    link = before.link, "the link: the previous chunk's check"
    prefix = [(CHUNK_MARKER, "a chunk's marker"), *_place(before), link]
    return [
        *(prefix if before.position else []),
        (tail[:1], f"model {header.model.name}, scheme {header.scheme}"),
        (tail[1:4], f"size {header.size:,}"),
        (tail[4:-CHECK_SIZE], f"stored size {header.stored:,}"),
        (tail[-CHECK_SIZE:], "the check"),
    ]


def end_fields(frame: Frame) -> Fields:
    return [(END_MARKER, "the end marker"), *_place(frame)]


def _place(frame: Frame) -> Fields:
    return [
        (varints([frame.position]), f"position {frame.position:,}"),
        (varints([frame.offset]), f"offset {frame.offset:,}"),
    ]
