"""A stored chunk, back to original bytes that have passed its check."""

from contextlib import suppress

from huffzip.engines.engine import Bytes, Engine
from huffzip.errors import DamagedError, Fault
from huffzip.format.records import Header, passes_check


def decode_into(header: Header, body: Bytes, engine: Engine, target: memoryview) -> None:
    try:
        if not passes_check(header.raw, engine.decode(header.model, body, target)):
            raise DamagedError("its check does not match")
    except DamagedError as error:
        raise Fault("damaged", header.offset, header.number, str(error)).error() from None


def decode_chunk(header: Header, body: Bytes, engine: Engine) -> bytes:
    original = engine.allocate(header.size)
    decode_into(header, body, engine, original)
    return bytes(original.obj)


def is_stored_raw(sample: Bytes, header: Header, body: Bytes, engine: Engine) -> bool:
    """Whether some bytes of a damaged body lie in a raw block, which holds data as it is.

    Read as far as the body allows: only a raw block hands its own bytes on to a stream.
    """
    from huffzip.engines.python.body import BodyReader, definition

    class Searcher(BodyReader):
        found = False

        def stream(self, size: int, name: str = "") -> memoryview:
            stream = bytearray(size)  # a decoder that fails leaves the rest as it is
            try:
                self.rest = self.rest[engine.decode_stream(self.rest, memoryview(stream)) :]
            finally:
                self.found |= sample in stream
            return memoryview(stream)

    searcher = Searcher(bytes(body).ljust(header.stored, b"\0"), engine)
    with suppress(DamagedError):
        definition(header.model).read(searcher, header.size)
    return searcher.found
