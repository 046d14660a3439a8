"""The table at the head of a coded block: which symbols occur, and their code lengths."""

from itertools import groupby

from huffzip.engines.engine import LONGEST_CODEWORD, is_oversubscribed
from huffzip.engines.python.bits import BitReader, BitWriter
from huffzip.errors import DamagedError

FIRST_TREND = 16  # the trend is twice a moving average of the lengths so far


def write_table(writer: BitWriter, lengths: dict[int, int]) -> None:
    """Write the lengths, which are keyed by symbol in rising order."""
    # An imagined absent symbol before symbol 0 keeps the first run from being empty.
    for _, run in groupby(symbol in lengths for symbol in range(-1, 256)):
        size = len(list(run))
        writer.unary(size.bit_length() - 1)
        writer.number(size, size.bit_length() - 1)

    misses = []
    trend = FIRST_TREND
    for length in lengths.values():
        miss = length - (trend + 1) // 2
        misses.append(2 * miss if miss >= 0 else -2 * miss - 1)
        trend = trend // 2 + length
    width = min(range(4), key=lambda width: sum((miss >> width) + width for miss in misses))
    writer.number(width, 2)
    for miss in misses:
        writer.unary(miss >> width)
        writer.number(miss, width)


def read_table(reader: BitReader) -> dict[int, int]:
    symbols: list[int] = []
    symbol, present = -1, False
    while symbol < 256:
        width = reader.unary()
        end = symbol + (1 << width | reader.number(width)) if width <= 8 else 257
        if end > 256:
            raise DamagedError("a block's table of code lengths is invalid")
        reader.mark("run", symbol, end, present)
        if present:
            symbols += range(symbol, end)
        symbol, present = end, not present

    lengths = {}
    trend = FIRST_TREND
    width = reader.number(2)
    reader.mark("width", width)
    for symbol in symbols:
        miss = reader.unary() << width | reader.number(width)
        guess = (trend + 1) // 2
        length = guess + (-(miss + 1) // 2 if miss & 1 else miss // 2)
        if not 1 <= length <= LONGEST_CODEWORD:
            raise DamagedError("a block's table of code lengths is invalid")
        reader.mark("length", symbol, length, miss, guess)
        lengths[symbol] = length
        trend = trend // 2 + length

    if len(lengths) < 2 or is_oversubscribed(lengths.values()):
        raise DamagedError("a block's table of code lengths is invalid")
    reader.mark("table")
    return lengths
