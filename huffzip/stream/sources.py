"""Getting bytes from callers' buffers and files."""

import errno
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from typing_extensions import Buffer


class Readable(Protocol):
    def read(self, size: int, /) -> bytes | None: ...


StrPath = str | os.PathLike[str]
Data = StrPath | Readable | bytes | bytearray | memoryview


class _BufferFile:
    """Reads a buffer in place, where `io.BytesIO` would first copy it all."""

    def __init__(self, view: memoryview) -> None:
        self._rest = view

    def read(self, size: int, /) -> bytes:
        piece, self._rest = self._rest[:size], self._rest[size:]
        return bytes(piece)


@contextmanager
def opened(source: Any) -> Iterator[tuple[str, Readable]]:
    """The name of some `Data`, which is - unless it is a path, and a file to read it from."""
    if isinstance(source, str | os.PathLike):
        with open(source, "rb", buffering=0) as file:
            yield os.fsdecode(source), file
    elif isinstance(source, io.TextIOBase):
        raise TypeError("expected a path, a binary file or bytes, not a text file")
    elif isinstance(source, bytes):
        yield "-", io.BytesIO(source)
    else:
        yield "-", source if hasattr(source, "read") else _BufferFile(byte_view(source))


def is_seekable(source: object) -> bool:
    return hasattr(source, "seekable") and bool(source.seekable())


def view_of(data: Any) -> memoryview:
    """A view of any buffer, also of an array whose type has no name in that protocol: bfloat16,
    float8 or datetime64."""
    try:
        return memoryview(data)
    except ValueError:
        if not hasattr(data, "dtype"):
            raise
        return memoryview(data.view(f"V{data.dtype.itemsize}"))


def byte_view(data: "Buffer") -> memoryview:
    """The bytes of any buffer, in C order, copied only if they are not laid out so."""
    view = view_of(data)
    if view.c_contiguous and view.nbytes:
        return view.cast("B")
    return memoryview(view.tobytes())


def element_size(view: memoryview) -> int | None:
    """The size of the numbers in an array, if a buffer is one. A complex number is two floats."""
    if view.itemsize == 1 and view.ndim < 2:  # that is also what any other data comes in
        return None
    return view.itemsize // 2 if "Z" in view.format[:2] else view.itemsize


def read_raw(file: io.FileIO, size: int) -> bytes | None:
    """One read. `FileIO.read` allocates `size` bytes and shrinks them to what a pipe gives, which
    leaves holes in the heap by the hundred; the base class copies to the right size instead."""
    return (io.FileIO if file.seekable() else io.RawIOBase).read(file, size)


def read_fully(source: Readable, size: int) -> bytes:
    """Read `size` bytes, however short the source's reads are; fewer only at its end."""
    pieces = []
    while size:
        piece = read_raw(source, size) if type(source) is io.FileIO else source.read(size)
        if piece is None:  # not the end: taking it for that would lose the rest
            raise BlockingIOError(errno.EAGAIN, "the input is non-blocking and has no data ready")
        if not piece:
            break
        pieces.append(piece)
        size -= len(piece)
    return b"".join(pieces)
