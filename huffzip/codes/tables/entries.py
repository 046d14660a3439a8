"""Symbols and weights as people write them, checked and made exact."""

import re
from fractions import Fraction
from typing import NamedTuple

from huffzip.codes.digits import quoted
from huffzip.codes.weights import NUMBER, exact
from huffzip.errors import UsageError

_FULL_WIDTH = str.maketrans("．，％／", ".,%/")
_SPACED = re.compile(r"(?<![\d.,])\d{1,3}(?:[ '’\xa0\u2009\u202f]\d{3})+(?!\d)")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}\s*%?")  # 1,234: a thousand, or little over one
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d*)?\s*%?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?\s*%?"),
}


class Entry(NamedTuple):
    place: str  # such as "line 3"
    symbol: str
    weight: str


def is_number(text: str) -> bool:
    return text.isdecimal() or any(NUMBER.fullmatch(_plain(text, mark)) for mark in ".,")


def weigh(
    entries: list[Entry], *, counts: bool = False, doubt_points: bool = False
) -> dict[str, Fraction | int]:
    """Each symbol's weight.

    1,234 is read as the other weights imply, or as a thousand if they are known to be `counts`.
    With `doubt_points`, so is 1.234.
    """
    marks = {_decimal_mark(entry.weight) for entry in entries} - {None}
    # If every weight is written like 1,234, both readings give the same probabilities.
    alike = all(_EITHER.fullmatch(entry.weight) for entry in entries)
    alike = alike and len({"," in entry.weight for entry in entries}) == 1
    weights: dict[str, Fraction | int] = {}
    places: dict[str, str] = {}
    for place, symbol, text in entries:
        if not symbol:
            raise UsageError(f"{place}: the symbol is missing")
        if not text:
            raise UsageError(f"{place}: {quoted(symbol)} has no weight")
        if symbol in places:
            raise UsageError(f"{place}: {quoted(symbol)} is repeated from {places[symbol]}")
        mark = _decimal_mark(text)
        if _EITHER.fullmatch(text):
            if len(marks) == 1:
                (mark,) = marks
            elif counts:
                mark = "." if "," in text else ","
            elif not alike and ("," in text or doubt_points):
                whole, decimal = re.sub("[.,]", "", text), re.sub("[.,](...)", r".\g<1>0", text)
                raise UsageError(f"{place}: {text} is ambiguous: write {whole} or {decimal}")
        try:
            weights[symbol] = exact(_plain(text, mark or ".") if is_number(text) else text)
        except UsageError as error:
            raise UsageError(f"{place}: {error}") from None
        places[symbol] = place
    return weights


def _decimal_mark(text: str) -> str | None:
    """The decimal mark that this number implies, if it implies one."""
    if "." in text or "," in text:
        fitting = [mark for mark in ".," if NUMBER.fullmatch(_plain(text, mark))]
        if len(fitting) == 1:
            return fitting[0]
    return None


def _plain(text: str, mark: str) -> str:
    """Without grouping, and with a point for `mark`; empty if the text cannot be read that way."""
    if text.isdecimal():
        return text
    text = _SPACED.sub(lambda match: re.sub(r"\D", "", match[0]), text.translate(_FULL_WIDTH))
    group = "," if mark == "." else "."
    if group in text and not _GROUPED[mark].fullmatch(text):
        return ""
    return text.replace(group, "").replace(mark, ".")
