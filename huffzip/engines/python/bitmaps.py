"""The payload of a coded block: the codewords' bits, gathered by node of the code tree.

A node is a mapping from each symbol below it to the rest of its codeword. It stores one bitmap: the
next bit of every codeword that passes through it, in input order. Its 0 side follows, then its 1
side. A flat node, whose 2^k symbols all have k bits left, stores those as k bitmaps and no more.
"""

from bitarray import bitarray

from huffzip.codes.canonical import canonical_codewords
from huffzip.engines.python.bits import BitReader, BitWriter, from_planes, no_bits
from huffzip.errors import DamagedError

Subtree = dict[int, str]


def root_node(lengths: dict[int, int]) -> Subtree:
    codewords = canonical_codewords(list(lengths.values()))
    return {
        symbol: f"{codeword:0{length}b}"
        for (symbol, length), codeword in zip(lengths.items(), codewords, strict=True)
    }


def write_bitmaps(writer: BitWriter, node: Subtree, symbols: bytes) -> None:
    depth = _flat_depth(node)
    for place in range(1 if depth is None else depth):
        bit_of = bytearray(256)
        for symbol, rest in node.items():
            bit_of[symbol] = rest[place] == "1"
        writer.bits.pack(symbols.translate(bit_of))
    if depth is None:
        zero, one = _side(node, "0"), _side(node, "1")
        for side, other in (zero, one), (one, zero):
            if any(side.values()):
                write_bitmaps(writer, side, symbols.translate(None, bytes(other)))


def read_bitmaps(reader: BitReader, root: Subtree, size: int) -> bytes:
    planes = [no_bits(size) for _ in range(8)]

    def read_over(places: bitarray, prefix: str, place: int) -> bitarray:
        ones = no_bits(size)
        ones[places] = reader.take(places.count())
        reader.mark("bitmap", prefix, place)
        return ones

    def visit(node: Subtree, prefix: str, places: bitarray, ahead: list[bitarray]) -> None:
        """`places` marks the block's symbols that reach the node. `ahead` is bits already read."""
        if not places.any():
            return
        if not node:
            raise DamagedError("a block has a bit that leads to no codeword")
        if not any(node.values()):
            (symbol,) = node
            for place in range(8):
                if symbol >> place & 1:
                    planes[place] |= places
            return
        ones, *ahead = ahead or [
            read_over(places, prefix, at) for at in range(_flat_depth(node) or 1)
        ]
        visit(_side(node, "0"), prefix + "0", places & ~ones, ahead)
        visit(_side(node, "1"), prefix + "1", places & ones, ahead)

    visit(root, "", ~no_bits(size), [])
    return from_planes(planes)


def _side(node: Subtree, bit: str) -> Subtree:
    return {symbol: rest[1:] for symbol, rest in node.items() if rest[0] == bit}


def _flat_depth(node: Subtree) -> int | None:
    depth = max(map(len, node.values()))
    return depth if len(node) == 1 << depth else None
