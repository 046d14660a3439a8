"""The short way through a frame of one chunk, for which the general way costs more than coding."""

from struct import Struct

from huffzip.codes.schemes import SCHEMES
from huffzip.engines.engine import Bytes, Engine
from huffzip.errors import DamagedError
from huffzip.format.chunks import Settings, encode_chunks
from huffzip.format.records import (
    CHECK_SIZE,
    FIELDS_SIZE,
    FRAME_START,
    LARGEST_CHUNK,
    Frame,
    check_of,
    digest_of,
)

_FIELDS = Struct("<Q")
_FIELDS_START = len(FRAME_START)
_CHECK_START = _FIELDS_START + FIELDS_SIZE
_BODY_START = _CHECK_START + CHECK_SIZE

# How such a frame begins under the `bytes` model, whose number is 0.
_PLAIN_STARTS = tuple(FRAME_START + bytes([scheme.number]) for scheme in SCHEMES.values())


def encode_message(data: memoryview, settings: Settings) -> bytes:
    """The frame that an `Encoder` would make of up to `settings.chunk_size` bytes."""
    frame = Frame()
    pieces: list[Bytes] = [FRAME_START]
    for model, size, body, digest in encode_chunks(data, settings):
        pieces += frame.add_chunk(model, settings.scheme.number, size, len(body), digest), body
    pieces.append(frame.end_marker())
    return b"".join(pieces)


def decode_message(data: bytes, engine: Engine, max_size: int | None) -> bytes | None:
    """The original, if `data` is exactly one intact frame of one `bytes` chunk within the limit.

    Anything else gives None, and is for the parser to read or to explain.
    """
    if len(data) <= _BODY_START or not data.startswith(_PLAIN_STARTS):
        return None
    (fields,) = _FIELDS.unpack_from(data, _FIELDS_START)
    size, stored = fields >> 8 & 0xFFFFFF, fields >> 32 & 0xFFFFFF
    if not 0 < size <= LARGEST_CHUNK or stored > size + 1:
        return None
    end = _BODY_START + stored
    marker = Frame(size, end).end_marker()
    if len(data) != end + len(marker) or not data.endswith(marker):
        return None
    if max_size is not None and size > max_size:
        return None
    body, original = data[_BODY_START:end], engine.allocate(size)
    try:
        if engine.decode(body, original) != stored:
            return None
    except DamagedError:
        return None
    check = check_of(data[_FIELDS_START:_CHECK_START], digest_of(original, body))
    return bytes(original) if data[_CHECK_START:_BODY_START] == check else None
