"""Getting bytes from callers' buffers and files."""

import errno
import io
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from typing_extensions import Buffer


class Readable(Protocol):
    def read(self, size: int, /) -> bytes | None: ...


def byte_view(data: "Buffer") -> memoryview:
    """The bytes of any buffer, in C order, copied only if they are not laid out so."""
    view = memoryview(data)
    if view.c_contiguous and view.nbytes:
        return view.cast("B")
    return memoryview(view.tobytes())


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
