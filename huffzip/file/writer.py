"""Writes one frame to a file."""

import errno
import io
from collections.abc import Iterable
from contextlib import closing
from typing import Any, Protocol

from huffzip.engines.engine import Bytes
from huffzip.models.definitions import load_definitions
from huffzip.models.layout import Settings
from huffzip.stream.encoding import Encoder


class Writable(Protocol):
    def write(self, data: bytes, /) -> int | None: ...


class FrameWriter:
    """After a failure nothing more is written, so that a reader finds the file cut short."""

    def __init__(self, target: Writable, settings: Settings, threads: int) -> None:
        if not settings.engine.native:
            load_definitions(settings.model)
        self._target = target
        self._encoder = Encoder(settings, threads)
        self._position = 0
        self._failure: BaseException | None = None

    def tell(self) -> int:
        return self._position

    def write(self, data: memoryview) -> int:
        self._emit(self._encoder.write(data))
        self._position += len(data)
        return len(data)

    def flush(self) -> None:
        self._emit(self._encoder.flush())
        self._flush_target()

    def close(self) -> None:
        with closing(self._encoder):
            self._emit(self._encoder.finish())
        self._flush_target()

    def _flush_target(self) -> None:
        if hasattr(self._target, "flush"):
            self._target.flush()

    def _emit(self, pieces: Iterable[Bytes]) -> None:
        if self._failure is not None:
            raise self._failure
        try:
            for piece in pieces:
                self._write_fully(piece)
        except BaseException as error:
            self._failure = error
            raise

    def _write_fully(self, piece: Bytes) -> None:
        target: Any = self._target
        # Only the classes of `io` promise to take any buffer.
        rest = memoryview(piece) if isinstance(target, io.IOBase) else bytes(piece)
        while rest:
            written = target.write(rest)
            if written is None and not isinstance(target, io.RawIOBase):
                return  # a simple object that does not count
            if not written:
                raise BlockingIOError(errno.EAGAIN, "the output is non-blocking and is full")
            rest = rest[written:]
