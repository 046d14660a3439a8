"""HuffzipError and its few kinds."""

from typing import NamedTuple


class HuffzipError(Exception):
    """The base of every error that huffzip raises about data or settings."""

    fault: "Fault | None" = None  # for huffzip's own use, if the error is within a frame


class UsageError(HuffzipError, ValueError):
    """An argument is invalid, such as an unknown scheme or a negative weight."""


class DamagedError(HuffzipError):
    """The input is not an intact .hz file."""


class TruncatedError(DamagedError, EOFError):
    """The input ends before its end marker."""


class NewerFormatError(HuffzipError):
    """The input uses a version, model or scheme that this huffzip does not know."""


class SizeLimitError(HuffzipError):
    """The output would be larger than the caller allows."""


class Fault(NamedTuple):
    """What is wrong within a frame, and where."""

    what: str
    offset: int  # in the file
    chunk: int | None = None  # counted from 1
    cause: str = ""
    way_out: str = ""

    def __str__(self) -> str:
        place = f" in chunk {self.chunk:,}," if self.chunk else ""
        cause, way_out = self.cause and f": {self.cause}", self.way_out and f" ({self.way_out})"
        return f"{self.what}{place} at byte {self.offset:,}{cause}{way_out}"

    def error(self, kind: type[HuffzipError] = DamagedError) -> HuffzipError:
        error = kind(str(self))
        error.fault = self
        return error
