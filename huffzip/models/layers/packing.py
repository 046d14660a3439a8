"""The packing layer. A prefix code needs a bit for each byte, so dull bytes are packed first.

A plane of bytes is stored as it is; or as a bitmap of the bytes that differ from its commonest,
which is packed in its turn, and those bytes; or, if it repeats itself, as `lz` would store it.

A packing's parameters and its streams are taken apart, since `numbers` has all the parameters of a
chunk first.
"""

from collections.abc import Callable
from functools import partial

from huffzip.engines.engine import Bytes, varints
from huffzip.engines.python.bits import bits_of, count_bytes, no_bits
from huffzip.engines.python.body import BodyReader, BodyWriter, Restore
from huffzip.engines.python.plan import estimate_payload
from huffzip.engines.python.sample import take_sample
from huffzip.errors import DamagedError
from huffzip.models import lz

PLAIN, SPARSE, PARSED = range(3)
_DEEPEST = 4  # bitmaps of bitmaps
_SHORTEST = 256  # fewer bytes cannot pay for the parameters
_SPARSE_SHARE = 0.6  # below about this, a bitmap costs what one-bit codewords do
_PARSED_SHARE = 0.9  # a parse is slower to decode, and must save a tenth
_STREAM_BITS = 200  # a stream's size, and the header and table of its block


def pack(plane: bytes, level: int, depth: int = 0) -> tuple[bytes, list[Bytes]]:
    """The plane's parameters and streams."""
    if len(plane) < _SHORTEST:
        return bytes([PLAIN]), [plane]
    counts = count_bytes(take_sample(plane))
    common = counts.index(max(counts))
    if depth < _DEEPEST and counts[common] > _SPARSE_SHARE * sum(counts):
        others = plane.replace(bytes([common]), b"")
        if not others:
            return bytes([PLAIN]), [plane[:1]]  # the block of a run is the same for any size
        if 2 * len(others) < len(plane):
            bitmap = no_bits()
            bitmap.pack(plane.translate(bytes(byte != common for byte in range(256))))
            parameters, streams = pack(bitmap.tobytes(), level, depth + 1)
            return bytes([SPARSE, common]) + varints([len(others)]) + parameters, [*streams, others]
    parameters, streams = lz.parse_bytes(plane, level)
    if sum(_STREAM_BITS + _estimate(each) for each in streams) < _PARSED_SHARE * _estimate(plane):
        return bytes([PARSED]) + parameters, streams
    return bytes([PLAIN]), [plane]


def _estimate(stream: Bytes) -> int:
    sample = take_sample(stream)
    return estimate_payload(count_bytes(sample)) * len(stream) // len(sample) if sample else 0


def write_packed(writer: BodyWriter, plane: bytes) -> None:
    """With its streams straight after its parameters."""
    parameters, streams = pack(plane, writer.level)
    writer.parameters(parameters)
    for stream in streams:
        writer.stream(stream)


def read_packing(reader: BodyReader, size: int, depth: int = 0) -> Callable[[], Restore]:
    """Read a plane's parameters, and return the way to read its streams."""
    kind = reader.byte("the packing: 0 plain, 1 sparse, 2 parsed")
    if kind == PLAIN:
        return lambda: partial(bytes, reader.stream(size))
    if kind == PARSED:
        return partial(lz.read_streams, reader, lz.read_sizes(reader, size), size)
    if kind != SPARSE or depth == _DEEPEST:
        raise DamagedError("a plane's packing is invalid")
    common, count = reader.byte("the common byte"), reader.varint("other bytes")
    if count > size:
        raise DamagedError("a bitmap does not fit its stream")
    with reader.part("bitmap"):
        read_bitmap = read_packing(reader, -(-size // 8), depth + 1)

    def read_streams() -> Restore:
        with reader.part("bitmap"):
            bitmap = read_bitmap()
        others = reader.stream(count, "other bytes")
        return lambda: _spread(bitmap(), others, common, size)

    return read_streams


def _spread(bitmap: Bytes, others: Bytes, common: int, size: int) -> bytearray:
    bits = bits_of(bytes(bitmap))
    if bits[size:].any() or bits.count() != len(others):
        raise DamagedError("a bitmap does not fit its stream")
    plane = bytearray([common]) * size
    for place, byte in zip(bits.search(1), others, strict=True):
        plane[place] = byte
    return plane
