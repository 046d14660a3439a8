"""Whether some bytes of a damaged chunk's body lie in a raw block, which holds data as it is."""

from contextlib import suppress

from huffzip.engines.engine import Bytes, Engine
from huffzip.errors import DamagedError
from huffzip.format.records import Header
from huffzip.models import MODELS
from huffzip.models.layout import BodyReader


def lies_raw(sample: Bytes, header: Header, body: Bytes, engine: Engine) -> bool:
    """Decode as far as the body allows: only a raw block hands its own bytes on to a stream."""
    reader = _Watcher(memoryview(bytes(body).ljust(header.stored, b"\0")), engine, bytes(sample))
    with suppress(DamagedError):
        MODELS[header.model].join(reader, engine.allocate(header.size))
    return reader.seen


class _Watcher(BodyReader):
    def __init__(self, body: memoryview, engine: Engine, sample: bytes) -> None:
        super().__init__(body, engine)
        self._sample = sample
        self.seen = False

    def fill(self, target: memoryview) -> None:
        target[:] = bytes(len(target))  # a decoder that fails leaves the rest as it was
        try:
            super().fill(target)
        finally:
            self.seen |= self._sample in bytes(target)
