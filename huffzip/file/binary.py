"""HuffzipFile: the contract of `io.BufferedIOBase`, over a reader or a writer."""

import io
import os
import sys
import threading
from contextlib import ExitStack, closing
from operator import index
from typing import TYPE_CHECKING, Any, cast

from huffzip.errors import UsageError
from huffzip.file.reader import SeekingReader
from huffzip.file.writer import FrameWriter, Writable
from huffzip.stream.decoding import size_limit
from huffzip.stream.encoding import make_settings
from huffzip.stream.sharing import Shared
from huffzip.stream.sources import Readable, byte_view, is_path, view_of
from huffzip.stream.threads import thread_count

if TYPE_CHECKING:
    from typing import BinaryIO

    from typing_extensions import Buffer
else:
    BinaryIO = object  # only type checkers need this base

File = str | bytes | os.PathLike[str] | os.PathLike[bytes] | Readable | Writable

_HAS_GIL = getattr(sys, "_is_gil_enabled", lambda: True)()  # which makes an append atomic


class _OwnFile(io.FileIO):
    """A file that huffzip opened. The collector leaves it open for its `HuffzipFile` to finish."""

    def __del__(self) -> None:
        pass


class _CloseWhenFreed:
    """Made during a collection, this is freed only after all the finalizers in it have run."""

    def __init__(self, writer: FrameWriter, file: _OwnFile) -> None:
        self._writer, self._file = writer, file

    def __del__(self) -> None:
        with closing(self._file):
            if not (self._file.closed or self._writer.is_inherited()):
                self._writer.close()


class HuffzipFile(Shared, io.BufferedIOBase, BinaryIO):
    """A .hz file, read or written as its original bytes.

    `file` is a path, or a binary file object, which is used from its current position and is left
    open. `mode` is "r" to read, "w" to write, "x" to write a file that must not exist yet, or "a"
    to append a frame; a "b" after it changes nothing.

    `scheme`, `model` and `level` are for writing, as in `compress`. `threads` is how many threads
    compress or decode, or 0 for every core. `max_size` is for reading: a chunk that ends past that
    many original bytes raises `SizeLimitError`.

    Threads may share the object. A writer that is left open ends its frame when it is collected,
    but not in a forked child that has written nothing to it.
    """

    # Set here so that an object whose `__init__` failed can still be closed.
    _reader: SeekingReader | None = None
    _writer: FrameWriter | None = None
    _owns_file = False
    _collected = False

    closed = False  # wrappers ask at every line, and the inherited property is slow

    def __init__(
        self,
        file: File,
        mode: str = "rb",
        *,
        scheme: str = "huffman",
        model: str = "auto",
        level: int | None = None,
        threads: int = 1,
        max_size: int | None = None,
    ) -> None:
        super().__init__()
        if mode not in ("r", "rb", "w", "wb", "x", "xb", "a", "ab"):
            raise UsageError(f"invalid mode: {mode!r}")
        reading = mode[0] == "r"
        # A bad argument must fail before a file is emptied.
        settings, threads = make_settings(scheme, model, level), thread_count(threads)
        if size_limit(max_size) is not None and not reading:
            raise UsageError(f"max_size is for reading, not for mode {mode!r}")

        self._file: Any = file
        if isinstance(file, bytes) or is_path(file):
            self._file = _OwnFile(os.fspath(cast(str, file)), mode[0])
            self._owns_file = True
        elif isinstance(file, io.TextIOBase) or not hasattr(file, "read" if reading else "write"):
            raise TypeError(f"expected a path or a binary file object, not {type(file).__name__}")

        self._mode = "rb" if reading else "wb"
        if reading:
            self._reader = SeekingReader(self._file, settings.engine, threads, max_size)
        else:
            self._writer = FrameWriter(self._file, settings, threads)

    @property
    def mode(self) -> str:
        """Either "rb" or "wb"."""
        return self._mode

    @property
    def name(self) -> Any:
        """The name of the compressed file, if it has one."""
        return self._file.name

    def fileno(self) -> int:
        """The descriptor of the compressed file."""
        self._check_open()
        if not hasattr(self._file, "fileno"):
            raise io.UnsupportedOperation("the underlying file has no descriptor")
        return index(self._file.fileno())

    def readable(self) -> bool:
        self._check_open()
        return self._reader is not None

    def writable(self) -> bool:
        self._check_open()
        return self._writer is not None

    def seekable(self) -> bool:
        """Whether `seek` can go to any position. If not, it can still go forward."""
        return self.readable() and self._reading().seekable

    def read(self, size: int | None = -1) -> bytes:
        """Read `size` bytes, or all if it is negative; fewer only at the end of the file."""
        with self._lock:
            return (self._reader or self._reading()).read(-1 if size is None else index(size))

    def read1(self, size: int | None = -1) -> bytes:
        """Read up to `size` bytes, or any number if it is negative, from one chunk."""
        with self._lock:
            return self._reading().chunk().read(size) if size != 0 else self.read(0)

    def readinto(self, buffer: "Buffer") -> int:
        """Fill `buffer`, and return the number of bytes read."""
        with self._lock, _fillable(buffer) as view:
            return self._reading().readinto(view)

    def readinto1(self, buffer: "Buffer") -> int:
        """Read into `buffer` from one chunk, and return the number of bytes read."""
        with _fillable(buffer) as view:
            return super().readinto1(view)

    def readline(self, size: int | None = -1) -> bytes:
        """Read through the next newline, or `size` bytes if that comes first."""
        with self._lock:
            return (self._reader or self._reading()).readline(-1 if size is None else index(size))

    def peek(self, size: int = 0) -> bytes:
        """Return some of the next bytes, without moving the position.

        `size` is only a hint: the result may be longer or shorter, and is empty only at the end.
        """
        with self._lock:
            return self._reading().peek(max(index(size), io.DEFAULT_BUFFER_SIZE))

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Move to a position in the original bytes, and return it. Nothing is decoded.

        `offset` counts from the start if `whence` is `io.SEEK_SET`, from the current position if it
        is `io.SEEK_CUR`, and from the end if it is `io.SEEK_END`. A reader stops at either end of
        the file. A writer can only go forward, and fills the gap with zeros.
        """
        with self._lock:
            writer, offset = self._writer, index(offset)
            if whence == io.SEEK_CUR:
                offset += self.tell()
            elif whence == io.SEEK_END:
                offset += writer.tell() if writer else self._reading().size()
            elif whence != io.SEEK_SET:
                raise UsageError(f"invalid whence: {whence!r}")
            if writer is None:
                return self._reading().seek(max(offset, 0))
            # zipfile, and so numpy.savez, tries `seek(tell())` to learn whether it may go back.
            caller = sys._getframe().f_back
            if offset < writer.tell() or (caller and caller.f_globals.get("__name__") == "zipfile"):
                raise io.UnsupportedOperation("cannot seek back in a file that is being written")
            writer.pad_to(offset)
            return offset

    def tell(self) -> int:
        """The position in the original bytes."""
        with self._lock:
            return (self._writer or self._reading()).tell()

    def write(self, data: "Buffer") -> int:
        """Compress the bytes of `data`, which may be any buffer, and return how many they are."""
        writer = self._writer
        if writer is None:
            self._check_open()
            raise io.UnsupportedOperation("the file is not open for writing")
        if _HAS_GIL and type(data) is bytes and len(data) + len(writer.pending) < writer.room:
            writer.pending += data  # atomic, and taking the lock would double the time of a line
            return len(data)
        view = byte_view(data)
        with self._lock:
            self._check_open()
            writer.write(view)
        return len(view)

    def flush(self) -> None:
        """End the chunk and flush the underlying file, so that a reader can decode all so far."""
        if sys.is_finalizing():  # Python has stopped its daemon threads
            self._recover_lock()
        with self._lock:
            self._check_open()
            if self._writer is not None:
                self._writer.flush()

    def close(self) -> None:
        """End the frame, if writing. The underlying file is closed only if it was opened here."""
        if sys.is_finalizing():
            self._recover_lock()
        with self._lock, ExitStack() as stack:
            reader, writer, self._reader, self._writer = self._reader, self._writer, None, None
            stack.callback(setattr, self, "closed", True)
            stack.callback(super().close)
            if self._owns_file:
                stack.callback(self._file.close)
            if reader:
                reader.close()
            if writer and not (writer.is_inherited() and (self._collected or _is_leaving())):
                writer.close()

    def __del__(self) -> None:
        self._collected = True
        if self._writer and type(self) is HuffzipFile and isinstance(self._file, _OwnFile):
            # In a cycle, a wrapper that still has data for this file may be finalized after it.
            self._closer = _CloseWhenFreed(self._writer, self._file)
        elif hasattr(self, "_file"):
            super().__del__()

    def _dealloc_warn(self, wrapper: object) -> None:
        """The wrappers of `io` call this before `close`, if they are being collected."""
        self._collected = True

    def _forked(self) -> None:
        super()._forked()
        if self._writer:
            self._writer.inherited = self._writer.tell()

    def _interrupted(self, error: RuntimeError) -> None:
        if side := self._reader or self._writer:
            side.fail(error)

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file")

    def _reading(self) -> SeekingReader:
        if self._reader is None:
            self._check_open()
            raise io.UnsupportedOperation("the file is not open for reading")
        return self._reader


def _fillable(buffer: "Buffer") -> memoryview:
    with view_of(buffer) as view:
        if view.readonly or not view.c_contiguous:
            raise TypeError("readinto() needs a writable, contiguous buffer")
        return byte_view(view) if view.nbytes else memoryview(bytearray())


def _is_leaving() -> bool:
    """Whether a `close` only tidies up: after an exception such as `SystemExit`, or at exit."""
    return sys.exc_info()[1] is not None or not threading.main_thread().is_alive()
