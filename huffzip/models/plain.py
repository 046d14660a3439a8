"""The `bytes` model: the chunk is the one stream."""

from huffzip.engines.engine import Recipe
from huffzip.engines.python.body import BodyReader, BodyWriter, Restore


def write(writer: BodyWriter, chunk: bytes, recipe: Recipe) -> None:
    writer.stream(chunk)


def read(reader: BodyReader, size: int) -> Restore:
    stream = reader.stream(size)
    return lambda: stream
