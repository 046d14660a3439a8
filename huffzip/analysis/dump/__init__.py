"""A .hz file, part by part. The real parser and decoder do the reading, and are only watched."""

from typing import Any

from huffzip.analysis.dump.body import show_body
from huffzip.analysis.dump.parts import Part, Show, whole_bytes
from huffzip.engines import find_engine
from huffzip.engines.engine import Bytes
from huffzip.errors import DamagedError, HuffzipError, NewerFormatError, TruncatedError
from huffzip.format.chunks import decode_chunk
from huffzip.format.fields import Fields, end_fields, header_fields, start_fields
from huffzip.format.parser import Parser, cut_short
from huffzip.format.records import Header
from huffzip.stream.decoding import read_header
from huffzip.stream.sources import Readable, read_fully

_SMALL = 512  # bytes: what ends within so many has its fields shown unasked


def dump(file: Readable, show: Show, all_fields: bool) -> None:
    """Show each part as it is read, going on past a damaged chunk. The first fault is raised."""
    parser = _WatchedParser(show, all_fields)
    first: HuffzipError | None = None
    try:
        while header := read_header(file, parser):
            fault = _dump_body(header, read_fully(file, header.stored), show, parser.detailed)
            first = first or fault
            if isinstance(fault, TruncatedError):
                break
    except (DamagedError, NewerFormatError) as error:
        show(Part("fault", parser.offset, None, {"message": str(error), "bit": None}))
        first = first or error
    if first:
        raise first


def _dump_body(header: Header, body: bytes, show: Show, detailed: bool) -> HuffzipError | None:
    bit = show_body(header, body, show, detailed)
    try:
        decode_chunk(header, body, find_engine())
        fault: HuffzipError | None = None
    except DamagedError as error:
        fault = error
    offset = header.offset if bit is None else bit // 8
    if len(body) < header.stored:
        offset, bit = header.body_offset + len(body), None
        fault = cut_short(header.number, offset)
    if fault:
        place = None if bit is None else bit % 8
        show(Part("fault", offset, None, {"message": str(fault), "bit": place}))
    else:
        show(Part("checked", header.offset, None, {"chunk": header.number}))
    return fault


class _WatchedParser(Parser):
    def __init__(self, show: Show, all_fields: bool) -> None:
        super().__init__()
        self._show, self._all_fields = show, all_fields

    @property
    def detailed(self) -> bool:
        """Whether to show the fields of the latest record."""
        return self._all_fields or self.offset <= _SMALL

    def parse(self, data: Bytes) -> Header | None:
        start, before = self.offset, self.copy().frame
        header = super().parse(data)
        if before is None:
            self._record("frame", start, None, start_fields(), number=self.frames + 1)
        elif header:
            facts = {key: getattr(header, key) for key in ("number", "start", "size")}
            facts |= {"model": header.model.name, "scheme": header.scheme}
            self._record(
                "chunk", start, self.offset - start, header_fields(header, before), **facts
            )
        else:
            facts = {"frame": self.frames, "size": before.position}
            self._record("end", start, self.offset - start, end_fields(before), **facts)
        return header

    def _record(self, kind: Any, at: int, stored: int | None, cut: Fields, **facts: Any) -> None:
        fields, offset = [], at
        for data, meaning in cut if self.detailed else ():
            fields.append(whole_bytes(offset, data, meaning))
            offset += len(data)
        self._show(Part(kind, at, stored, facts, fields))
