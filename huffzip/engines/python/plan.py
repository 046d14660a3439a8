"""Where blocks end. All in integers, and mirrored by `blocks/plan.c`, so that every CPU agrees."""

from collections.abc import Iterator
from functools import lru_cache
from operator import add

from huffzip.engines.python.bits import count_bytes

SEGMENT = 16 * 1024
LARGEST_BLOCK = 128 * 1024  # keeps the decoder's buffers in the second-level cache
CUT_PRICE = 128  # bits that a cut must save beyond its header, since small blocks are slower
FRACTION_BITS = 11


def plan_blocks(stream: bytes) -> Iterator[list[int]]:
    """Each block's counts. A block grows by segments while one code is cheaper than two."""
    block: list[int] = []
    cost = 0
    for start in range(0, len(stream), SEGMENT):
        segment = count_bytes(stream[start : start + SEGMENT])
        segment_cost = block_cost(segment)
        if block and sum(block) < LARGEST_BLOCK:
            both = list(map(add, block, segment))
            both_cost = block_cost(both)
            if both_cost <= cost + segment_cost + CUT_PRICE:
                block, cost = both, both_cost
                continue
        if block:
            yield block
        block, cost = segment, segment_cost
    if block:
        yield block


def estimate_payload(counts: list[int]) -> int:
    """The entropy in bits, raised where a symbol would get less than a one-bit codeword."""
    total, top = sum(counts), max(counts)
    if top == total:
        return 0
    if 2 * top <= total:
        return entropy_bits(counts, total)
    return total + entropy_bits([count for count in counts if count != top], total - top)


def table_bits(symbols: int) -> int:
    """About what a coded block's header and table take, for so many distinct symbols."""
    return 96 + 3 * symbols


def block_cost(counts: list[int]) -> int:
    symbols = 256 - counts.count(0)
    table = table_bits(symbols) if symbols > 1 else 8
    return min(estimate_payload(counts) + table, 8 * sum(counts))


def entropy_bits(counts: list[int], total: int) -> int:
    whole = _log2(total)
    return sum(count * (whole - _log2(count)) for count in counts if count) >> FRACTION_BITS


@lru_cache(maxsize=SEGMENT)
def _log2(number: int) -> int:
    """In fixed point, by log2(1 + x) ≈ x + x (1 − x) (0.4228 − 0.1562 x); good to 0.001."""
    exponent = number.bit_length() - 1
    x = (number << 15 >> exponent) - 32768
    bulge = (x * (32768 - x) >> 15) * (13854 - (5118 * x >> 15)) >> 15
    return ((exponent << 15) + x + bulge) >> (15 - FRACTION_BITS)
