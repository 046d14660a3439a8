"""Follows the records of a .hz file. It never looks inside a chunk's body."""

from typing import BinaryIO

from huffzip.codes.schemes import SCHEMES
from huffzip.engines.engine import Bytes
from huffzip.errors import DamagedError, Fault, HuffzipError, NewerFormatError, TruncatedError
from huffzip.format.records import (
    CHUNK_MARKER,
    END_MARKER,
    FRAME_START,
    LONGEST_RECORD,
    MAGIC,
    NOT_A_MODEL,
    Frame,
    Header,
    header_size,
    read_fields,
    sizes_are_possible,
)
from huffzip.models import MODELS
from huffzip.text.wording import option

_SCHEME_NAMES = {scheme.number: name for name, scheme in SCHEMES.items()}
_OTHER_FORMATS = {
    b"\x1f\x8b": "a gzip",
    b"\x28\xb5\x2f\xfd": "a zstd",
    b"\xfd7zX": "an xz",
    b"BZh": "a bzip2",
    b"PK\x03\x04": "a zip",
    b"PK\x05\x06": "a zip",
    b"\x04\x22\x4d\x18": "an lz4",
    b"7z\xbc\xaf": "a 7z",
    b"LZIP": "an lzip",
}


class Parser:
    """Takes one record at a time: a frame's start, a chunk's header or an end marker.

    Its methods are given the file's bytes from `offset` on; `LONGEST_RECORD` of them are enough.
    """

    __slots__ = ("chunks", "frame", "frames", "offset", "size")

    def __init__(self) -> None:
        self.offset = 0  # of the next record
        self.size = 0  # original bytes in the chunks so far
        self.chunks = 0
        self.frames = 0  # that have ended
        self.frame: Frame | None = None

    def moved(self, offset: int, frame: Frame | None) -> "Parser":
        """A parser of its own, with the same totals, that goes on from there in that frame."""
        other = Parser()
        other.size, other.chunks, other.frames = self.size, self.chunks, self.frames
        other.offset = offset
        other.frame = frame and Frame(frame.position, frame.offset, frame.link)
        return other

    def copy(self) -> "Parser":
        return self.moved(self.offset, self.frame)

    @property
    def may_end(self) -> bool:
        """Whether a file that ends at `offset` is whole."""
        return self.frame is None and self.frames > 0

    def missing(self, data: Bytes) -> int:
        """How many more bytes to fetch before asking again; 0 when `parse` has enough."""
        if self.frame is None:
            wanted = len(FRAME_START)
        elif END_MARKER.startswith(data[:2]):
            wanted = len(self.frame.end_marker())
        else:
            wanted = header_size(self.frame.position, self.frame.offset)
        return max(wanted - len(data), 0)

    def parse(self, data: Bytes) -> Header | None:
        """Move past one record and, for a chunk, its body. Too few bytes mean a cut file."""
        data = bytes(data[:LONGEST_RECORD])
        frame = self.frame
        if frame is None:
            if not data.startswith(FRAME_START):
                raise self._no_frame(data)
            self.frame = Frame()
            self.offset += len(FRAME_START)
            return None
        if data.startswith(END_MARKER):
            marker = frame.end_marker()
            if not data.startswith(marker):
                raise self._no_end(data, marker)
            self.frame = None
            self.frames += 1
            self.offset += len(marker)
            return None
        header = self._chunk_header(data, frame)
        frame.advance(header.raw, header.size, header.stored)
        self.chunks += 1
        self.size += header.size
        self.offset += len(header.raw) + header.stored
        return header

    def _chunk_header(self, data: bytes, frame: Frame) -> Header:
        prefix, end = frame.chunk_prefix(), header_size(frame.position, frame.offset)
        if not data.startswith(prefix) or len(data) < end:
            if END_MARKER.startswith(data):
                raise cut_short(None, self.offset + len(data))
            if prefix.startswith(data[: len(prefix)]):
                raise cut_short(self.chunks + 1, self.offset + len(data))
            if data.startswith(CHUNK_MARKER):
                raise self._damage("it is not the chunk that belongs here")
            raise self._damage("its marker is missing")
        model, scheme, size, stored, _ = read_fields(data[:end])
        if model == NOT_A_MODEL:
            raise self._damage("its header is invalid")
        if model not in MODELS or scheme not in _SCHEME_NAMES:
            what = f"scheme {scheme}" if model in MODELS else f"model {model}"
            raise _newer(f"unknown {what}", self.offset, self.chunks + 1)
        if not sizes_are_possible(size, stored):
            raise self._damage("its header claims an impossible size")
        kinds = MODELS[model], _SCHEME_NAMES[scheme]
        return Header(self.chunks + 1, self.size, size, self.offset, stored, *kinds, data[:end])

    def _damage(self, cause: str) -> HuffzipError:
        return Fault("damaged", self.offset, self.chunks + 1, cause).error()

    def _no_end(self, data: bytes, marker: bytes) -> HuffzipError:
        if marker.startswith(data):
            fault = Fault("cut short in the end marker,", self.offset + len(data))
            return fault.error(TruncatedError)
        cause = "the end marker does not match the chunks before it"
        return Fault("damaged", self.offset, cause=cause).error()

    def _no_frame(self, data: bytes) -> HuffzipError:
        if FRAME_START.startswith(data):
            return cut_short(None, self.offset + len(data))
        if data.startswith(MAGIC):
            return _newer(f"format version {data[len(MAGIC)]}", self.offset)
        if self.offset:
            return DamagedError(f"junk after the last frame, at byte {self.offset:,}")
        for magic, name in _OTHER_FORMATS.items():
            if data.startswith(magic):
                return DamagedError(f"not a .hz file: it is {name} file")
        return DamagedError("not a .hz file")


def skim(source: BinaryIO, origin: int, parser: Parser, goal: int, count: int) -> bool:
    """Move `parser` past `count` chunks, and say whether it got that far.

    It stops early at the end of the frame, and at the chunk that contains position `goal`.

    This is the fast loop of a seek, which may pass a thousand headers for each gigabyte. So it
    believes them, and leaves the parser to judge the next.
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


def _newer(what: str, offset: int, chunk: int | None = None) -> HuffzipError:
    """No check can tell a number that is new from one that was hit."""
    salvage = option("huffzip.salvage", "decompress --salvage")
    way_out = f"upgrade huffzip; if it is damage, {salvage} keeps the intact chunks"
    fault = Fault(
        f"written by a newer huffzip ({what}), or damaged", offset, chunk, way_out=way_out
    )
    return fault.error(NewerFormatError)


def cut_short(chunk: int | None, file_size: int) -> HuffzipError:
    return Fault("cut short", file_size, chunk).error(TruncatedError)
