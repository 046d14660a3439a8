"""A source with memory: each symbol is a state, which gives the next symbol's probabilities.

In the long run the source spends a share π(s) of its time in the state s. This stationary
distribution solves π P = π, and is unique just when one set of states is never left. The entropy
rate is Σ π(s) H(s), where H(s) is the entropy of the symbol that follows s. A code for each state
comes within a digit of it. A single code cannot beat the entropy of π.
"""

from __future__ import annotations

import math
import os
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from types import MappingProxyType
from typing import Any, Generic

from huffzip.codes.code import Code, S
from huffzip.codes.digits import quoted
from huffzip.codes.source import Source
from huffzip.codes.weights import Weight, exact, sums_to
from huffzip.errors import UsageError
from huffzip.text import figures

_MOST_STATES = 100
_MOST_DIGITS = 2000  # in all the rows' denominators together, and so in the exact solution


class MarkovSource(Generic[S]):
    """A first-order Markov source, whose symbols are its states.

    `transitions` maps each state to the next states' weights, as for `Source`. It may also be a
    square matrix, whose states are 0, 1, 2, ... Each row sums to 1 or to 100, or else all are
    counts. If only the columns have that sum, they are read as the rows, and `notes` says so.
    Raises UsageError unless there is exactly one stationary distribution.
    """

    def __init__(
        self, transitions: Mapping[S, Mapping[S, Weight]] | Iterable[Iterable[Weight]]
    ) -> None:
        rows, notes = _square(transitions), list[str]()
        self._transitions: dict[S, Source[S]] = _sources(rows, notes)
        self.notes = tuple(notes)  # what had to be assumed
        self._stationary = dict.fromkeys(self._transitions, Fraction(0)) | _solve(
            {
                state: self._transitions[state].probabilities
                for state in _closed_set(self._transitions)
            }
        )

    @staticmethod
    def from_table(
        path: str | os.PathLike[str], *, encoding: str | None = None
    ) -> MarkovSource[str]:
        """Read the transition matrix at `path`, as `huffzip code markov --from` does."""
        from huffzip.codes.tables.charset import opened
        from huffzip.codes.tables.matrix import read_matrix

        with opened(path, encoding) as (text, notes):
            source = MarkovSource[str](read_matrix(text, notes))
        source.notes = (*notes, *source.notes)
        return source

    @property
    def transitions(self) -> Mapping[S, Source[S]]:
        """A read-only mapping of each state to the `Source` of the symbol that follows it."""
        return MappingProxyType(self._transitions)

    @property
    def stationary(self) -> dict[S, Fraction]:
        """Each state's probability in the long run. `Source(stationary)` gives a single code."""
        return dict(self._stationary)

    @property
    def entropy_rate(self) -> float:
        """The entropy of a symbol given the one before it, in bits."""
        return math.fsum(p * self._transitions[s].entropy for s, p in self._stationary.items())

    def codes(self, scheme: str = "huffman", radix: int = 2) -> dict[S, Code[S]]:
        """Build, for each state, the code that `scheme` gives for the symbol that follows it."""
        return {state: row.code(scheme, radix) for state, row in self._transitions.items()}

    def average_length(self, codes: Mapping[S, Code[S]] | Code[S]) -> Fraction:
        """Return the digits per symbol, with a code for each state or with a single code."""
        if isinstance(codes, Code):
            return Source(self._stationary).measure(codes).average_length
        average = Fraction(0)
        for state, p in self._stationary.items():
            if state not in codes:
                raise UsageError(f"the state {quoted(state)} has no code")
            average += p * self._transitions[state].measure(codes[state]).average_length
        return average


Rows = dict[Any, dict[Any, Fraction | int]]


def _square(given: Any) -> Rows:
    """Every state's weight after every state."""
    if not isinstance(given, Mapping):
        given = {state: dict(enumerate(row)) for state, row in enumerate(given)}
        if ragged := [state for state, row in given.items() if len(row) != len(given)]:
            raise UsageError(
                f"the matrix has {len(given)} rows, and row {ragged[0]} is not as long"
            )
    if not 0 < len(given) <= _MOST_STATES:
        raise UsageError(f"a Markov source has from 1 to {_MOST_STATES} states, not {len(given):,}")
    rows: Rows = {state: dict.fromkeys(given, 0) for state in given}
    for state, row in given.items():
        for after, weight in row.items():
            try:
                if after not in rows:
                    raise UsageError("that state has no row")
                rows[state][after] = exact(weight)
            except UsageError as error:
                raise UsageError(f"from {quoted(state)} to {quoted(after)}: {error}") from None
    return rows


def _sources(rows: Rows, notes: list[str]) -> dict[Any, Source[Any]]:
    def misses(lines: Rows, whole: int) -> list[Any]:
        return [state for state, line in lines.items() if not sums_to(whole, line.values())]

    columns = {after: {state: rows[state][after] for state in rows} for after in rows}
    counted = all(weight.denominator == 1 for row in rows.values() for weight in row.values())
    fitting = (way for way in (rows, columns) for whole in (1, 100) if not misses(way, whole))
    if not (chosen := next(fitting, rows if counted else None)):
        state = min(misses(rows, 1), misses(rows, 100), key=len)[0]
        total = figures.total(Fraction(sum(rows[state].values())))
        raise UsageError(f"the probabilities after {quoted(state)} sum to {total}, and not to 1")
    if chosen is columns:
        notes.append("the columns sum to 1 and the rows do not, so each column was read as a row")
    if dead := [state for state, row in chosen.items() if not any(row.values())]:
        raise UsageError(f"nothing follows the state {quoted(dead[0])}")
    sources = {state: Source(row) for state, row in chosen.items()}
    if any(source.total != 1 for source in sources.values()):
        notes.append("each row was divided by its sum")
    return sources


def _closed_set(transitions: Mapping[S, Source[S]]) -> Collection[S]:
    """The states that can be reached from every state, which the source ends up among."""
    reach = {state: {state, *row.weights} for state, row in transitions.items()}
    for via in reach:  # Warshall's algorithm
        for reached in reach.values():
            if via in reached:
                reached |= reach[via]
    if common := set.intersection(*reach.values()):
        return common
    one = min(reach, key=lambda state: len(reach[state]))
    other = next(
        state
        for state in reach
        if one not in reach[state] and all(state in reach[s] for s in reach[state])
    )
    raise UsageError(
        f"there is no single stationary distribution: the states {quoted(one)} and {quoted(other)} "
        "never lead to each other, so the long run depends on the start"
    )


def _solve(rows: Mapping[S, Mapping[S, Fraction]]) -> dict[S, Fraction]:
    """π, from the equations "as much leaves each state as enters it", by Bareiss's elimination.

    The unknowns are π(s) over row s's denominator, so that all the arithmetic is on integers.
    Every state leads to every other, and so no pivot is 0.
    """
    scales = {s: math.lcm(*(p.denominator for p in row.values())) for s, row in rows.items()}
    if sum(map(math.log10, scales.values())) > _MOST_DIGITS:
        raise UsageError("exact arithmetic on this matrix needs too many digits: round it")
    equations = [[int(((s == to) - rows[s].get(to, 0)) * scales[s]) for s in rows] for to in rows]
    pivots, divisor = [], 1
    while len(equations) > 1:
        (pivot, *top), *rest = equations
        equations = [
            [(pivot * a - first * b) // divisor for a, b in zip(row, top, strict=True)]
            for first, *row in rest
        ]
        pivots.append((divisor := pivot, top))
    solution = [divisor]
    for pivot, top in reversed(pivots):
        solution.insert(0, -sum(a * b for a, b in zip(top, solution, strict=True)) // pivot)
    return Source({s: x * scales[s] for s, x in zip(rows, solution, strict=True)}).probabilities
