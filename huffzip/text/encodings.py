"""From bytes to text, a piece at a time, with errors that say where."""

import codecs

from huffzip.errors import HuffzipError, UsageError
from huffzip.text.wording import option

_MARKS = (  # UTF-32's first, since UTF-16's begins one of them
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def symbols_option(unit: str) -> str:
    return option(f"symbols={unit!r}", f"--symbols {unit}")


def _not_text(cause: str) -> HuffzipError:
    way_out = f"name its {option('encoding', '--encoding')}, or use {symbols_option('bytes')}"
    return HuffzipError(f"{cause} ({way_out})")


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark at the start declares, if there is one."""
    return next((name for mark, name in _MARKS if start.startswith(mark)), None)


def require_encoding(name: str) -> None:
    try:
        "".encode(name)  # unlike a look-up, this refuses codecs such as hex, which are not for text
    except (LookupError, ValueError):
        raise UsageError(f"unknown encoding {name!r}") from None


class TextDecoder:
    """Decodes by `encoding`, else by the mark at the `start`, else as UTF-8. A mark is dropped."""

    def __init__(self, encoding: str | None, start: bytes) -> None:
        declared = encoding or marked_encoding(start)
        self.encoding = declared or "utf-8"
        self._assumed = declared is None
        self._decoder = codecs.getincrementaldecoder(self.encoding)()
        self._offset = 0

    def decode(self, data: bytes, last: bool) -> str:
        """The text that `data` completes."""
        start, self._offset = self._offset, self._offset + len(data)
        try:
            text = self._decoder.decode(data, last)
        except UnicodeDecodeError as error:
            # The error's bytes may begin in an earlier piece, but they end where this one does.
            offset = self._offset - len(error.object) + error.start
            raise _not_text(f"not {self.encoding} text at byte {offset:,}") from None
        except UnicodeError as error:
            raise _not_text(f"not {self.encoding} text: {error}") from None
        # Unmarked UTF-16 is often valid UTF-8, and would be misread in silence.
        if self._assumed and b"\0" in data:
            offset = start + data.index(0)
            raise _not_text(f"a NUL at byte {offset:,} suggests UTF-16 or binary")
        return text if start else text.removeprefix("\ufeff")
