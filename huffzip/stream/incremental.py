"""Compressor and Decompressor: a frame in pieces, with the contracts of their `lzma` namesakes."""

import io
import sys
from collections.abc import Iterable
from operator import index
from typing import TYPE_CHECKING, Final

from huffzip.engines import find_engine
from huffzip.engines.engine import Bytes
from huffzip.errors import UsageError
from huffzip.format.chunks import decode_chunk
from huffzip.format.parser import Parser
from huffzip.format.records import LONGEST_RECORD, Header
from huffzip.stream.encoding import Encoder, make_settings
from huffzip.stream.sharing import Shared
from huffzip.stream.sources import byte_view

if TYPE_CHECKING:
    from typing_extensions import Buffer


class Compressor(Shared):
    """Compresses data that arrives in pieces into one frame.

    `scheme`, `model`, `level` and `threads` are as in `huffzip.compress`. Call `compress` for each
    piece and `flush` at the end, and join all that they return.
    """

    # The names and values of `compression.zstd`.
    FLUSH_BLOCK: Final = 1
    FLUSH_FRAME: Final = 2

    def __init__(
        self,
        *,
        scheme: str = "huffman",
        model: str = "auto",
        level: int | None = None,
        threads: int = 1,
    ) -> None:
        super().__init__()
        self._encoder = Encoder(make_settings(scheme, model, level), threads)
        self._refusal: str | None = None

    def compress(self, data: "Buffer") -> bytes:
        """Add the bytes of `data`, which may be any buffer, and return the output that is ready.

        The result is empty until a whole chunk has been collected.
        """
        with self._lock:
            return self._join(self._encoder.write(byte_view(data)))

    def flush(self, mode: int = FLUSH_FRAME) -> bytes:
        """Return the output that a reader still needs to decode all the input so far.

        With `mode=FLUSH_FRAME`, the default, this ends the frame, and any later call raises
        `UsageError`. With `FLUSH_BLOCK` it ends only the current chunk, and you can go on
        compressing.
        """
        if mode not in (self.FLUSH_BLOCK, self.FLUSH_FRAME):
            raise UsageError(f"mode must be FLUSH_BLOCK or FLUSH_FRAME, not {mode!r}")
        with self._lock:
            if mode == self.FLUSH_BLOCK:
                return self._join(self._encoder.flush())
            output = self._join(self._encoder.finish())
            self._refusal = "the compressor has been flushed"
            return output

    def _interrupted(self, error: RuntimeError) -> None:
        self._refusal = str(error)

    def _join(self, pieces: Iterable[Bytes]) -> bytes:
        if self._refusal:
            raise UsageError(self._refusal)
        try:
            return b"".join(pieces)
        except BaseException:
            self._refusal = "the compressor lost output in an earlier failure"
            self._encoder.close()
            raise


class Decompressor(Shared):
    """Decompresses one frame that arrives in pieces.

    If the input runs out while `eof` is false, it was cut short. For a further frame, pass
    `unused_data` to a new `Decompressor`.
    """

    def __init__(self) -> None:
        super().__init__()
        self._engine = find_engine()
        self._parser = Parser()
        self._input = bytearray()  # deleting from its front takes constant time
        self._header: Header | None = None  # of the body that `_input` starts with
        self._output = memoryview(b"")  # the rest of the last chunk
        self._unused = b""
        self._failure: BaseException | None = None

    @property
    def eof(self) -> bool:
        """Whether the frame has ended, and all of its output has been returned."""
        with self._lock:
            return self._parser.may_end

    @property
    def needs_input(self) -> bool:
        """False if `decompress(b"")` has more to give, or the frame has ended."""
        with self._lock:
            return not (self._output or self._parser.may_end)

    @property
    def unused_data(self) -> bytes:
        """What came after the end of the frame."""
        with self._lock:
            return self._unused

    def decompress(self, data: "Buffer", max_length: int = -1) -> bytes:
        """Add `data`, the next piece of the frame, and return the original bytes that are ready.

        Bytes are ready once their whole chunk has arrived and passed its check. Unless `max_length`
        is negative, at most that many are returned, and the rest is kept for later calls. Raises
        `DamagedError` for damage, and `EOFError` if the frame has already ended.
        """
        with self._lock:
            return self._decompress(data, max_length)

    def _interrupted(self, error: RuntimeError) -> None:
        self._failure = error

    def _decompress(self, data: "Buffer", max_length: int) -> bytes:
        if self._failure is not None:
            raise self._failure
        if self._parser.may_end:
            raise EOFError("the end of the frame was already reached")
        room = max_length if index(max_length) >= 0 else sys.maxsize
        self._input += byte_view(data)
        output = io.BytesIO()
        try:
            while True:
                room -= (count := output.write(self._output[:room]))
                # Even an empty slice would keep the whole chunk in memory.
                self._output = self._output[count:] or memoryview(b"")
                if self._output or not self._advance():
                    return output.getvalue()
        except BaseException as error:
            self._failure = error
            raise

    def _advance(self) -> bool:
        """Take one record or body from the input. False if it is not all there, or was the last."""
        if header := self._header:
            if len(self._input) < header.stored:
                return False
            body = self._input[: header.stored]
            del self._input[: header.stored]
            self._output = memoryview(decode_chunk(header, body, self._engine))
            self._header = None
            return True
        parser, record = self._parser, self._input[:LONGEST_RECORD]
        if parser.missing(record):
            return False
        offset = parser.offset
        self._header = header = parser.parse(record)
        del self._input[: len(header.raw) if header else parser.offset - offset]
        if parser.may_end:
            self._unused, self._input = bytes(self._input), bytearray()
        return not parser.may_end
