"""The words of messages. Every run loads this file, so it imports nothing."""

_for_command = False


def speak_for_command() -> None:
    """From now on, messages name the command's flags rather than Python's keywords."""
    global _for_command
    _for_command = True


def option(keyword: str, flag: str) -> str:
    """A way out of an error, as whoever reads the message would type it."""
    return flag if _for_command else keyword


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def printable(text: str) -> str:
    """Spell out whatever a terminal would obey or hide, so that a name stays one line of text."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else _escape(c) for c in text)


def _escape(character: str) -> str:
    if "\udc80" <= character <= "\udcff":  # how Python carries a file name's undecodable byte
        return f"\\x{ord(character) - 0xDC00:02x}"
    return character.encode("unicode_escape").decode("ascii")


def human_size(size: float) -> str:
    """A count of bytes in decimal units, such as `152.1 kB`."""
    if size < 1000:
        return f"{size:.0f} B"
    for unit in ("kB", "MB", "GB", "TB"):
        size /= 1000
        if size < 999.95 or unit == "TB":
            break
    return f"{size:.1f} {unit}"
