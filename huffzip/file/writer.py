"""Writes one frame to a file."""

import errno
import io
from collections.abc import Iterable
from contextlib import closing
from itertools import chain
from typing import Any, Protocol

from huffzip.engines.engine import Bytes
from huffzip.models import MODELS
from huffzip.models.choice import Settings
from huffzip.stream.encoding import Encoder

GATHERED = 64 << 10  # bytes of short writes that go to the encoder at once


class Writable(Protocol):
    def write(self, data: bytes, /) -> int | None: ...


class FrameWriter:
    """After a failure nothing more is written, so that a reader finds the file cut short.

    Short writes are gathered in `pending`. Under a GIL, any thread may append to that with no lock,
    while it stays shorter than `room`. Everything else is for one thread at a time.
    """

    def __init__(self, target: Writable, settings: Settings, threads: int) -> None:
        settings.engine.prepare(MODELS.values())  # the file may be finished as Python exits
        self._target = target
        self._encoder = Encoder(settings, threads)
        self._failure: BaseException | None = None
        self.pending, self.room = bytearray(), GATHERED
        self.start = 0  # the position at which `pending` begins
        self.inherited = -1  # in a forked child, the position that its parent had written up to

    def tell(self) -> int:
        return self.start + len(self.pending)

    def is_inherited(self) -> bool:
        """Whether this is a forked child that has written nothing of its own."""
        return self.tell() <= self.inherited

    def write(self, data: memoryview) -> None:
        if len(self.pending) + len(data) < self.room or self.tell() + len(data) <= self.inherited:
            self.pending += data
        else:
            self._emit(self._encoder.write(data))
            self.start += len(data)

    def pad_to(self, position: int) -> None:
        while (missing := position - self.tell()) > 0:
            self.write(memoryview(bytes(min(missing, GATHERED))))

    def flush(self) -> None:
        if not self.is_inherited():
            self._emit(self._encoder.flush())
            self._flush_target()

    def close(self) -> None:
        self.room = 0
        with closing(self._encoder):
            self._emit(self._encoder.finish())
        self._flush_target()

    def fail(self, error: BaseException) -> None:
        self._failure, self.room = error, 0

    def _flush_target(self) -> None:
        if hasattr(self._target, "flush"):
            self._target.flush()

    def _emit(self, pieces: Iterable[Bytes]) -> None:
        """Encode what is pending, and then write out `pieces`, which the encoder makes lazily."""
        if self._failure is not None:
            raise self._failure
        try:
            self._failure = RuntimeError("reentrant call, as from a signal handler, during a write")
            gathered = bytes(self.pending)
            del self.pending[: len(gathered)]  # another thread may have added more
            self.start += len(gathered)
            for piece in chain(self._encoder.write(memoryview(gathered)), pieces):
                self._write_fully(piece)
            if isinstance(self._target, io.BufferedWriter | io.BufferedRandom):
                self._target.flush()  # or a forked child would write its copy of the buffer too
            self._failure = None
        except BaseException as error:
            self.fail(error)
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
