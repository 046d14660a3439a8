"""The `lz` model: replace what repeats by a reference to where it was, as in LZ77.

Every field of a match is a byte in a stream of its own kind. So the vector coder does all the
entropy decoding, and no bit is read between one match and the next.
"""

from huffzip.engines.engine import Bytes, Engine
from huffzip.engines.native import extension
from huffzip.errors import DamagedError
from huffzip.models.layout import BodyReader, Layout, Settings, varints

STREAMS = 10
DEFAULT_EFFORT = 3
MOST_EFFORT = 8

# The low bytes of offsets are nearly noise, and a code that saves under 2% is not worth decoding.
_LEAST_SAVING = 5


def split(chunk: Bytes, settings: Settings) -> list[Layout]:
    engine, effort = settings.engine, min(settings.level or DEFAULT_EFFORT, MOST_EFFORT)
    if engine.native:
        streams = extension.lz_streams(engine.kernels, chunk, effort)
    else:
        from huffzip.models.lz.parse import find_matches
        from huffzip.models.lz.streams import to_streams

        chunk = bytes(chunk)
        streams = [*to_streams(chunk, find_matches(chunk))]
    return [
        Layout("lz", varints([effort, *map(len, streams)]), streams, least_saving=_LEAST_SAVING)
    ]


def join(reader: BodyReader, target: memoryview) -> None:
    reader.parameters(1)  # the level, which decoding does not need
    sizes = [reader.varint() for _ in range(STREAMS)]
    if sum(sizes) > 2 * len(target):
        raise DamagedError("its streams are too long")
    if reader.engine.native:
        extension.lz_restore(reader.engine.kernels, reader.streams(sizes), sizes, target)
    else:
        from huffzip.models.lz.streams import from_streams

        target[:] = from_streams([reader.streams([size]) for size in sizes], len(target))


def level_of(body: Bytes) -> int:
    """The level at which a chunk was parsed, from its first byte."""
    return body[0]


def find_repeats(
    span: Bytes, piece: int, costs: list[int], needs: list[int], engine: Engine
) -> list[int]:
    """For each piece, whether a parse may save the bits that it needs to, of those that it costs.

    Only the C can tell cheaply.
    """
    return extension.lz_repeats(span, piece, costs, needs) if engine.native else [True] * len(costs)
