"""What can be made of an input: its .hz file; or all, a range, or the remains of its original."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from huffzip.disk.inputs import InputFile
from huffzip.engines import find_engine
from huffzip.engines.engine import Bytes
from huffzip.errors import DamagedError, TruncatedError
from huffzip.format.records import MAGIC
from huffzip.models import MIB
from huffzip.models.choice import Settings, span_size, working_memory
from huffzip.stream.decoding import check_size, decode_at_once, decodings, read_chunks, size_limit
from huffzip.stream.encoding import (
    Encoder,
    encode_frame,
    encoding_memory,
    make_settings,
)
from huffzip.stream.limits import memory_quotas
from huffzip.stream.pipeline import DECODING_MEMORY, Pipeline
from huffzip.stream.sources import read_fully
from huffzip.stream.threads import thread_count
from huffzip.text.wording import option

if TYPE_CHECKING:
    from huffzip.stream.salvage import Loss

_MANY_CHUNKS = 1 << 20  # bytes of a .hz file that is unlikely to be a single chunk
_LARGEST_AT_ONCE = MIB  # bytes of a .hz file; a larger one is worth threads
_HUNGRY = 8 * MIB  # the spans of `bwt`, which does take about all of its `working_memory`
_PROGRAM_MEMORY = 50 << 20  # what Python and huffzip take before any work

Write = Callable[[Iterable[Bytes]], object]


class Shortcut(NamedTuple):
    """Converts a small file in memory, since setting up a pipeline costs more than coding it."""

    convert: Callable[[bytes], bytes | None]  # None leaves the file to the pipeline
    largest: int  # bytes of input

    def output_of(self, file: InputFile) -> bytes | None:
        data = file.peek_all(self.largest)
        return None if data is None else self.convert(data)


class Job(NamedTuple):
    run: Callable[[InputFile, Write], object]
    compressing: bool = False
    whole: bool = True  # whether the output is sure to hold all that the input does
    seeks: bool = False  # and so reads less than the input's size
    shortcut: Shortcut | None = None  # gives the same output as `run`
    samples: bool = False  # whether `run` itself must see the largest input
    memory: int = DECODING_MEMORY  # bytes for each thread


def compression(settings: Settings, threads: int) -> Job:
    threads, span = thread_count(threads), span_size(settings)

    def checked(data: bytes) -> memoryview:
        """A container's limit would give no MemoryError, but end the process without a word."""
        need = working_memory(settings) * len(data) // span
        if span == _HUNGRY and any(need > most for most in memory_quotas().values()):
            raise MemoryError
        return memoryview(data)

    shortcut = Shortcut(lambda data: encode_frame(checked(data), settings), span)

    def stream(file: InputFile, write: Write) -> None:
        def on_idle() -> bool:
            write(encoder.poll())
            return encoder.busy

        with closing(Encoder(settings, threads)) as encoder:
            file.on_idle = on_idle
            while len(data := read_fully(file, span)) == span:
                write(encoder.write(checked(data)))
            write(encoder.finish(checked(data)))

    def run(file: InputFile, write: Write) -> None:
        try:
            if (frame := shortcut.output_of(file)) is None:
                stream(file, write)
            else:
                write([frame])
        except MemoryError:
            raise MemoryError(_what_encoding_needs(settings)) from None

    return Job(run, compressing=True, shortcut=shortcut, memory=encoding_memory(settings))


def decompression(threads: int, max_size: int | None, *, or_copy: bool = False) -> Job:
    """With `or_copy`, an input that does not begin as a .hz file does is its own output."""
    engine, threads, max_size = find_engine(), thread_count(threads), size_limit(max_size)
    shortcut = Shortcut(lambda data: decode_at_once(data, engine, max_size), _LARGEST_AT_ONCE)

    def run(file: InputFile, write: Write) -> None:
        if (original := shortcut.output_of(file)) is not None:
            write([original])
            return
        if or_copy and file.peek(len(MAGIC)) != MAGIC:
            write(iter(partial(file.read, MIB), b""))
            return
        intact = 0

        def write_chunks(chunks: Iterator[bytes]) -> None:
            nonlocal intact
            for chunk in chunks:
                try:
                    write([chunk])
                except OSError:
                    pipeline.close()  # nothing may be written after what was not
                    raise
                intact += 1

        def on_idle() -> bool:
            write_chunks(pipeline.poll())
            return pipeline.busy

        pipeline: Pipeline[bytes] = Pipeline(threads)
        file.on_idle = on_idle
        try:
            with closing(pipeline):
                write_chunks(pipeline.run(decodings(read_chunks(file), engine, max_size)))
        except DamagedError as error:
            if rescue := _what_salvage_keeps(error, intact, file):
                salvage = option("huffzip.salvage", "decompress --salvage")
                raise type(error)(f"{error} ({salvage} keeps {rescue})") from None
            raise

    return Job(run, shortcut=shortcut)


def extraction(start: int, end: int | None, threads: int, max_size: int | None) -> Job:
    """A range of the original. As a slice does, it stops at the end of the data."""
    from huffzip.file import HuffzipFile

    def pieces(file: InputFile) -> Iterator[bytes]:
        # Threads read ahead, and so would hold finished chunks back while a pipe is idle.
        with HuffzipFile(file, "rb", threads=threads if file.is_regular else 1) as original:
            position = first = original.seek(start)
            while piece := original.read1(-1 if end is None else max(end - position, 0)):
                position += len(piece)
                check_size(position - first, max_size)
                yield piece

    return Job(lambda file, write: write(pieces(file)), whole=False, seeks=True)


def recovery(on_loss: Callable[[InputFile, "Loss"], object], max_size: int | None) -> Job:
    from huffzip.stream.salvage import Loss, salvage

    engine, max_size = find_engine(), size_limit(max_size)

    def pieces(file: InputFile) -> Iterator[bytes]:
        size, damaged = 0, False
        for piece in salvage(file, engine):
            if isinstance(piece, Loss):
                damaged = True
                on_loss(file, piece)
            else:
                size += len(piece)
                check_size(size, max_size)
                yield piece
        if damaged and not size:
            raise DamagedError("no chunk is intact, so there is nothing to salvage")

    return Job(lambda file, write: write(pieces(file)), whole=False)


def _what_encoding_needs(settings: Settings) -> str:
    """The memory for one thread, and the levels that take less."""

    def need(settings: Settings) -> str:
        return f"about {round(_PROGRAM_MEMORY + working_memory(settings), -7) // 10**6} MB"

    lighter = [
        f"{name} needs {need(other)}"
        for name, level in ((option("level=2", "-2"), 2), ("no level", None))
        if working_memory(other := make_settings(level=level)) < working_memory(settings)
    ]
    return f"this needs {need(settings)}" + (f" ({'; '.join(lighter)})" if lighter else "")


def _what_salvage_keeps(error: DamagedError, intact: int, file: InputFile) -> str | None:
    """None unless there is reason to expect a sound chunk."""
    if isinstance(error, TruncatedError):
        return "the chunks before it" if intact else None
    large = max(file.status.st_size, file.consumed) > _MANY_CHUNKS
    return "the intact chunks" if intact or (large and error.fault) else None
