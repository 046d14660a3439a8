"""The choice among the ways to read one input: the probability distribution wins."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice

from huffzip.codes.tables.entries import Weights
from huffzip.codes.weights import sums_to
from huffzip.errors import UsageError
from huffzip.text.figures import plainly
from huffzip.text.labels import label

Reading = Callable[[list[str]], Weights]  # it adds what it assumes to the notes that it is given

_ROUNDING = Fraction(1, 20)  # printed tables of letters miss 1 by a few per cent
_MOST_QUOTED = 6  # entries


def settle(
    likely: Sequence[Reading], unlikely: Sequence[Reading], notes: list[str], way_out: str
) -> Weights:
    """The reading that is a distribution, or else the only `likely` one that makes sense."""
    if len(likely) == 1 and not unlikely:
        return likely[0](notes)
    sound, others = _try(likely), _try(unlikely)
    for found, whole in (sound, 1), (others, 1), (sound, 100):
        if best := [each for each in found if _is_distribution(each[0], whole)]:
            break
    if not (best or sound):
        return likely[0](notes)  # for its error
    (weights, said), *rivals = best or sound
    if rival := next((each for each, _ in rivals if each != weights), None):
        raise UsageError(
            f"this reads two ways, as {shown(weights)} or as {shown(rival)}: {way_out}"
        )
    if best and (found is others or [each for each, _ in sound] != [weights] * len(likely)):
        said.append(f"of two readings, the one that sums to {whole} was taken: {shown(weights)}")
    notes += said
    return weights


def shown(weights: Weights) -> str:
    """Such as `a=1 and b=2`, for a message."""
    *most, last = (
        f"{label(symbol)}=" * weights.named + plainly(weight)
        for symbol, weight in islice(weights.items(), _MOST_QUOTED)
    )
    if len(weights) > _MOST_QUOTED:
        last = f"{len(weights) - len(most):,} more"
    return f"{', '.join(most)} and {last}" if most else last


def _is_distribution(weights: Weights, whole: int) -> bool:
    rounded = any(weight.denominator > 1 for weight in weights.values())
    return max(weights.values()) < whole and sums_to(whole, weights.values(), _ROUNDING * rounded)


def _try(readings: Sequence[Reading]) -> list[tuple[Weights, list[str]]]:
    found = []
    for read in readings:
        with suppress(UsageError):
            found.append((read(notes := list[str]()), notes))
    return found
