"""All that `code markov` finds out, as data for the report and the JSON."""

from dataclasses import dataclass
from fractions import Fraction

from huffzip.codes import Code, MarkovSource, Source
from huffzip.codes.digits import quoted
from huffzip.codes.schemes import ALL_SCHEMES, scheme_names


@dataclass(frozen=True)
class MarkovCodes:
    """One scheme's codes, and the digits that they take for a symbol."""

    by_state: dict[str, Code[str]]
    by_state_length: Fraction
    single: Code[str]
    single_length: Fraction


@dataclass(frozen=True)
class MarkovComparison:
    source: MarkovSource[str]
    memoryless: Source[str]  # with the stationary distribution
    radix: int
    schemes: dict[str, MarkovCodes]
    notes: list[str]


def compare_markov_codes(
    source: MarkovSource[str], notes: list[str], schemes: list[str], radix: int
) -> MarkovComparison:
    memoryless, found = Source(source.stationary), {}
    for name in scheme_names(schemes or ["huffman"], ALL_SCHEMES):
        codes, single = source.codes(name, radix), memoryless.code(name, radix)
        found[name] = MarkovCodes(
            codes, source.average_length(codes), single, source.average_length(single)
        )
    notes, shares = [*notes, *source.notes], memoryless.weights
    if certain := [state for state in shares if len(source.transitions[state].weights) == 1]:
        notes.append(
            f"the symbol after {', '.join(map(quoted, certain[:5]))} is certain, yet has a digit: "
            f"leaving that out saves {float(sum(map(shares.__getitem__, certain))):.4f} a symbol"
        )
    return MarkovComparison(source, memoryless, radix, found, notes)
