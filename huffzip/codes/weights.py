"""Weights, as exact numbers."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import log10
from numbers import Integral, Real
from unicodedata import normalize

from huffzip.codes.digits import quoted
from huffzip.errors import UsageError
from huffzip.text.figures import Written

Weight = int | float | Fraction | Decimal | str

# Exact arithmetic on 1e999999999 would take gigabytes. Every float is within these.
_MOST_CHARACTERS = 400
_MOST_EXPONENT = 400
_ROUNDING = Fraction(1, 50)  # by how much 0.33 0.33 0.33 and the like may miss 1

_DECIMAL = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_POWER = rf"{_DECIMAL}(?:\^[-+]?\d+)?"
_NUMBER = re.compile(rf"([-+]?)\s*(?:({_DECIMAL})\*)?({_POWER})(?:\s*/\s*({_POWER}))?\s*(%?)")
_SIGNS = str.maketrans("−⁄×·⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-/**-0123456789")
# Other ways to write the same, as in print, in TeX and in Python.
_SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in {
        r"^\$(.+)\$$": r"\1",
        r"\\%": "%",
        r"\*\*": "^",
        r"\s*\*\s*": "*",
        r"\^[({]([-+]?\d+)[)}]": r"^\1",
        r"\\[dt]?frac\s*(?:\{([^{}]+)\}|(\d))\s*(?:\{([^{}]+)\}|(\d))": r"\1\2/\3\4",
        r"^\(([\d.]+)/([\d.]+)\)(\^[-+]?\d+)$": r"\1\3/\2\3",
        r"\(([\d.]+(?:\^[-+]?\d+)?)\)(?=[/^])|(?<=/)\(([\d.]+(?:\^[-+]?\d+)?)\)$": r"\1\2",
    }.items()
]


def exact(weight: Weight) -> int | Fraction:
    """A weight's value. A float counts as the decimal that it prints as, so 0.1 + 0.2 ties 0.3."""
    if isinstance(weight, int | Fraction):
        value = weight
    elif isinstance(weight, Integral):
        value = int(weight)
    elif isinstance(weight, str | Decimal | Real):
        value = _parse(str(weight).strip())
    else:
        raise UsageError(f"{quoted(weight)} is not a number")
    if value < 0:
        raise UsageError(f"the weight {weight} is negative")
    return value


def sums_to(whole: int, weights: Iterable[Fraction | int], slack: Fraction = _ROUNDING) -> bool:
    return abs(Fraction(sum(weights), whole) - 1) <= slack


def match_number(text: str) -> re.Match[str] | None:
    """Its sign, factor, numerator, denominator and per cent sign, if `text` is a number."""
    if match := _NUMBER.fullmatch(text):
        return match
    if re.fullmatch("[¼-¾⅐-⅞]", text):
        text = normalize("NFKC", text)
    text = re.sub(r"(?<=[\d)])(?=[⁻⁰¹²³⁴-⁹])", "^", text).translate(_SIGNS)
    for pattern, plain in _SPELLINGS if re.search(r"[$\\*({]", text) else ():
        text = pattern.sub(plain, text)
    return _NUMBER.fullmatch(text)


def _parse(text: str) -> int | Fraction:
    if len(text) > _MOST_CHARACTERS:
        raise UsageError(f"{quoted(text)} is longer than {_MOST_CHARACTERS} characters")
    if text.isdecimal():
        return int(text)
    if not (match := match_number(text)):
        raise UsageError(f"{quoted(text)} is not a number such as 15, 0.25, 1/3, 2^-3 or 12%")
    sign, factor, numerator, denominator, percent = match.groups()
    try:
        value = _power(factor) * _power(numerator) / _power(denominator) / (100 if percent else 1)
    except ZeroDivisionError:
        raise UsageError(f"{quoted(text)} divides by zero") from None
    written = Written(-value if sign == "-" else value)
    written.text = (text if text.isascii() and "\\" not in text else match[0]).rstrip(".")
    return written


def _power(text: str | None) -> Fraction:
    base, _, exponent = (text or "1").partition("^")
    tens, power = base.lower().partition("e")[2], int(exponent or 1)
    if abs(int(tens or 0)) <= _MOST_EXPONENT:
        value = Fraction(base)
        if not exponent or abs(power) <= _MOST_EXPONENT / log10(max(2, *value.as_integer_ratio())):
            return value**power
    raise UsageError(f"{quoted(text)} has an exponent past the limit of 10^±{_MOST_EXPONENT}")
