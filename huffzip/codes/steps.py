"""A construction's steps, read back from its own codewords, so that the two cannot disagree."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic

from huffzip.codes.code import Code, S
from huffzip.codes.schemes import Method
from huffzip.codes.tree import grow_tree


@dataclass(frozen=True)
class Fork(Generic[S]):
    """A merge or a cut. The codewords of `groups[d]` begin with `prefix`, then the digit d."""

    prefix: str
    groups: tuple[tuple[S, ...], ...]
    weights: tuple[Fraction | int, ...]


@dataclass(frozen=True)
class Interval(Generic[S]):
    """A symbol's share of [0, 1) in Shannon's code. Its codeword is the first digits of `start`."""

    symbol: S
    start: Fraction
    probability: Fraction
    codeword: str


def retrace(
    code: Code[S], weights: Mapping[S, Fraction | int], method: Method
) -> list[Fork[S] | Interval[S]]:
    if method == "number" or len(weights) == 1:
        return []
    symbols = {word: symbol for symbol, word in code.codewords.items()}
    steps: list[Fork[S] | Interval[S]] = []
    if method == "accumulate":
        start, total = Fraction(0), sum(weights.values())
        for word, symbol in sorted(symbols.items()):
            probability = Fraction(weights[symbol], total)
            steps.append(Interval(symbol, start, probability, word))
            start += probability
        return steps

    nodes = list(grow_tree((word, weights[symbol]) for word, symbol in symbols.items()).walk())
    below: dict[str, tuple[S, ...]] = {word: (symbol,) for word, symbol in symbols.items()}
    forks = [node for node in nodes if node.children]
    for node in reversed(forks):
        below[node.prefix] = sum((below[child.prefix] for child in node.children), ())
    if method == "merge":
        # Nodes are merged lightest first, and get their digits in that order. So the merges were
        # made from the deepest level up, and along each level.
        forks.sort(key=lambda node: -len(node.prefix))
    for node in forks:
        groups = tuple(below[child.prefix] for child in node.children)
        steps.append(Fork(node.prefix, groups, tuple(child.weight for child in node.children)))
    return steps
