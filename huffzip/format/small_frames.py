"""The short way through a frame of one chunk, for which the general way costs more than coding."""

from huffzip.codes.schemes import SCHEMES
from huffzip.engines.engine import Bytes, Engine
from huffzip.errors import DamagedError
from huffzip.format.chunks import encode_chunks
from huffzip.format.records import (
    FIRST_HEADER_SIZE,
    FRAME_START,
    Frame,
    passes_check,
    read_fields,
    sizes_are_possible,
)
from huffzip.models import MODELS
from huffzip.models.layout import Settings

_HEADER_START = len(FRAME_START)
_BODY_START = _HEADER_START + FIRST_HEADER_SIZE
_PLAIN = {(MODELS["bytes"].number, scheme.number) for scheme in SCHEMES.values()}


def encode_small_frame(data: memoryview, settings: Settings) -> bytes:
    """The frame that an `Encoder` would make of up to `span_size(settings)` bytes."""
    frame = Frame()
    pieces: list[Bytes] = [FRAME_START]
    for model, size, body, digest in encode_chunks(data, settings):
        pieces += frame.add_chunk(model, settings.scheme.number, size, len(body), digest), body
    pieces.append(frame.end_marker())
    return b"".join(pieces)


def decode_small_frame(data: bytes, engine: Engine, max_size: int | None) -> bytes | None:
    """The original, if `data` is exactly one intact frame of one `bytes` chunk within the limit.

    Anything else gives None, and is for the parser to read or to explain.
    """
    if len(data) <= _BODY_START or not data.startswith(FRAME_START):
        return None
    header = data[_HEADER_START:_BODY_START]
    model, scheme, size, stored, _ = read_fields(header)
    if (model, scheme) not in _PLAIN or not sizes_are_possible(size, stored):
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
    return bytes(original.obj) if passes_check(header, original, body) else None
