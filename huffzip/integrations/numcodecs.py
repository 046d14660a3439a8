"""The numcodecs codec `huffzip`, which also serves arrays in Zarr's format 2."""

from operator import index
from typing import Any

import numpy as np
from numcodecs.abc import Codec
from numcodecs.compat import ensure_contiguous_ndarray, ensure_ndarray, ndarray_copy

from huffzip.errors import UsageError
from huffzip.integrations.arrays import compress_elements
from huffzip.stream.decoding import decompress, decompress_into
from huffzip.stream.encoding import make_settings
from huffzip.stream.sources import view_of

__all__ = ["Huffzip"]


class Huffzip(Codec):  # type: ignore[misc]
    """Stores a buffer as one .hz frame. The arguments are those of `huffzip.compress`."""

    codec_id = "huffzip"

    def __init__(
        self, scheme: str = "huffman", model: str = "auto", level: int | None = None
    ) -> None:
        make_settings(scheme, model, level)  # refuses unknown names before they reach any metadata
        self.scheme = scheme
        self.model = model
        self.level = None if level is None else index(level)  # JSON cannot hold NumPy's integers

    def get_config(self) -> dict[str, Any]:
        """With no level, the metadata is what 1.0.0 wrote, and can read."""
        return {key: value for key, value in super().get_config().items() if value is not None}

    def encode(self, buf: Any) -> bytes:
        array = ensure_contiguous_ndarray(_as_array(buf))
        return compress_elements(array.view("u1"), array.dtype, self.scheme, self.model, self.level)

    def decode(self, buf: Any, out: Any = None) -> Any:
        stored = ensure_contiguous_ndarray(_as_array(buf))
        if out is None:
            return decompress(stored)
        array = _as_array(out)
        if not array.flags.writeable:
            raise UsageError("out is read-only")
        if array.flags.forc:
            decompress_into(stored, ensure_contiguous_ndarray(array).view("u1").data)
            return array
        original = bytearray(array.nbytes)
        decompress_into(stored, memoryview(original))
        return ndarray_copy(original, array)


def _as_array(buffer: Any) -> Any:
    """`buffer` as a NumPy array, with no copy. One that holds pointers is refused."""
    view_of(np.asarray(buffer) if hasattr(buffer, "__array__") else buffer)
    return ensure_ndarray(buffer)
