"""A chunk's body, as the bitarray engine reads it. A model asks its engine for each stream in turn,
so an engine that watches itself finds the streams of any model."""

from typing import Any

from huffzip.analysis.dump.parts import MOST_BITS, BitField, Part, Show, whole_bytes
from huffzip.engines import find_engine
from huffzip.engines.engine import Bytes
from huffzip.engines.python import BitarrayEngine
from huffzip.engines.python.bitmaps import root_node
from huffzip.engines.python.bits import BitReader
from huffzip.engines.python.blocks import read_block
from huffzip.errors import DamagedError
from huffzip.format.records import Header
from huffzip.text.labels import label

_KINDS = "raw", "run", "coded"


class WatchedEngine(BitarrayEngine):
    def __init__(self, header: Header, body: bytes, show: Show, detailed: bool) -> None:
        fastest = find_engine()  # for the model's own work, which is not shown
        self.native, self.kernels = fastest.native, fastest.kernels
        self.failed_at: int | None = None  # the bit at which the field at fault begins
        self._origin, self._body = header.body_offset, memoryview(body)
        self._show, self._detailed = show, detailed
        self._streams = self._shown = 0

    def decode(self, blocks: Bytes, target: memoryview) -> int:
        start = len(self._body) - len(blocks)
        self._show_parameters(start, "the model's parameters")
        offset = self._origin + start
        self._show(Part("stream", offset, None, {"number": self._streams, "size": len(target)}))
        self._streams += 1
        reader, filled = _WatchedReader(memoryview(blocks), 8 * offset, self._detailed), 0
        while filled < len(target):
            begun, facts = reader.position // 8, {"start": filled}
            try:
                block = read_block(reader, len(target) - filled)
            except DamagedError:
                self.failed_at = 8 * offset + reader.marked
                self._show(Part("block", offset + begun, None, *reader.report(facts)))
                raise
            stored = reader.position // 8 - begun
            self._show(Part("block", offset + begun, stored, *reader.report(facts)))
            target[filled : filled + len(block)] = block
            filled += len(block)
        self._shown = start + reader.position // 8
        return reader.position // 8

    def show_unread(self) -> None:
        """After a fault that came before any stream, the bytes in which it lies."""
        if not self._streams:
            self._show_parameters(len(self._body), "the model's parameters, and all that follows")

    def _show_parameters(self, end: int, meaning: str) -> None:
        if data := self._body[self._shown : end]:
            offset = self._origin + self._shown
            fields = [whole_bytes(offset, data, meaning)] * self._detailed
            self._show(Part("parameters", offset, len(data), {}, fields))


class _WatchedReader(BitReader):
    def __init__(self, data: memoryview, origin: int, detailed: bool) -> None:
        super().__init__(data)
        self.marked = 0  # the end of the last sound field
        self._origin, self._detailed = origin, detailed
        self._facts: dict[str, Any] = {}
        self._lengths: dict[int, int] = {}
        self._fields: list[BitField] = []

    def mark(self, field: str, *values: Any) -> None:
        start, self.marked = self.marked, self.position
        size = self.position - start
        match field, values:
            case "kind", (kind,):
                self._facts["kind"] = _KINDS[kind]
            case "size", (count, _):
                self._facts["size"] = count
            case "length", (symbol, length, *_):
                self._lengths[symbol] = length
            case "table", _:
                self._facts |= {"codewords": root_node(self._lengths), "payload_bits": 0}
            case "bitmap", _:
                self._facts["payload_bits"] += size
        if self._detailed and size:
            bits = self._bits[start : start + min(size, MOST_BITS)]
            value = bits.tobytes() if field == "bytes" else bits.to01()
            self._fields.append(
                BitField(self._origin + start, size, _meaning(field, values), value)
            )

    def report(self, facts: dict[str, Any]) -> tuple[dict[str, Any], list[BitField]]:
        """Hand over what is known of the latest block."""
        found = facts | self._facts, self._fields
        self._facts, self._lengths, self._fields = {}, {}, []
        return found


def _meaning(field: str, values: tuple[Any, ...]) -> str:
    match field, values:
        case "kind", (kind,):
            return f"kind {kind}, {_KINDS[kind]}"
        case "size", (size, last):
            return "the stream's last block" if last else f"not the last; size {size:,}"
        case "run", (first, end, present):
            span = _name(first) + f" to {_name(end - 1)}" * (end - first > 1)
            return f"{end - first} {'present' if present else 'absent'}: {span}"
        case "width", (width,):
            return f"k = {width}"
        case "length", (symbol, length, miss, guess):
            change = f"{'-' if length < guess else '+'} {abs(length - guess)}"
            return f"{_name(symbol)}: m = {miss}, length {guess} {change} = {length}"
        case "bitmap", (prefix, ahead):
            node = f"node {prefix}" if prefix else "the root"
            return f"{node}: bit {len(prefix) + ahead + 1} of each codeword"
        case "bytes", (raw,):
            return "the bytes themselves" if raw else "the byte that fills the block"
    return field


def _name(symbol: int) -> str:
    return "-1" if symbol < 0 else label(symbol, "ascii")
