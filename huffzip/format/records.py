"""The fixed parts of a frame: its start, its chunk headers and its end marker.

Their bytes are laid out here and nowhere else. The parser, `skim` and salvage all build on this
file, and `libhuffzip/format/records.c` mirrors it.
"""

from collections.abc import Iterable
from struct import Struct
from typing import NamedTuple

from huffzip.engines import find_engine
from huffzip.engines.engine import Bytes, Model, varints

MAGIC = b"\x89HZ"
VERSION = 1
FRAME_START = MAGIC + bytes([VERSION])
CHUNK_MARKER = b"\xf9C"
END_MARKER = b"\xf9E"

LARGEST_CHUNK = 8 << 20
LONGEST_RECORD = 40
CHECK_SIZE = 4

# Every header ends with these: model and scheme, size and stored size (each a low part and a high
# byte), and the check.
_TAIL = Struct(f"<BHBHB{CHECK_SIZE}s")
FIRST_HEADER_SIZE = _TAIL.size
SMALLEST_CHUNK = FIRST_HEADER_SIZE + 2
NOT_A_MODEL = CHUNK_MARKER[0] >> 4  # so that a first chunk cannot look like a marker

_hash = find_engine("auto").hash  # all engines agree, and a header is too short to gain from any
_ZEROS = bytes(1 << 16)
_VARINT_SIZES = [(bits + 6) // 7 or 1 for bits in range(65)]  # by bit length
_LATER_HEADER_SIZE = len(CHUNK_MARKER) + CHECK_SIZE + FIRST_HEADER_SIZE  # but for its varints


class Header(NamedTuple):
    """A chunk's header, and where the chunk lies."""

    number: int  # in the file, counted from 1
    start: int  # of its original bytes, within the whole output
    size: int
    offset: int  # of the header, within the file
    stored: int  # the size of the body, which follows the header
    model: Model
    scheme: str
    raw: bytes  # the header as it is stored, ending with the check

    @property
    def body_offset(self) -> int:
        return self.offset + len(self.raw)


class Frame:
    """A frame so far. It says what the next record begins with, to a writer and a reader alike."""

    __slots__ = ("link", "offset", "position")

    def __init__(
        self, position: int = 0, offset: int = len(FRAME_START), link: bytes = b""
    ) -> None:
        self.position = position  # original bytes
        self.offset = offset  # stored bytes
        self.link = link  # the last chunk's check

    def chunk_prefix(self) -> bytes:
        return (
            CHUNK_MARKER + varints((self.position, self.offset)) + self.link
            if self.position
            else b""
        )

    def end_marker(self) -> bytes:
        return END_MARKER + varints((self.position, self.offset))

    def advance(self, header: bytes, size: int, stored: int) -> None:
        self.position += size
        self.offset += len(header) + stored
        self.link = header[-CHECK_SIZE:]

    def add_chunk(self, model: int, scheme: int, size: int, stored: int, digest: int) -> bytes:
        """Return the header of the next chunk."""
        sizes = size & 0xFFFF, size >> 16, stored & 0xFFFF, stored >> 16
        header = self.chunk_prefix() + _TAIL.pack(model << 4 | scheme, *sizes, b"")[:-CHECK_SIZE]
        header += check_of(header, digest)
        self.advance(header, size, stored)
        return header


def header_size(position: int, offset: int) -> int:
    """The size of the chunk header at that place in a frame."""
    if not position:
        return FIRST_HEADER_SIZE
    sizes = _VARINT_SIZES
    return _LATER_HEADER_SIZE + sizes[position.bit_length()] + sizes[offset.bit_length()]


def read_fields(header: Bytes) -> tuple[int, int, int, int, bytes]:
    """A whole header's model, scheme, size, stored size and check."""
    kinds, size, size_top, stored, stored_top, check = _TAIL.unpack_from(header, -_TAIL.size)
    return kinds >> 4, kinds & 15, size | size_top << 16, stored | stored_top << 16, check


def largest_body(size: int) -> int:
    """The body's largest size: the chunk stored as one raw block."""
    return size + 1


def sizes_are_possible(size: int, stored: int) -> bool:
    return 0 < size <= LARGEST_CHUNK and 0 < stored <= largest_body(size)


def frame_size(chunks: Iterable[tuple[int, int]]) -> int:
    """The size of a frame, from the original and stored sizes of its chunks."""
    position, offset = 0, len(FRAME_START)
    for size, stored in chunks:
        position, offset = position + size, offset + header_size(position, offset) + stored
    return offset + len(Frame(position, offset).end_marker())


def is_padding(data: Bytes) -> bool:
    """Whether these bytes may lie between the last frame and the end of the file: all are zero."""
    for start in range(0, len(data), len(_ZEROS)):
        if not _ZEROS.startswith(data[start : start + len(_ZEROS)]):
            return False
    return True


def check_of(header: bytes, digest: int) -> bytes:
    return (_hash(header, digest) & 0xFFFFFFFF).to_bytes(CHECK_SIZE, "little")


def passes_check(header: bytes, digest: int) -> bool:
    return header.endswith(check_of(header[:-CHECK_SIZE], digest))
