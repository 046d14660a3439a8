"""One block: its header, and a raw, run or coded body."""

from huffzip.codes.schemes import Scheme
from huffzip.engines.engine import code_lengths
from huffzip.engines.python.bitmaps import read_bitmaps, root_node, write_bitmaps
from huffzip.engines.python.bits import BitReader, BitWriter
from huffzip.engines.python.table import read_table, write_table
from huffzip.errors import DamagedError

RAW, RUN, CODED = range(3)
SIZE_UNIT = 1024
SIZE_BITS = 13


def write_block(
    symbols: bytes, counts: list[int], scheme: Scheme | None, last: bool
) -> tuple[bytes, int]:
    """The block, and how many of its bits are payload. With no scheme, it is a run or raw."""

    def header(kind: int) -> BitWriter:
        writer = BitWriter()
        writer.number(kind, 2)
        writer.number(last, 1)
        writer.number(len(symbols) // SIZE_UNIT, 0 if last else SIZE_BITS)
        return writer

    weights = {symbol: count for symbol, count in enumerate(counts) if count}
    if len(weights) == 1:
        return header(RUN).bits.tobytes() + symbols[:1], 8
    raw = header(RAW).bits.tobytes() + symbols
    if scheme:
        lengths = dict(zip(weights, code_lengths(scheme, list(weights.values())), strict=True))
        payload_bits = sum(weights[symbol] * lengths[symbol] for symbol in weights)
        write_table(writer := header(CODED), lengths)
        if (len(writer.bits) + payload_bits + 7) // 8 < len(raw):
            write_bitmaps(writer, root_node(lengths), symbols)
            return writer.bits.tobytes(), payload_bits
    return raw, 8 * len(symbols)


def read_block(reader: BitReader, remaining: int) -> bytes:
    """Decode the next block of a stream that still lacks `remaining` bytes."""
    kind = reader.number(2)
    if kind > CODED:
        raise DamagedError("a block's header is invalid")
    reader.mark("kind", kind)
    last = reader.number(1)
    size = remaining if last else reader.number(SIZE_BITS) * SIZE_UNIT
    if not (last or 0 < size < remaining):
        raise DamagedError("a block's header is invalid")
    reader.mark("size", size, last)
    if kind == CODED:
        symbols = read_bitmaps(reader, root_node(read_table(reader)), size)
        reader.align()
        return symbols
    reader.align()
    symbols = reader.take(8 * size).tobytes() if kind == RAW else reader.take(8).tobytes() * size
    reader.mark("bytes", kind == RAW)
    return symbols
