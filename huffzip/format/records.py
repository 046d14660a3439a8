"""The fixed parts of a frame: its start, its chunk headers and its end marker."""

from typing import NamedTuple

from xxhash import xxh3_64_intdigest

from huffzip.engines.engine import Bytes

MAGIC = b"\x89HZ"
VERSION = 1
FRAME_START = MAGIC + bytes([VERSION])
CHUNK_MARKER = b"\xf9C"
END_MARKER = b"\xf9E"

LARGEST_CHUNK = 8 << 20
FIELDS_SIZE = 7  # model and scheme 1, size 3, stored size 3
CHECK_SIZE = 4


class Header(NamedTuple):
    """A chunk's header, and where the chunk lies."""

    number: int  # in the file, counted from 1
    start: int  # of its original bytes, within the whole output
    size: int
    offset: int  # of the header, within the file
    stored: int  # the size of the body, which follows the header
    model: str
    scheme: str
    raw: bytes  # the header as it is stored, ending with the check

    @property
    def body_offset(self) -> int:
        return self.offset + len(self.raw)

    @property
    def place(self) -> str:
        return f"chunk {self.number:,}, at byte {self.offset:,}"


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
        return CHUNK_MARKER + self._whereabouts() + self.link if self.position else b""

    def end_marker(self) -> bytes:
        return END_MARKER + self._whereabouts()

    def advance(self, header: bytes, size: int, stored: int) -> None:
        self.position += size
        self.offset += len(header) + stored
        self.link = header[-CHECK_SIZE:]

    def add_chunk(self, model: int, scheme: int, size: int, stored: int, digest: int) -> bytes:
        """Return the header of the next chunk."""
        fields = model << 4 | scheme | size << 8 | stored << 32
        header = self.chunk_prefix() + fields.to_bytes(FIELDS_SIZE, "little")
        header += check_of(header, digest)
        self.advance(header, size, stored)
        return header

    def _whereabouts(self) -> bytes:
        digits = []
        for number in self.position, self.offset:
            while number > 0x7F:
                digits.append(number & 0x7F | 0x80)
                number >>= 7
            digits.append(number)
        return bytes(digits)


def digest_of(original: Bytes, body: Bytes) -> int:
    """The costly part of a chunk's check, which does not depend on where the chunk goes."""
    return xxh3_64_intdigest(body, xxh3_64_intdigest(original))


def check_of(header: bytes, digest: int) -> bytes:
    return (xxh3_64_intdigest(header, digest) & 0xFFFFFFFF).to_bytes(CHECK_SIZE, "little")
