"""One block: its header, and a raw, run or coded body."""

from typing import NamedTuple

from huffzip.codes.schemes import Scheme
from huffzip.engines.engine import code_lengths
from huffzip.engines.python.bitmaps import read_bitmaps, root_node, write_bitmaps
from huffzip.engines.python.bits import BitReader, BitWriter
from huffzip.engines.python.table import read_table, write_table
from huffzip.errors import DamagedError

RAW, RUN, CODED = range(3)
SIZE_UNIT = 1024
SIZE_BITS = 13


class BlockDraft(NamedTuple):
    """All of a block that follows from its counts."""

    kind: int
    head: BitWriter  # the header, with the table of a coded block
    payload_bits: int
    lengths: dict[int, int]

    @property
    def stored(self) -> int:
        return (len(self.head.bits) + self.payload_bits + 7) // 8


def draft_block(counts: list[int], scheme: Scheme | None, last: bool) -> BlockDraft:
    """With no scheme, it is a run or raw."""
    size = sum(counts)

    def draft(kind: int, payload_bits: int, lengths: dict[int, int]) -> BlockDraft:
        head = BitWriter()
        head.number(kind, 2)
        head.number(last, 1)
        head.number(size // SIZE_UNIT, 0 if last else SIZE_BITS)
        if kind == CODED:
            write_table(head, lengths)
        else:
            head.bits.fill()
        return BlockDraft(kind, head, payload_bits, lengths)

    weights = {symbol: count for symbol, count in enumerate(counts) if count}
    if len(weights) == 1:
        return draft(RUN, 8, {})
    raw = draft(RAW, 8 * size, {})
    if scheme is None:
        return raw
    lengths = dict(zip(weights, code_lengths(scheme, list(weights.values())), strict=True))
    coded = draft(CODED, sum(weights[symbol] * lengths[symbol] for symbol in weights), lengths)
    return coded if coded.stored < raw.stored else raw


def write_block(symbols: bytes, counts: list[int], scheme: Scheme | None, last: bool) -> bytes:
    kind, writer, _, lengths = draft_block(counts, scheme, last)
    if kind == CODED:
        write_bitmaps(writer, root_node(lengths), symbols)
    else:
        writer.bits.frombytes(symbols if kind == RAW else symbols[:1])
    return writer.bits.tobytes()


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
