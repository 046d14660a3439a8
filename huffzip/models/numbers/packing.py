"""A plane as streams. A prefix code needs a bit for each byte, so a dull plane is packed first.

A plane is stored as it is; or as a bitmap of the bytes that differ from its commonest, which is
stored in the same way, and those bytes; or, if it repeats itself, as the `lz` model would store it.
"""

from collections.abc import Callable
from functools import partial

from huffzip.engines.engine import Bytes
from huffzip.engines.native import extension
from huffzip.errors import DamagedError
from huffzip.models import lz
from huffzip.models.definitions import definition
from huffzip.models.layout import BodyReader, Settings, varints
from huffzip.models.sampling import estimate_bits, windows_of

PLAIN, SPARSE, PARSED = range(3)
_DEEPEST = 4  # bitmaps of bitmaps
_SHORTEST = 256  # bytes that are worth packing


def pack(plane: memoryview, settings: Settings, depth: int = 0) -> tuple[bytes, list[Bytes]]:
    """The plane's parameters and streams."""
    if len(plane) < _SHORTEST:
        return bytes([PLAIN]), [plane]
    engine, sample = settings.engine, windows_of(plane)
    few = sample[:: len(sample) // 256 | 1]
    common = sorted(few[::5])[len(few) // 10]  # a byte that is over half of them is their median
    if depth < _DEEPEST and 5 * few.count(common) > 3 * len(few):
        thin = (
            partial(extension.numbers_thin, engine.kernels)
            if engine.native
            else definition("numbers.sparse").thin
        )
        bitmap, others = thin(plane, common)
        if not others:
            return bytes([PLAIN]), [plane[:1]]  # the block of a run is the same for any size
        if 2 * len(others) < len(plane):
            parameters, streams = pack(bitmap, settings, depth + 1)
            return bytes([SPARSE, common]) + varints([len(others)]) + parameters, [*streams, others]
    cost = estimate_bits(plane, engine, sample)
    if lz.find_repeats(plane, len(plane), [cost], [cost // 16], engine)[0]:
        (layout,) = lz.split(plane, settings)
        if 10 * sum(200 + estimate_bits(each, engine) for each in layout.streams) < 9 * cost:
            return bytes([PARSED]) + layout.parameters, [*layout.streams]
    return bytes([PLAIN]), [plane]


def read_packing(reader: BodyReader, size: int, depth: int = 0) -> Callable[[memoryview], None]:
    """Read a plane's parameters. The result fills the plane from the streams that are next then."""
    (kind,) = reader.parameters(1)
    if kind == PLAIN:
        return reader.fill
    if kind == PARSED:
        return lz.read_parameters(reader, size)
    if kind != SPARSE or depth == _DEEPEST:
        raise DamagedError("a plane's packing is invalid")
    (common,), count, bitmap_size = reader.parameters(1), reader.varint(), -(-size // 8)
    if count > size:
        raise DamagedError("a bitmap does not fit its stream")
    fill_bitmap = read_packing(reader, bitmap_size, depth + 1)

    def fill(plane: memoryview) -> None:
        parts = reader.engine.allocate(bitmap_size + count)
        fill_bitmap(parts[:bitmap_size])
        reader.fill(parts[bitmap_size:])
        if reader.engine.native:
            extension.numbers_spread(reader.engine.kernels, parts, common, plane)
        else:
            definition("numbers.sparse").spread(parts, common, plane)

    return fill
