"""A chunk's body: from original bytes through a model and an engine, and back."""

from typing import NamedTuple

from huffzip.engines.engine import Bytes, Engine
from huffzip.errors import DamagedError
from huffzip.format.records import Header, digest_of, passes_check
from huffzip.models import MODELS
from huffzip.models.choice import encode_span
from huffzip.models.layout import BodyReader, Settings


class EncodedChunk(NamedTuple):
    model: int
    size: int
    body: Bytes
    digest: int


def encode_chunks(span: memoryview, settings: Settings) -> list[EncodedChunk]:
    """Up to `span_size(settings)` bytes, as one chunk or several."""
    chunks = []
    for model, size, body in encode_span(span, settings):
        chunks.append(EncodedChunk(MODELS[model].number, size, body, digest_of(span[:size], body)))
        span = span[size:]
    return chunks


def decode_into(header: Header, body: Bytes, engine: Engine, target: memoryview) -> None:
    """Decode and check a chunk."""
    reader = BodyReader(memoryview(body), engine)
    try:
        MODELS[header.model].join(reader, target)
        if reader.rest:
            raise DamagedError("it has bytes after its last block")
        if not passes_check(header.raw, target, body):
            raise DamagedError("its check does not match")
    except DamagedError as error:
        raise DamagedError(f"damaged in {header.place}: {error}") from None


def decode_chunk(header: Header, body: Bytes, engine: Engine) -> bytes:
    """The original bytes of a chunk that passes its check."""
    original = engine.allocate(header.size)
    decode_into(header, body, engine, original)
    return bytes(original.obj)
