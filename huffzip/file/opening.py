"""`huffzip.open`: the file object, in binary or in text mode."""

import io
from typing import Literal, overload

from huffzip.errors import UsageError
from huffzip.file.binary import File, HuffzipFile
from huffzip.file.text import BufferedTarget

BinaryMode = Literal["r", "rb", "w", "wb", "x", "xb", "a", "ab"]
TextMode = Literal["rt", "wt", "xt", "at"]


@overload
def open(
    file: File,
    mode: BinaryMode = ...,
    *,
    scheme: str = ...,
    model: str = ...,
    level: int | None = ...,
    threads: int = ...,
    max_size: int | None = ...,
) -> HuffzipFile: ...


@overload
def open(
    file: File,
    mode: TextMode,
    *,
    scheme: str = ...,
    model: str = ...,
    level: int | None = ...,
    threads: int = ...,
    max_size: int | None = ...,
    encoding: str | None = ...,
    errors: str | None = ...,
    newline: str | None = ...,
) -> io.TextIOWrapper: ...


@overload
def open(
    file: File,
    mode: str,
    *,
    scheme: str = ...,
    model: str = ...,
    level: int | None = ...,
    threads: int = ...,
    max_size: int | None = ...,
    encoding: str | None = ...,
    errors: str | None = ...,
    newline: str | None = ...,
) -> HuffzipFile | io.TextIOWrapper: ...


def open(
    file: File,
    mode: str = "rb",
    *,
    scheme: str = "huffman",
    model: str = "auto",
    level: int | None = None,
    threads: int = 1,
    max_size: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
) -> HuffzipFile | io.TextIOWrapper:
    """Open a .hz file for reading or writing.

    `file` is a path or a binary file object. `mode` is "r", "w", "x" or "a". Alone or with "b" it
    gives a `HuffzipFile`, and with "t" an `io.TextIOWrapper`, which takes `encoding`, `errors` and
    `newline`. `scheme`, `model`, `level`, `threads` and `max_size` are as in `HuffzipFile`.
    """
    if mode not in ("rt", "wt", "xt", "at"):
        if (encoding, errors, newline) != (None, None, None):
            raise UsageError(f"encoding, errors and newline need a text mode, not {mode!r}")
        return HuffzipFile(
            file, mode, scheme=scheme, model=model, level=level, threads=threads, max_size=max_size
        )

    encoding = io.text_encoding(encoding)
    # A bad argument must fail before a file is emptied.
    encoding = io.TextIOWrapper(io.BytesIO(), encoding, errors, newline).encoding
    kind = HuffzipFile if mode == "rt" else BufferedTarget
    binary = kind(
        file, mode[0], scheme=scheme, model=model, level=level, threads=threads, max_size=max_size
    )
    if isinstance(binary, BufferedTarget):
        return binary.wrap(encoding, errors, newline, appending=mode == "at")
    return io.TextIOWrapper(binary, encoding, errors, newline)
