"""Getting bytes from callers' buffers and files."""

import errno
import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Protocol, TypeGuard

if TYPE_CHECKING:
    from typing_extensions import Buffer


class Readable(Protocol):
    def read(self, size: int, /) -> bytes | None: ...


StrPath = str | os.PathLike[str]
Data = StrPath | Readable | bytes | bytearray | memoryview

# The codes for pointers in a buffer's format. Z is a pointer to a wide string, unless a float's
# code follows it: then it is a complex number.
_POINTER = "[OPzX&]|Z(?![efdg])"
_FIELD_NAME = ":[^:]*:"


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
    if is_path(source):
        with open(source, "rb", buffering=0) as file:
            yield os.fsdecode(source), file
    elif isinstance(source, io.TextIOBase):
        raise TypeError("expected a path, a binary file or bytes, not a text file")
    elif isinstance(source, bytes):
        yield "-", io.BytesIO(source)
    else:
        yield "-", source if hasattr(source, "read") else _BufferFile(byte_view(source))


def is_path(file: object) -> bool:
    """Whether this names a file, rather than being one. An open file may have `__fspath__` too."""
    if not isinstance(file, os.PathLike):
        return isinstance(file, str)
    if hasattr(file, "open") and not hasattr(file, "close"):
        return True  # some paths, such as pytest's `tmpdir`, have a `read` and a `write`
    return not (hasattr(file, "read") or hasattr(file, "write"))


def is_seekable(source: object) -> bool:
    return hasattr(source, "seekable") and bool(source.seekable())


def view_of(data: Any) -> memoryview:
    """A view of a caller's buffer. Every public function that takes one gets it through here."""
    if type(data) is bytes:
        return memoryview(data)
    try:
        view = memoryview(data)
    except ValueError:  # an array whose type no format can name, such as bfloat16 or datetime64
        if not hasattr(data, "dtype"):
            raise
        if data.dtype.hasobject:
            raise _pointer_error(data) from None
        return memoryview(data.view(f"V{data.dtype.itemsize}"))
    if view.format != "B" and re.search(_POINTER, re.sub(_FIELD_NAME, "", view.format)):
        raise _pointer_error(data)
    if not view.c_contiguous and view.f_contiguous and type(data).__name__ == "PickleBuffer":
        # The pickle itself records Fortran order, and expects the bytes as they lie in memory.
        view = data.raw().cast({2: "H", 4: "I", 8: "Q"}.get(element_size(view) or 1, "B"))
    return view


def _pointer_error(data: object) -> TypeError:
    return TypeError(
        f"this {type(data).__name__} holds pointers to its values, not the values themselves "
        "(convert it to a type of fixed size, or serialize it, as pickle does)"
    )


def byte_view(data: "Buffer") -> memoryview:
    """The bytes of any buffer, in C order, copied only if they are not laid out so."""
    if type(data) is bytes:
        return memoryview(data)
    view = view_of(data)
    if view.c_contiguous and view.nbytes:
        return view.cast("B")
    return memoryview(view.tobytes())


def element_size(view: memoryview) -> int | None:
    """The size of the numbers in an array, if a buffer is one. A complex number is two floats."""
    if view.itemsize == 1 and view.ndim < 2:  # that is also what any other data comes in
        return None
    return view.itemsize // 2 if "Z" in view.format[:2] else view.itemsize


def is_raw_file(source: object) -> TypeGuard[io.FileIO]:
    """Whether this is an `io.FileIO`, or of a subclass that reads in the same way."""
    return getattr(type(source), "read", None) is io.FileIO.read


def read_raw(file: io.FileIO, size: int) -> bytes | None:
    """One read. `FileIO.read` allocates `size` bytes and shrinks them to what a pipe gives, which
    leaves holes in the heap by the hundred; the base class copies to the right size instead."""
    return (io.FileIO if file.seekable() else io.RawIOBase).read(file, size)


def read_fully(source: Readable, size: int) -> bytes:
    """Read `size` bytes, however short the source's reads are; fewer only at its end."""
    pieces = []
    while size:
        piece = read_raw(source, size) if is_raw_file(source) else source.read(size)
        if piece is None:  # not the end: taking it for that would lose the rest
            raise BlockingIOError(errno.EAGAIN, "the input is non-blocking and has no data ready")
        if not piece:
            break
        pieces.append(piece)
        size -= len(piece)
    return b"".join(pieces)
