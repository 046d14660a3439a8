"""The `bwt` model: sort the bytes by what follows them, and code how recently each was seen.

The transform brings together the bytes that come before like text, so that most ranks are small.
"""

from collections.abc import Sequence
from functools import partial

from huffzip.engines.engine import Bytes, Recipe
from huffzip.engines.python.body import BodyReader, BodyWriter, Restore
from huffzip.errors import DamagedError
from huffzip.models.bwt.tokens import CONTEXTS, deal_tokens, from_streams, to_tokens
from huffzip.models.bwt.transform import count_starts, transform, untransform

NUMBER_SIZE = 3


def write(writer: BodyWriter, chunk: bytes, recipe: Recipe) -> None:
    """The tokens go in one stream, or are dealt by context: a short chunk cannot pay for many."""
    column, starts = transform(chunk)
    tokens = to_tokens(column)

    def write_streams(streams: Sequence[Bytes], writer: BodyWriter) -> None:
        writer.parameters([len(streams)])
        for number in *map(len, streams), *starts:
            writer.parameters(number.to_bytes(NUMBER_SIZE, "little"))
        for stream in streams:
            writer.stream(stream)

    if not len(tokens) >> 8 * NUMBER_SIZE:  # or else it is nothing but escapes, and is stored raw
        writer.smallest(*(partial(write_streams, each) for each in ([tokens], deal_tokens(tokens))))


def read(reader: BodyReader, size: int) -> Restore:
    def numbers(count: int, name: str) -> list[int]:
        return [
            int.from_bytes(reader.parameters(NUMBER_SIZE, name), "little") for _ in range(count)
        ]

    count = reader.byte("the number of streams")
    if count not in (1, CONTEXTS) or sum(sizes := numbers(count, "a stream's size")) > 2 * size:
        raise DamagedError("its streams are too many or too long")
    starts = numbers(count_starts(size), "a start")
    streams = [reader.stream(each, "tokens") for each in sizes]
    return lambda: untransform(from_streams(streams, size), starts)
