"""How the reports write their numbers, which may be exact and of any size."""

from collections.abc import Callable, Collection
from decimal import Context, Decimal
from fractions import Fraction
from math import lcm

from huffzip.text.wording import human_size


def decimal(value: Fraction | int, digits: int = 6) -> str:
    """Rounded to `digits` significant digits, even beyond the range of a float."""
    context = Context(prec=digits)
    rounded = context.divide(value.numerator, value.denominator).normalize(context)
    return format(rounded, "f" if -6 <= rounded.adjusted() < digits else "e")


def ratio(value: Fraction | int) -> str:
    """Exactly, such as `5/4`. It goes by Decimal since `str` refuses very long integers."""
    numerator, denominator = Decimal(value.numerator), Decimal(value.denominator)
    return f"{numerator}" if denominator == 1 else f"{numerator}/{denominator}"


def probability(value: Fraction) -> str:
    return f"{float(value):.4f}" if 10_000 * value >= 1 else decimal(value, 2)


def kraft(value: Fraction) -> str:
    return ratio(value) if value.denominator < 100_000 else total(value)


def total(value: Fraction) -> str:
    """A sum that ought to be 1, rounded, but never to 1 unless it is."""
    rounded = decimal(value, 5)
    if rounded == "1" and value != 1:
        return f"just {'under' if value < 1 else 'over'} 1"
    return rounded


def weight_writer(weights: Collection[Fraction | int]) -> Callable[[Fraction | int], str]:
    """One way to write these weights and their sums: exactly, wherever that is short."""
    denominator = lcm(*{weight.denominator for weight in weights})
    if max(weights) < 10**15:
        if denominator == 1:
            return lambda weight: f"{int(weight):,}"
        for places in range(1, 7):
            if 10**places % denominator == 0:
                return lambda weight: f"{Decimal(int(weight * 10**places)).scaleb(-places):f}"
        if denominator < 10_000:
            return lambda weight: f"{weight * denominator}/{denominator}"
    return lambda weight: decimal(weight, 4)


def amount(count: int, estimated: bool = False) -> str:
    """Exact to the last digit, or else a rounded size that is marked as an estimate."""
    return f"~{human_size(count)}" if estimated else f"{count:,}"


def share(part: float, whole: float, estimated: bool = False) -> str:
    if not whole:
        return "-"
    percent = 100 * part / whole
    if 0 < percent < 0.05:
        return "<0.1%"
    return f"{'~' * estimated}{percent:.1f}%"
