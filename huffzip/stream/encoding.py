"""From original bytes to a frame."""

from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from huffzip.codes.schemes import find_scheme
from huffzip.engines import find_engine
from huffzip.engines.engine import BEST_LEVEL, Body, Bytes
from huffzip.format.records import FRAME_START, Frame
from huffzip.models import PLAIN
from huffzip.models.choice import MESSAGE, Settings, encode_span, resolve, span_size, working_memory
from huffzip.stream.pipeline import Pipeline
from huffzip.stream.sources import byte_view, element_size, view_of
from huffzip.stream.threads import thread_count

if TYPE_CHECKING:
    from typing_extensions import Buffer

_IN_FLIGHT = 4  # bytes for each of a span's, in the input and the output of two that wait


def make_settings(
    scheme: str = "huffman",
    model: str = "auto",
    level: int | None = None,
    element_size: int | None = None,
) -> Settings:
    return _settings(scheme, model, level, find_engine().name, element_size)


@lru_cache(typed=True)  # checking them takes as long as coding a short message
def _settings(
    scheme: str, model: str, level: int | None, engine: str, element_size: int | None
) -> Settings:
    return Settings(
        find_scheme(scheme), *resolve(model, level), find_engine(engine), element_size or 0
    )


def encoding_memory(settings: Settings) -> int:
    """The most that a thread takes to encode."""
    return working_memory(settings) + _IN_FLIGHT * span_size(settings)


class Encoder:
    """Writes one frame, whose bytes depend on the input and the flushes alone.

    The methods yield pieces of the frame, and work only as far as they are iterated.
    """

    def __init__(self, settings: Settings, threads: int = 1) -> None:
        self._settings = settings
        self._pipeline: Pipeline[list[Body]] = Pipeline(threads, encoding_memory(settings))
        self._frame = Frame()
        self._start = FRAME_START  # goes out with the first record
        self._partial = bytearray()

    def write(self, data: memoryview) -> Iterator[Bytes]:
        """Take more input. Once this is exhausted, the caller may reuse its buffer."""
        return self._take(data, lend=isinstance(data.obj, bytes) or self._pipeline.threads == 1)

    @property
    def busy(self) -> bool:
        """Whether `poll` will have more to give, with no more input."""
        return self._pipeline.busy

    def poll(self) -> Iterator[Bytes]:
        """Yield the chunks that the threads have finished since the last call."""
        return self._records(self._pipeline.poll())

    def flush(self) -> Iterator[Bytes]:
        """End the chunk, so that all the input so far can be decoded."""
        if self._partial:
            yield from self._submit_partial()
        yield from self._records(self._pipeline.drain())

    def finish(self, data: memoryview | None = None) -> Iterator[Bytes]:
        """Take the last input, if any, and end the frame."""
        try:
            if data:
                yield from self._take(data, lend=True, last=True)
            yield from self.flush()
            yield self._start + self._frame.end_marker()
        finally:
            self.close()

    def close(self) -> None:
        """Give up the threads, whether or not the frame is finished."""
        self._pipeline.close()

    def _take(self, data: memoryview, lend: bool, last: bool = False) -> Iterator[Bytes]:
        """With `lend`, the threads may read `data` itself rather than a copy."""
        span = span_size(self._settings)
        while data:
            room = span - len(self._partial)
            piece, data = data[:room], data[room:]
            if lend and not self._partial and (last or len(piece) == span):
                yield from self._submit(piece)
                continue
            self._partial += piece
            if len(self._partial) == span:
                yield from self._submit_partial()

    def _submit_partial(self) -> Iterator[Bytes]:
        chunk, self._partial = self._partial, bytearray()
        return self._submit(memoryview(chunk))

    def _submit(self, chunk: memoryview) -> Iterator[Bytes]:
        return self._records(self._pipeline.push(partial(encode_span, chunk, self._settings)))

    def _records(self, results: Iterable[list[Body]]) -> Iterator[Bytes]:
        scheme = self._settings.scheme.number
        for chunks in results:
            for model, size, body, digest in chunks:
                start, self._start = self._start, b""
                yield start + self._frame.add_chunk(model, scheme, size, len(body), digest)
                yield body


def compress(
    data: "Buffer",
    *,
    scheme: str = "huffman",
    model: str = "auto",
    level: int | None = None,
    threads: int = 1,
) -> bytes:
    """Compress the bytes of any buffer into one .hz frame.

    `level` is the effort, from 1 (fast) to 9 (smallest); 3 suits most data. With None, huffzip does
    not search for repeats, and text gets the textbook Huffman code. `scheme` is huffman,
    shannon-fano, fano, shannon or fixed. `model` is auto, bytes, planes, numbers, lz, bwt or best.
    `threads=0` uses every core; the result is the same for any number.
    """
    if type(data) is bytes:
        return encode_frame(data, make_settings(scheme, model, level), thread_count(threads))
    view = view_of(data)
    settings = make_settings(scheme, model, level, element_size(view))
    return encode_frame(byte_view(view), settings, thread_count(threads))


def encode_frame(data: Bytes, settings: Settings, threads: int = 1) -> bytes:
    """All of the data as one frame. Short text leaves no choice that the engine cannot make."""
    scheme, model, level, engine, element_size = settings
    if len(data) <= (MESSAGE if level else PLAIN.chunk_size) and scheme.name == "huffman":
        is_text = (
            model == "auto" and level < BEST_LEVEL and not element_size and engine.is_text(data)
        )
        if (is_text or model == PLAIN.name) and (frame := engine.compress(data, level * is_text)):
            return frame
    most = len(data) + len(data) // 10_000 + 32
    return engine.join(Encoder(settings, threads).finish(memoryview(data)), most)
