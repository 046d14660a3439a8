"""Symbols and weights as people write them, checked and made exact."""

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice, takewhile
from typing import NamedTuple

from huffzip.codes.digits import quoted
from huffzip.codes.weights import exact, match_number
from huffzip.errors import UsageError

_FULL_WIDTH = str.maketrans("．，％／", ".,%/")
_SPACED = re.compile(r"(?<![\d.,])\d{1,3}(?:[ '’\xa0\u2009\u202f]\d{3})+(?!\d)")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}\s*%?")  # 1,234: a thousand, or little over one
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d*)?\s*%?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?\s*%?"),
}
_MOST_ROWS = 200_000
_APPLIED = re.compile(
    r"(?i)(?:p|pr|prob|f|w|c|l)(?:_?\w)?[(\[{](?:\s*\w+\s*=(?!.*\|))?\s*(.+?)\s*[)\]}]"
)
WEIGHT_TITLE = re.compile(
    r"(?i)(weights?|counts?|occurrences?|freq\w*|probs?|probab\w+|percent\w*|share|pr|pmf"
    r"|[pwfn%](_?i|_\w)?)\.?\s*(\(.*\)|\[.*\]|%)?"
)


class Weights(dict[str, Fraction | int]):
    named = True  # or else the symbols were made up, for bare numbers


class Row(NamedTuple):
    place: str  # such as "line 3"
    cells: list[str]  # in an entry: a symbol and its weight, or a weight alone


def require_rows(rows: Iterable[Row]) -> list[Row]:
    if len(found := list(islice(rows, _MOST_ROWS + 1))) > _MOST_ROWS:
        raise UsageError(f"a table is limited to {_MOST_ROWS:,} rows")
    if not found:
        raise UsageError("the table is empty")
    return found


def is_number(text: str) -> bool:
    if text.isdecimal() or text.isalpha():
        return text.isdecimal()
    return any(match_number(_plain(text, mark)) for mark in ".,")


def numbers_in(cells: list[str]) -> list[int]:
    return [at for at, cell in enumerate(cells) if is_number(cell)]


def counts_up(cells: list[str]) -> bool:
    """Whether these are 0, 1, ... or 1, 2, ..., and so look like symbols."""
    return any(cells == [str(first + at) for at in range(len(cells))] for first in (0, 1))


def default_names(count: int) -> list[str]:
    return [chr(97 + at) if count <= 26 else f"s{at + 1}" for at in range(count)]


def unapplied(symbols: list[str]) -> list[str]:
    """x for P(x) or P(X=x), if every symbol is written so."""
    matches = list(takewhile(bool, map(_APPLIED.fullmatch, symbols)))
    return [match[1] for match in matches if match] if len(matches) == len(symbols) else symbols


def weigh(entries: list[Row], *, counts: bool = False, doubt_points: bool = False) -> Weights:
    """1,234 is read as the other weights imply, or as a thousand if they are known to be `counts`.
    With `doubt_points`, so is 1.234."""
    texts = [cells[-1].strip() for _, cells in entries]
    marks = {_decimal_mark(text) for text in texts if not text.isdecimal()} - {None}
    # If every weight is written like 1,234, both readings give the same probabilities.
    alike = all(map(_EITHER.fullmatch, texts)) and len({"," in text for text in texts}) == 1
    weights = Weights()
    weights.named = len(entries[0].cells) > 1
    names = unapplied([c[0] for _, c in entries]) if weights.named else default_names(len(entries))
    places: dict[str, str] = {}
    for (place, cells), symbol, text in zip(entries, names, texts, strict=True):
        if len(cells) != len(entries[0].cells):
            raise UsageError(f"{place}: write every weight as SYMBOL=WEIGHT, or none")
        if not symbol:
            raise UsageError(f"{place}: the symbol is missing")
        if not text:
            raise UsageError(f"{place}: {quoted(symbol)} has no weight")
        if symbol in places:
            raise UsageError(f"{place}: {quoted(symbol)} is repeated from {places[symbol]}")
        mark = None if text.isdecimal() else _decimal_mark(text)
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
    fitting = [mark for mark in ".," if match_number(_plain(text, mark))]
    return fitting[0] if len(fitting) == 1 else None


def _plain(text: str, mark: str) -> str:
    """Without grouping, and with a point for `mark`; empty if the text cannot be read that way."""
    text = _SPACED.sub(lambda match: re.sub(r"\D", "", match[0]), text.translate(_FULL_WIDTH))
    group = "," if mark == "." else "."
    if group in text and not _GROUPED[mark].fullmatch(text):
        return ""
    return text.replace(group, "").replace(mark, ".")
