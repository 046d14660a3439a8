"""The bitarray engine: the readable definition of the format, and the oracle for the C."""

import io
from collections.abc import Iterable

from xxhash import xxh3_64_intdigest

from huffzip.codes.schemes import Scheme
from huffzip.engines.engine import Body, Bytes, Model, Recipe
from huffzip.engines.python.bits import BitReader, count_bytes
from huffzip.engines.python.blocks import read_block
from huffzip.engines.python.body import BodyReader, BodyWriter, definition
from huffzip.engines.python.sample import is_text
from huffzip.errors import DamagedError


class BitarrayEngine:
    name = "bitarray"

    def encode(self, chunk: Bytes, recipe: Recipe, scheme: Scheme) -> Body:
        writer = _write(chunk := bytes(chunk), recipe, scheme)
        return Body(writer.model, len(chunk), writer.body, _digest(chunk, writer.body))

    def decode(self, model: Model, body: Bytes, target: memoryview) -> int:
        reader = BodyReader(body, self)
        target[:] = definition(model).read(reader, len(target))()
        if reader.rest:
            raise DamagedError("it has bytes after its last block")
        return _digest(target, body)

    def measure(self, chunk: Bytes, recipe: Recipe, scheme: Scheme) -> tuple[int, int]:
        writer = _write(bytes(chunk), recipe, scheme)
        return len(writer.body), writer.payload_bits

    def propose(
        self, model: Model, chunk: Bytes, level: int, element_size: int, forced: bool
    ) -> Recipe | None:
        recipe: Recipe | None = Recipe(model, level)
        if propose := getattr(definition(model), "propose", None):
            recipe = propose(bytes(chunk), recipe, element_size, forced)
        return recipe

    def probe(self, chunk: Bytes, recipe: Recipe, expected: int, target: int) -> bool | None:
        probe = getattr(definition(recipe.model), "probe", None)
        return bool(probe(recipe, expected, target)) if probe else None

    def prepare(self, models: Iterable[Model]) -> None:
        import numpy as np

        for model in models:
            definition(model)
        for method in "all", "any", "max", "min", "sum":  # each imports more at its first call
            getattr(np.unique([0]), method)()

    def compress(self, data: Bytes, level: int) -> None:
        return None

    def decompress(self, data: Bytes, limit: int) -> None:
        return None

    def decode_stream(self, blocks: Bytes, target: memoryview) -> int:
        reader = BitReader(memoryview(blocks))
        filled = 0
        while filled < len(target):
            block = read_block(reader, len(target) - filled)
            target[filled : filled + len(block)] = block
            filled += len(block)
        return reader.position // 8

    def is_text(self, data: Bytes) -> bool:
        return is_text(data)

    def count(self, data: Bytes) -> list[int]:
        return count_bytes(bytes(data))

    def hash(self, data: Bytes, seed: int) -> int:
        return xxh3_64_intdigest(data, seed)

    def allocate(self, size: int) -> memoryview:
        return memoryview(bytearray(size))

    def join(self, pieces: Iterable[Bytes], most: int) -> bytes:
        output = io.BytesIO()
        output.writelines(pieces)
        return output.getvalue()


def _write(chunk: bytes, recipe: Recipe, scheme: Scheme) -> BodyWriter:
    writer = BodyWriter(scheme, recipe.model.number, recipe.level)
    definition(recipe.model).write(writer, chunk, recipe)
    if not 0 < len(writer.body) <= len(chunk) + 1:
        writer = BodyWriter(scheme, 0, recipe.level)
        writer.raw_stream(chunk)
    return writer


def _digest(original: Bytes, body: Bytes) -> int:
    return xxh3_64_intdigest(body, xxh3_64_intdigest(original))
