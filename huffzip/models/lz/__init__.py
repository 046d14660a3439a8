"""The `lz` model: replace what repeats by a reference to where it was, as in LZ77.

Every field of a match is a byte in a stream of its own kind. So the vector coder does all the
entropy decoding, and no bit is read between one match and the next.
"""

from functools import partial

from huffzip.engines.engine import Bytes, Recipe, varints
from huffzip.engines.python.body import LEAST_SAVING, BodyReader, BodyWriter, Restore
from huffzip.errors import DamagedError
from huffzip.models.lz.parse import find_matches
from huffzip.models.lz.streams import STREAM_NAMES, from_streams, to_streams

DEFAULT_EFFORT = 3
MOST_EFFORT = 8


def write(writer: BodyWriter, chunk: bytes, recipe: Recipe) -> None:
    writer.least_saving = LEAST_SAVING
    parameters, streams = parse_bytes(chunk, recipe.level)
    writer.parameters(parameters)
    for stream in streams:
        writer.stream(stream)


def read(reader: BodyReader, size: int) -> Restore:
    return read_streams(reader, read_sizes(reader, size), size)


def probe(recipe: Recipe, expected: int, target: int) -> bool:
    """A sample cannot show far repeats, and only the C can look for them cheaply."""
    return True


def parse_bytes(data: bytes, level: int) -> tuple[bytes, list[Bytes]]:
    """The parameters and the streams."""
    streams = to_streams(data, find_matches(data))
    return varints([min(level or DEFAULT_EFFORT, MOST_EFFORT), *map(len, streams)]), [*streams]


def read_sizes(reader: BodyReader, size: int) -> list[int]:
    """Those of the streams, from the parameters for so many bytes."""
    reader.byte("the level")  # which decoding does not need
    sizes = [reader.varint(name) for name in STREAM_NAMES]
    if sum(sizes) > 2 * size:
        raise DamagedError("its streams are too long")
    return sizes


def read_streams(reader: BodyReader, sizes: list[int], size: int) -> Restore:
    return partial(from_streams, [*map(reader.stream, sizes, STREAM_NAMES)], size)
