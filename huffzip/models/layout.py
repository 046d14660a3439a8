"""What passes between a model and the coder."""

from collections.abc import Sequence
from typing import NamedTuple

from huffzip.engines.engine import Bytes, Engine
from huffzip.errors import DamagedError


class Layout(NamedTuple):
    """One way to store a chunk: a model's parameters, followed by the blocks of each stream."""

    model: str
    parameters: bytes
    streams: Sequence[Bytes]
    noise: Sequence[int] = ()  # which of them are not worth counting, and are stored raw
    outclassed: bool = False  # by another layout, under any code that comes near the entropy


class BodyReader:
    """Gives a model the parameters and streams of a stored chunk, in order."""

    def __init__(self, body: memoryview, engine: Engine) -> None:
        self.rest = body
        self.engine = engine

    def parameters(self, size: int) -> bytes:
        if size > len(self.rest):
            raise DamagedError("the model's parameters run past the end of the chunk")
        taken, self.rest = self.rest[:size], self.rest[size:]
        return bytes(taken)

    def fill(self, target: memoryview) -> None:
        """Decode the next stream, which has the size of `target`."""
        self.rest = self.rest[self.engine.decode(self.rest, target) :]

    def streams(self, sizes: Sequence[int]) -> memoryview:
        """Decode the next streams, end to end."""
        streams = self.engine.allocate(sum(sizes))
        start = 0
        for size in sizes:
            self.fill(streams[start : start + size])
            start += size
        return streams
