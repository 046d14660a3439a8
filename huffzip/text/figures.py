"""How the reports write their numbers, which may be exact and of any size."""

from collections.abc import Callable, Collection
from decimal import Context, Decimal
from fractions import Fraction
from math import lcm, log2

from huffzip.text.wording import human_size

_LONGEST_TYPED = 20  # characters


class Written(Fraction):
    """A number that remembers how it was typed, so that a report can show 2/6 or 12% as such."""

    text = ""

    def __repr__(self) -> str:
        return repr(Fraction(self))


def decimal(value: Fraction | int, digits: int = 6) -> str:
    """Rounded to `digits` significant digits, even beyond the range of a float."""
    context = Context(prec=digits)
    rounded = context.divide(value.numerator, value.denominator).normalize(context)
    return format(rounded, "f" if -6 <= rounded.adjusted() < digits else "e")


def ratio(value: Fraction | int) -> str:
    """Exactly, such as `5/4`. It goes by Decimal since `str` refuses very long integers."""
    numerator, denominator = Decimal(value.numerator), Decimal(value.denominator)
    return f"{numerator}" if denominator == 1 else f"{numerator}/{denominator}"


def plainly(value: Fraction | int) -> str:
    """As it was typed, with no commas."""
    return getattr(value, "text", "") or ratio(value)


def exactly(value: Fraction, about: str) -> str:
    """Such as `9/5 = 1.8`, or `2/9 ≈ 0.22222` where `about` is that sign."""
    rounded = decimal(value, 5)
    if not 1 < value.denominator < 100_000:
        return rounded
    return f"{ratio(value)} {'=' if Fraction(rounded) == value else about} {rounded}"


def both_ways(key: str, value: Fraction) -> dict[str, object]:
    """For JSON: as a number, and exactly."""
    return {key: float(value), f"{key}_exact": ratio(value)}


def entropy(bits: float, radix: int) -> str:
    text = f"{bits:{'.2e' if 0 < bits < 1e-4 else '.4f'}} bits"
    return text if radix == 2 else f"{text} = {bits / log2(radix):.4f} base-{radix} digits"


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
    """A way to write these weights and their sums: exactly, wherever that is short. Decimals are
    lined up. Where there are fractions, powers or percentages, each weight is as it was typed."""
    signs = set("".join(getattr(weight, "text", "") for weight in weights)) & set("/^%")
    denominator = lcm(*{weight.denominator for weight in weights})
    places = next((n for n in range(7) if 10**n % denominator == 0), None)
    short = max(weights) < 10**15

    def write(weight: Fraction | int) -> str:
        if signs and 0 < len(text := getattr(weight, "text", "")) <= _LONGEST_TYPED:
            return text
        if signs == {"%"}:
            return f"{decimal(100 * weight)}%"
        if short and denominator == 1:
            return f"{int(weight):,}"
        if short and places and not signs:
            return f"{Decimal(int(weight * 10**places)).scaleb(-places):f}"
        return ratio(weight) if short and denominator < 10_000 else decimal(weight, 4)

    return write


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
