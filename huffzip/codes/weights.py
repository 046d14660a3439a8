"""Weights, as exact numbers."""

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real

from huffzip.codes.digits import quoted
from huffzip.errors import UsageError

Weight = int | float | Fraction | Decimal | str

# Exact arithmetic on 1e999999999 would take gigabytes. Every float is within these.
_MOST_CHARACTERS = 400
_MOST_EXPONENT = 400

_DECIMAL = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
NUMBER = re.compile(rf"([-+−]?)\s*({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?\s*(%?)")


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


def _parse(text: str) -> int | Fraction:
    if len(text) > _MOST_CHARACTERS:
        raise UsageError(f"{quoted(text)} is longer than {_MOST_CHARACTERS} characters")
    if text.isdecimal():
        return int(text)
    if not (match := NUMBER.fullmatch(text)):
        raise UsageError(f"{quoted(text)} is not a number such as 15, 0.25, 1/3 or 12%")
    if any(abs(int(power)) > _MOST_EXPONENT for power in re.findall(r"[eE]([-+]?\d+)", text)):
        raise UsageError(f"{quoted(text)} has an exponent past the limit of {_MOST_EXPONENT}")
    sign, numerator, denominator, percent = match.groups()
    divisor = Fraction(denominator or 1) * (100 if percent else 1)
    if not divisor:
        raise UsageError(f"{quoted(text)} divides by zero")
    return Fraction(numerator) / (divisor if sign in "+" else -divisor)
