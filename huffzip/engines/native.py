"""The native engine: libhuffzip, on one of its kernel sets. `module.c` is the glue."""

import io
from collections.abc import Callable, Iterable
from functools import partial

from huffzip.codes.schemes import Scheme
from huffzip.engines import _native as extension
from huffzip.engines.engine import Body, Bytes, Engine, Model, Recipe, code_lengths

KERNELS = extension.kernel_names()  # the sets that this CPU runs, the fastest first


class NativeEngine:
    """A model that has no C is left to the `fallback`."""

    def __init__(self, name: str, fallback: Callable[[], Engine]) -> None:
        self.name, self._fallback = name, fallback
        self._kernels = kernels = KERNELS.index(name)
        self.compress = partial(extension.compress, kernels)
        self.decompress = partial(extension.decompress, kernels)
        self.decode_stream = partial(extension.decode_stream, kernels)
        self.count = partial(extension.count, kernels)
        self.hash = partial(extension.hash, kernels)
        self.is_text, self.allocate = extension.is_text, extension.allocate
        # glibc gives freed memory back to the system once it exceeds twice the largest block it has
        # seen freed, so each chunk would fault its buffers in again. This one is never touched.
        extension.allocate(16 << 20)

    def encode(self, chunk: Bytes, recipe: Recipe, scheme: Scheme) -> Body:
        if recipe.model.number >= extension.MODELS:
            return self._fallback().encode(chunk, recipe, scheme)
        return Body._make(extension.encode(self._kernels, chunk, recipe, _chooser(scheme)))

    def decode(self, model: Model, body: Bytes, target: memoryview) -> int:
        if model.number >= extension.MODELS:
            return self._fallback().decode(model, body, target)
        return extension.decode(self._kernels, model.number, body, target)

    def measure(self, chunk: Bytes, recipe: Recipe, scheme: Scheme) -> tuple[int, int]:
        if recipe.model.number >= extension.MODELS:
            return self._fallback().measure(chunk, recipe, scheme)
        return extension.measure(self._kernels, chunk, recipe, _chooser(scheme))

    def propose(
        self, model: Model, chunk: Bytes, level: int, element_size: int, forced: bool
    ) -> Recipe | None:
        if model.number >= extension.MODELS:
            return self._fallback().propose(model, chunk, level, element_size, forced)
        shape = extension.propose(self._kernels, model.number, chunk, level, element_size, forced)
        return shape and Recipe._make((model, level, *shape))

    def probe(self, chunk: Bytes, recipe: Recipe, expected: int, target: int) -> bool | None:
        if recipe.model.number >= extension.MODELS:
            return self._fallback().probe(chunk, recipe, expected, target)
        return extension.probe(self._kernels, chunk, recipe, expected, target)

    def prepare(self, models: Iterable[Model]) -> None:
        if others := [model for model in models if model.number >= extension.MODELS]:
            self._fallback().prepare(others)

    def join(self, pieces: Iterable[Bytes], most: int) -> bytes:
        room, size = extension.allocate(most), 0
        for piece in pieces:
            size = extension.copy(piece, room, size)
        # BytesIO adopts memory that nothing else holds, and can shrink it without a copy.
        output = io.BytesIO(bytes(room.obj))
        del room
        output.truncate(size)
        return output.getvalue()


def _chooser(scheme: Scheme) -> Callable[[list[int]], list[int]] | None:
    """The C has Huffman's scheme, and calls back for any other."""
    return None if scheme.name == "huffman" else partial(code_lengths, scheme)
