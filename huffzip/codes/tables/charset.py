"""A table's file, as text."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

from huffzip.errors import UsageError
from huffzip.text.encodings import marked_encoding, require_encoding
from huffzip.text.wording import option

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MOST_BYTES = 8_000_000


@contextmanager
def opened(path: str | os.PathLike[str], encoding: str | None) -> Iterator[tuple[str, list[str]]]:
    """A file's text, and the notes so far. A refusal of it will name the file."""
    name, notes = os.fsdecode(path), list[str]()
    try:
        yield load_text(name, encoding, notes), notes
    except UsageError as error:
        raise UsageError(f"{name}: {error}") from None


def load_text(file: str | int, encoding: str | None, notes: list[str]) -> str:
    """The text in a file, given by path or descriptor."""
    with open(file, "rb", closefd=isinstance(file, str)) as stream:
        data = stream.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise UsageError(f"a table is limited to {_MOST_BYTES // 10**6} MB")
    return decode_text(data, encoding, notes)


def decode_text(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Decode by `encoding`, else by what the bytes show. A guess is added to `notes`."""
    if data.startswith(_WORKBOOKS):
        raise UsageError("this is a workbook or an archive, not text: save the sheet as CSV")
    encoding = encoding or marked_encoding(data) or _unicode_form(data)
    way_out = f"give {option('encoding=', '--encoding')}"
    if not encoding:
        encoding = "Windows-1252"
        notes.append(
            "the table is not Unicode, and was read as Windows-1252: "
            f"if its symbols look wrong, {way_out}"
        )
    require_encoding(encoding)
    try:
        return data.decode(encoding).removeprefix("\ufeff").removesuffix("\x1a")
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise UsageError(f"line {line} is not {encoding}: correct it, or {way_out}") from None


def _unicode_form(data: bytes) -> str | None:
    """The form of Unicode that unmarked bytes are in, if any."""
    if b"\0" not in data:
        forms = ["UTF-8"]
    else:
        forms = ["UTF-32-LE", "UTF-32-BE", "UTF-16-LE", "UTF-16-BE", "UTF-8"]
    for form in forms:
        try:
            text = data.decode(form)
        except UnicodeError:
            continue
        # Almost anything decodes as UTF-16, but only the right form shows a delimited digit.
        if len(forms) == 1 or re.search(r'[,;\t|=: "][.,]?[0-9]', text):
            return form
    if len(forms) > 1:
        raise UsageError("this is not a text table (for a report on any file, use huffzip stats)")
    # Text in a code page is seldom valid UTF-8 by chance, so this much of it means damaged UTF-8.
    foreign = re.findall(r"[^\0-\x7f]", data.decode("UTF-8", "replace"))
    return "UTF-8" if 2 * foreign.count("\ufffd") <= len(foreign) else None
