"""A chunk's body: from original bytes through a model and an engine, and back."""

from collections.abc import Iterable
from typing import NamedTuple

from huffzip.codes.schemes import Scheme
from huffzip.engines.engine import Bytes, Engine, stream_bound
from huffzip.errors import DamagedError
from huffzip.format.records import Header, digest_of, largest_body, passes_check
from huffzip.models import MODELS, Attempt
from huffzip.models.layout import BodyReader, Layout

_LAST_RAW_BLOCK = b"\x04"
_TYPICAL_HEADER = 23


class Settings(NamedTuple):
    """All that decides what is written."""

    scheme: Scheme
    attempts: list[Attempt]
    engine: Engine
    element_size: int | None

    @property
    def chunk_size(self) -> int:
        return self.attempts[0].chunk_size


class EncodedChunk(NamedTuple):
    model: int
    size: int
    body: Bytes
    digest: int


def encode_chunks(data: memoryview, settings: Settings) -> list[EncodedChunk]:
    """Up to `settings.chunk_size` bytes, as the chunk or chunks that store them in least room."""
    results = []
    for size, splits in settings.attempts:
        chunks = []
        for start in range(0, len(data), size):
            chunk = data[start : start + size]
            layouts = [
                layout
                for split in splits
                for layout in split(chunk, settings.engine, settings.element_size)
            ]
            chunks.append(_encode_smallest(chunk, layouts, settings))
        results.append(chunks)
    if len(results) == 1:
        return results[0]
    return min(results, key=lambda chunks: room_for(len(chunk.body) for chunk in chunks))


def room_for(body_sizes: Iterable[int]) -> int:
    """About what chunks with these bodies take in a file, to choose between attempts."""
    return sum(_TYPICAL_HEADER + size for size in body_sizes)


def _encode_smallest(chunk: memoryview, layouts: list[Layout], settings: Settings) -> EncodedChunk:
    model, body = "bytes", None
    limit = largest_body(len(chunk)) + 1
    for layout in layouts:
        if layout.outclassed and settings.scheme.name == "huffman":
            continue
        candidate = _encode_body(layout, settings.scheme, settings.engine)
        if len(candidate) < limit:
            model, body, limit = layout.model, candidate, len(candidate)
    if body is None:
        body = memoryview(_LAST_RAW_BLOCK + chunk)
    return EncodedChunk(MODELS[model].number, len(chunk), body, digest_of(chunk, body))


def _encode_body(layout: Layout, scheme: Scheme, engine: Engine) -> memoryview:
    size = len(layout.parameters)
    room = size + sum(map(stream_bound, map(len, layout.streams)))
    body = engine.allocate(room)
    body[:size] = layout.parameters
    for place, stream in enumerate(layout.streams):
        if place in layout.noise:
            body[size : size + 1] = _LAST_RAW_BLOCK
            body[size + 1 : size + 1 + len(stream)] = stream
            size += 1 + len(stream)
        else:
            size += engine.encode(stream, scheme, body[size:])
    return body[:size]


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
