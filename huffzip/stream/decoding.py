"""From frames to original bytes. No byte comes out before its chunk's check has passed."""

import io
from collections.abc import Iterable, Iterator
from functools import partial
from operator import index
from typing import TYPE_CHECKING, Any

from huffzip.engines import find_engine
from huffzip.engines.engine import Bytes, Engine
from huffzip.errors import SizeLimitError, UsageError
from huffzip.format.chunks import decode_chunk, decode_into
from huffzip.format.parser import Parser, cut_short
from huffzip.format.records import FRAME_START, LARGEST_CHUNK, Header, is_padding
from huffzip.stream.pipeline import run_in_order
from huffzip.stream.sources import Readable, byte_view, read_fully
from huffzip.stream.threads import thread_count

if TYPE_CHECKING:
    from typing_extensions import Buffer

StoredChunk = tuple[Header, Bytes]

# Headers that claim no more than this many times their file's size are believed before any check.
_BELIEVABLE_RATIO = 16
_PADDING_STEP = 1 << 16


def read_header(source: Readable, parser: Parser) -> Header | None:
    """Read up to the next chunk's body, and no further. None means the end of a whole file."""
    while True:
        record = b""
        while missing := parser.missing(record):
            more = read_fully(source, missing)
            record += more
            if len(more) < missing:
                break
        if parser.may_end and is_padding(record) and _passes_padding(source, parser, len(record)):
            return None
        if header := parser.parse(record):
            return header


def _passes_padding(source: Readable, parser: Parser, taken: int) -> bool:
    """Whether zeros fill the rest of the source. If so, `parser` moves to its end."""
    # A source that has ended is not asked again: a terminal or a growing file might give more.
    more = taken == len(FRAME_START)
    while more:
        piece = read_fully(source, _PADDING_STEP)
        if not is_padding(piece):
            return False
        taken += len(piece)
        more = len(piece) == _PADDING_STEP
    parser.offset += taken
    return True


def read_body(source: Readable, header: Header) -> bytes:
    body = read_fully(source, header.stored)
    if len(body) < header.stored:
        raise cut_short(header.number, header.body_offset + len(body))
    return body


def skip_body(source: Any, header: Header, seekable: bool, peek: int = 0) -> bytes:
    """Pass the body that comes next, making sure that it is all there, and return `peek` bytes."""
    if seekable:
        start, first = source.tell(), read_fully(source, peek)
        source.seek(start + header.stored - 1)
        if source.read(1):
            return first
        source.seek(start)  # to report where the file ends
    return read_body(source, header)[:peek]


def read_chunks(source: Readable) -> Iterator[StoredChunk]:
    parser = Parser()
    while header := read_header(source, parser):
        yield header, read_body(source, header)


def size_limit(max_size: int | None) -> int | None:
    """Check a caller's `max_size`."""
    if max_size is not None and index(max_size) < 0:
        raise UsageError(f"max_size must be 0 or more, not {max_size}")
    return max_size


def check_size(size: int, max_size: int | None) -> None:
    if max_size is not None and size > max_size:
        raise SizeLimitError(f"expands to more than the limit of {max_size:,} bytes")


def decodings(
    chunks: Iterable[StoredChunk], engine: Engine, max_size: int | None = None
) -> Iterator[partial[bytes]]:
    """For each chunk, the job that gives its original bytes."""
    for header, body in chunks:
        check_size(header.start + header.size, max_size)
        yield partial(decode_chunk, header, body, engine)


def decode_chunks(
    chunks: Iterable[StoredChunk], engine: Engine, threads: int = 1
) -> Iterator[bytes]:
    """Yield the original bytes of each chunk, in order."""
    return run_in_order(decodings(chunks, engine), threads)


def decompress(data: "Buffer", *, max_size: int | None = None, threads: int = 1) -> bytes:
    """Decompress any buffer that holds one or more whole .hz frames.

    Raises `DamagedError` unless all of `data` is intact, and `SizeLimitError` if the result would
    be longer than `max_size`. `threads=0` uses every core.
    """
    engine, view = find_engine(), data if type(data) is bytes else byte_view(data)
    max_size, threads = size_limit(max_size), thread_count(threads)
    original = decode_at_once(view, engine, max_size) if threads == 1 else None
    return (
        _decompress(memoryview(view), engine, max_size, threads) if original is None else original
    )


def decode_at_once(data: Bytes, engine: Engine, max_size: int | None) -> bytes | None:
    """The original of an intact file, in one call of the engine. None leaves it to the parser."""
    limit = LARGEST_CHUNK + _BELIEVABLE_RATIO * len(data)
    return engine.decompress(data, limit if max_size is None else min(limit, max_size))


def decompress_into(data: "Buffer", target: memoryview) -> None:
    """Decompress whole frames into `target`, which they must fill exactly."""
    chunks, size = _find_chunks(byte_view(data), len(target))
    if size != len(target):
        raise UsageError(f"out has {len(target):,} bytes, and the data has {size:,}")
    _fill(target, chunks, find_engine(), threads=1)


def _decompress(view: memoryview, engine: Engine, max_size: int | None, threads: int) -> bytes:
    chunks, size = _find_chunks(view, max_size)
    if size > LARGEST_CHUNK + _BELIEVABLE_RATIO * len(view):
        output = io.BytesIO()
        output.writelines(decode_chunks(chunks, engine, threads))
        return output.getvalue()
    target = engine.allocate(size)
    _fill(target, chunks, engine, threads)
    return bytes(target.obj)


def _find_chunks(view: memoryview, max_size: int | None) -> tuple[list[StoredChunk], int]:
    """The chunks of whole frames and the size of their original, from the headers alone."""
    parser = Parser()
    chunks: list[StoredChunk] = []
    while not (parser.may_end and is_padding(view[parser.offset :])):
        if header := parser.parse(view[parser.offset :]):
            check_size(parser.size, max_size)
            if parser.offset > len(view):
                raise cut_short(header.number, len(view))
            chunks.append((header, view[parser.offset - header.stored : parser.offset]))
    return chunks, parser.size


def _fill(target: memoryview, chunks: list[StoredChunk], engine: Engine, threads: int) -> None:
    def decode_all(batch: list[StoredChunk]) -> None:
        for header, body in batch:
            decode_into(header, body, engine, target[header.start : header.start + header.size])

    # Threads that fill neighbouring chunks would wait for each other's huge pages to be cleared.
    step = min(len(chunks) // (4 * threads), 8) or 1
    jobs = (partial(decode_all, chunks[at : at + step]) for at in range(0, len(chunks), step))
    for _ in run_in_order(jobs, threads):
        pass
