"""Symbols, written so that they can be seen."""

from unicodedata import category

from huffzip.text.wording import printable


def escaped(text: str, encoding: str = "utf-8") -> str:
    """Users' text, with escapes for what a terminal would obey, hide or fail to encode."""
    return printable(text).encode(encoding, "backslashreplace").decode(encoding)


def label(symbol: str | int, encoding: str = "utf-8") -> str:
    r"""A visible name for a string or a byte, such as `e`, `␣`, `\n` or `\xff`.

    Different strings get different names.
    """
    if isinstance(symbol, int):
        return f"\\x{symbol:02x}" if symbol > 0x7F else label(chr(symbol), encoding)
    if symbol == "\\":
        return symbol
    name = escaped(symbol.replace("\\", "\\\\"), encoding).replace("␣", "\\u2423")
    if name and category(name[0]).startswith("M"):  # an accent, with no letter to sit on
        name = ascii(name[0])[1:-1] + name[1:]
    if not name or (len(name) > 1 and name[0] == name[-1] == "'"):
        return f"'{name}'"
    if name != name.strip(" "):
        return name.replace(" ", "␣") if encoding.startswith("utf") else f"'{name}'"
    return name
