"""Three ways to get original bytes from a .hz input: all, a range, or what damage has left."""

from collections.abc import Iterator

from huffzip.cli.inputs import Input, Reader
from huffzip.cli.messages import Status, remark
from huffzip.cli.outputs import Output
from huffzip.engines import find_engine
from huffzip.errors import DamagedError, TruncatedError
from huffzip.stream.decoding import check_size, decode_chunks, read_chunks
from huffzip.stream.pipeline import thread_count

_MANY_CHUNKS = 1 << 20  # bytes of a .hz file that is unlikely to be a single chunk


class Expander:
    def __init__(self, threads: int, max_size: int | None) -> None:
        self._engine, self._threads, self._max_size = find_engine(), thread_count(threads), max_size
        self.settings = f"engine {self._engine.name}, threads {self._threads}"

    def whole(self, reader: Reader) -> Iterator[bytes]:
        intact = 0
        try:
            chunks = read_chunks(reader)
            for piece in decode_chunks(chunks, self._engine, self._threads, self._max_size):
                intact += 1
                yield piece
        except DamagedError as error:
            if rescue := _what_salvage_keeps(error, intact, reader):
                raise DamagedError(f"{error} (decompress --salvage keeps {rescue})") from None
            raise

    def part(self, reader: Reader, start: int, end: int | None) -> Iterator[bytes]:
        """As a slice does, it stops at the end of the data."""
        from huffzip.file import HuffzipFile

        with HuffzipFile(reader, "rb", threads=self._threads) as file:
            position = start = file.seek(start)
            while piece := file.read1(-1 if end is None else max(end - position, 0)):
                position += len(piece)
                check_size(position - start, self._max_size)
                yield piece

    def salvage(self, source: Input, reader: Reader, output: Output) -> Status:
        from huffzip.stream.salvage import Loss, salvage

        status = Status.SUCCESS
        for piece in salvage(reader, self._engine):
            if isinstance(piece, Loss):
                status = Status.DAMAGED
                remark(source.name, f"{_describe(piece.start, piece.end)} ({piece.cause})")
            else:
                check_size(output.size + len(piece), self._max_size)
                output.write([piece])
        if status and not output.size:
            raise DamagedError("no chunk is intact, so there is nothing to salvage")
        return status


def _what_salvage_keeps(error: DamagedError, intact: int, reader: Reader) -> str | None:
    """None unless there is reason to expect a sound chunk."""
    if isinstance(error, TruncatedError):
        return "the chunks before it" if intact else None
    large = max(reader.status.st_size, reader.consumed) > _MANY_CHUNKS
    return "the intact chunks" if intact or (large and str(error).startswith("damaged")) else None


def _describe(start: int, end: int | None) -> str:
    if end is None:
        return f"lost an unknown number of bytes from {start:,} on"
    if start == end:
        return "lost no data"
    return f"lost bytes {start:,} to {end - 1:,} of the original"
