"""The `bytes` model: the chunk is the one stream."""

from huffzip.engines.engine import Bytes, Engine
from huffzip.models.layout import BodyReader, Layout


def split(chunk: Bytes, engine: Engine, element_size: int | None) -> list[Layout]:
    return [Layout("bytes", b"", [chunk])]


def join(reader: BodyReader, target: memoryview) -> None:
    reader.fill(target)
