"""The engines that run here, and their two calls for a chunk."""

import pytest

from huffzip.codes.schemes import SCHEMES
from huffzip.engines import available_engines, find_engine
from huffzip.engines.engine import Recipe
from huffzip.models import MODELS

ENGINES = [find_engine(name) for name in available_engines()]
*NATIVE_ENGINES, PYTHON = ENGINES
FASTEST = ENGINES[0]
BYTES, PLANES, BWT, LZ, NUMBERS, FIELDS, COLUMNS = (MODELS[number] for number in range(7))

IS_NATIVE = find_engine() is not PYTHON
needs_native = pytest.mark.skipif(not IS_NATIVE, reason="needs the C, or is too slow without it")


def encoded(engine, chunk, model, scheme="huffman", **recipe):
    """The number of the model that the chunk was stored under, and the body."""
    body = engine.encode(chunk, Recipe(model, **recipe), SCHEMES[scheme])
    return body.model, bytes(body.data)


def decoded(engine, model, body, size):
    """The chunk, from the middle of a buffer whose other bytes must stay as they are."""
    room = memoryview(bytearray(b"\xee" * (size + 200)))
    try:
        engine.decode(model, body, room[100:-100])
        return bytes(room[100:-100])
    finally:
        assert bytes(room[:100]) + bytes(room[-100:]) == b"\xee" * 200
