"""A chunk's body, as its model's definition and the bitarray engine read it."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

from huffzip.analysis.columns import measure_columns
from huffzip.analysis.dump.parts import MOST_BITS, BitField, Part, Show, whole_bytes
from huffzip.engines import find_engine
from huffzip.engines.python.bitmaps import root_node
from huffzip.engines.python.bits import BitReader
from huffzip.engines.python.blocks import read_block
from huffzip.engines.python.body import BodyReader, definition
from huffzip.errors import DamagedError
from huffzip.format.records import Header
from huffzip.models.columns import Contents, read_contents
from huffzip.text.labels import label

_KINDS = "raw", "run", "coded"


def show_body(header: Header, body: bytes, show: Show, detailed: bool) -> int | None:
    """Show the parameters and the streams, up to any fault.

    If that is in a block, return the bit of the file at which the field at fault begins.
    """
    reader = _WatchedBody(body, header.body_offset, show, detailed)
    records: list[Part] = []
    with suppress(DamagedError):
        if header.model.name == "columns":
            records += _records(read_contents(reader, header.size), header.body_offset, len(body))
        else:
            definition(header.model).read(reader, header.size)
    if reader.fault is None and reader.rest:
        reader.parameters(len(reader.rest), "all that follows")
    reader.show_parameters()
    for part in records:
        show(part)
    return reader.fault


def _records(contents: Contents, offset: int, stored: int) -> Iterator[Part]:
    uses = Counter(contents.records.numbers())
    for number, steps in enumerate(contents.templates):
        literals = [step.literal.decode(errors="replace") for step in steps]
        facts = {"literals": literals, "columns": [step.column for step in steps[:-1]]}
        yield Part("template", offset, None, {"number": number, "records": uses[number], **facts})
    for number, column in measure_columns(contents, stored).items():
        yield Part("column", offset, None, {"number": number, **asdict(column)})


class _WatchedBody(BodyReader):
    def __init__(self, body: bytes, offset: int, show: Show, detailed: bool) -> None:
        super().__init__(body, find_engine())
        self.fault: int | None = None
        self._end, self._show, self._detailed = offset + len(body), show, detailed
        self._shown, self._streams = offset, 0
        self._fields: list[BitField] = []  # of the parameters since the last stream

    @property
    def _offset(self) -> int:
        return self._end - len(self.rest)

    def parameters(self, size: int, name: str) -> bytes:
        offset, taken = self._offset, super().parameters(size, name)
        if taken and self._detailed:
            self._fields.append(whole_bytes(offset, taken, name, *self.path))
        return taken

    def explain(self, meaning: str) -> None:
        if self._detailed:
            self._fields[-1] = replace(self._fields[-1], meaning=meaning)

    def show_parameters(self) -> None:
        if self.fault is None and self._offset > self._shown:
            self._show(
                Part("parameters", self._shown, self._offset - self._shown, {}, self._fields)
            )
        self._fields = []

    def stream(self, size: int, name: str = "") -> memoryview:
        self.show_parameters()
        facts = {"number": self._streams, "size": size, "path": self.path + [name] * bool(name)}
        self._show(Part("stream", self._offset, None, facts))
        self._streams += 1
        stream = bytearray()
        while len(stream) < size:
            stream += self._block(len(stream), size)
        self._shown = self._offset
        return memoryview(stream)

    def _block(self, start: int, size: int) -> bytes:
        reader = _WatchedReader(self.rest, 8 * self._offset, self._detailed, start)
        try:
            block = read_block(reader, size - start)
        except DamagedError:
            self._show(Part("block", self._offset, None, reader.facts, reader.fields))
            self.fault = 8 * self._offset + reader.marked
            raise
        self._show(Part("block", self._offset, reader.position // 8, reader.facts, reader.fields))
        self.rest = self.rest[reader.position // 8 :]
        return block


class _WatchedReader(BitReader):
    def __init__(self, data: memoryview, origin: int, detailed: bool, start: int) -> None:
        super().__init__(data)
        self.marked = 0  # the end of the last sound field
        self._origin, self._detailed = origin, detailed
        self.facts: dict[str, Any] = {"start": start}  # what is known of the block so far
        self._lengths: dict[int, int] = {}
        self.fields: list[BitField] = []

    def mark(self, field: str, *values: Any) -> None:
        start, self.marked = self.marked, self.position
        size = self.position - start
        match field, values:
            case "kind", (kind,):
                self.facts["kind"] = _KINDS[kind]
            case "size", (count, _):
                self.facts["size"] = count
            case "length", (symbol, length, *_):
                self._lengths[symbol] = length
            case "table", _:
                self.facts |= {"codewords": root_node(self._lengths), "payload_bits": 0}
            case "bitmap", _:
                self.facts["payload_bits"] += size
        if self._detailed and size:
            bits = self._bits[start : start + min(size, MOST_BITS)]
            value = bits.tobytes() if field == "bytes" else bits.to01()
            self.fields.append(BitField(self._origin + start, size, _meaning(field, values), value))


def _meaning(field: str, values: tuple[Any, ...]) -> str:
    match field, values:
        case "kind", (kind,):
            return f"kind {kind}, {_KINDS[kind]}"
        case "size", (size, last):
            return "the stream's last block" if last else f"not the last block; size {size:,}"
        case "run", (first, end, present):
            span = _name(first) + f" to {_name(end - 1)}" * (end - first > 1)
            return f"{end - first} {'present' if present else 'absent'}: {span}"
        case "width", (width,):
            return f"k = {width}"
        case "length", (symbol, length, miss, guess):
            change = f"{'-' if length < guess else '+'} {abs(length - guess)}"
            return f"{_name(symbol)}: m = {miss}, length {guess} {change} = {length}"
        case "bitmap", (prefix, ahead):
            node = f"prefix {prefix}" if prefix else "the root"
            return f"{node}: bit {len(prefix) + ahead + 1} of each codeword"
        case "bytes", (raw,):
            return "the bytes themselves" if raw else "the byte that fills the block"
    return field


def _name(symbol: int) -> str:
    return "-1" if symbol < 0 else label(symbol, "ascii")
