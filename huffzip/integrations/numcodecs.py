"""The numcodecs codec `huffzip`, which also serves arrays in Zarr's format 2."""

from typing import Any

from numcodecs.abc import Codec
from numcodecs.compat import ensure_contiguous_ndarray, ensure_ndarray, ndarray_copy

from huffzip.errors import UsageError
from huffzip.integrations.arrays import compress_elements
from huffzip.stream.decoding import decompress
from huffzip.stream.encoding import make_settings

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
        self.level = level

    def get_config(self) -> dict[str, Any]:
        """With no level, the metadata is what 1.0.0 wrote, and can read."""
        return {key: value for key, value in super().get_config().items() if value is not None}

    def encode(self, buf: Any) -> bytes:
        array = ensure_contiguous_ndarray(buf)
        return compress_elements(array.view("u1"), array.dtype, self.scheme, self.model, self.level)

    def decode(self, buf: Any, out: Any = None) -> Any:
        stored = ensure_contiguous_ndarray(buf)
        if out is None:
            return decompress(stored)
        size = ensure_ndarray(out).nbytes
        original = decompress(stored, max_size=size)
        if len(original) != size:
            raise UsageError(f"out has {size:,} bytes, and the data has {len(original):,}")
        return ndarray_copy(original, out)
