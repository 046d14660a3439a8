"""The Zarr 3 codec `huffzip`."""

import asyncio
from dataclasses import asdict, dataclass
from math import prod
from operator import index
from typing import TYPE_CHECKING, Any

from zarr.abc.codec import BytesBytesCodec

from huffzip.errors import UsageError
from huffzip.integrations.arrays import compress_elements
from huffzip.stream.decoding import decompress
from huffzip.stream.encoding import make_settings

if TYPE_CHECKING:
    from zarr.core.array_spec import ArraySpec
    from zarr.core.buffer import Buffer

__all__ = ["HuffzipCodec"]

# Zarr does not tell a codec which others come before it, so a chunk's limit leaves room for what
# they may add: a header or a checksum, and in a shard, an index entry and a header for each part.
_ROOM_PER_CHUNK = 4 << 10
_ROOM_PER_PART = 128
_MOST_PARTS = 1 << 18


@dataclass(frozen=True, kw_only=True)
class HuffzipCodec(BytesBytesCodec):
    """Stores each Zarr chunk as one .hz frame. The arguments are those of `huffzip.compress`."""

    is_fixed_size = False

    scheme: str = "huffman"
    model: str = "auto"
    level: int | None = None

    def __post_init__(self) -> None:
        make_settings(self.scheme, self.model, self.level)  # refuses what is wrong at once
        if self.level is not None:  # JSON cannot hold NumPy's integers
            object.__setattr__(self, "level", index(self.level))

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "HuffzipCodec":
        if data.get("name") != "huffzip":
            raise UsageError(f"expected the codec 'huffzip', not {data.get('name')!r}")
        return cls(**data.get("configuration", {}))

    def to_dict(self) -> dict[str, Any]:
        """With no level, the metadata is what 1.0.0 wrote, and can read."""
        given = {key: value for key, value in asdict(self).items() if value is not None}
        return {"name": "huffzip", "configuration": given}

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: "ArraySpec") -> int:
        raise NotImplementedError("the compressed size depends on the data")

    async def _encode_single(self, data: "Buffer", spec: "ArraySpec") -> "Buffer":
        dtype = spec.dtype.to_native_dtype()
        stored = await asyncio.to_thread(
            compress_elements,
            data.as_numpy_array().data,
            dtype,
            self.scheme,
            self.model,
            self.level,
        )
        return spec.prototype.buffer.from_bytes(stored)

    async def _decode_single(self, data: "Buffer", spec: "ArraySpec") -> "Buffer":
        stored = data.as_numpy_array().data
        original = await asyncio.to_thread(decompress, stored, max_size=_size_limit(spec))
        return spec.prototype.buffer.from_bytes(original)


def _size_limit(spec: "ArraySpec") -> int | None:
    """The most that a chunk may decode to. None if its elements vary in length, as strings do."""
    dtype, elements = spec.dtype.to_native_dtype(), prod(spec.shape)
    if dtype.hasobject:
        return None
    room = _ROOM_PER_CHUNK + _ROOM_PER_PART * min(elements, _MOST_PARTS)
    return 2 * elements * dtype.itemsize + room  # an earlier codec may also expand the data
