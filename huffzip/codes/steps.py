"""A construction's steps, read back from its own codewords, so that the two cannot disagree."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Generic

from huffzip.codes.code import S
from huffzip.codes.digits import spell, swap
from huffzip.codes.schemes import Method
from huffzip.codes.schemes.construction import Construction
from huffzip.codes.tree import grow_tree


@dataclass(frozen=True)
class Fork(Generic[S]):
    """One merge of Huffman's algorithm, or one cut of Fano's: a node of the code tree.

    `groups[d]` has the symbols whose codewords begin with `prefix` and then the digit d, and
    `weights[d]` is their total weight. `tie` says that another node, or a cut one symbol further
    on, would have done as well.
    """

    prefix: str
    groups: tuple[tuple[S, ...], ...]
    weights: tuple[Fraction | int, ...]
    tie: bool = False


@dataclass(frozen=True)
class Interval(Generic[S]):
    """A symbol's part of [0, 1) in Shannon's code, or in the Shannon–Fano–Elias code.

    The part begins at `start` and is `probability` wide. `codeword` is the first digits after the
    point: of `start` in Shannon's code, and of `midpoint` in the other.
    """

    symbol: S
    start: Fraction
    probability: Fraction
    codeword: str

    @property
    def midpoint(self) -> Fraction:
        """The middle of the part."""
        return self.start + self.probability / 2


def retrace(
    built: Construction, radix: int, weights: Mapping[S, Fraction | int], method: Method
) -> list[Fork[S] | Interval[S]]:
    if method == "number" or len(weights) == 1:
        return []
    words = (spell(*each, radix) for each in zip(built.values, built.lengths, strict=True))
    symbols = dict(zip(words, weights, strict=True))
    steps: list[Fork[S] | Interval[S]] = []
    if method in ("accumulate", "midpoint"):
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
    if built.merges:
        made = {spell(*node, radix): at for at, node in enumerate(built.merges[:-1])}
        forks.sort(key=lambda node: made.get(node.prefix, len(made)))  # the root is last
    waiting = Counter(weights.values())  # to be merged
    for node in forks:
        groups = tuple(below[child.prefix] for child in node.children)
        shares = tuple(child.weight for child in node.children)
        if method == "merge":
            waiting.subtract(shares)
            tie = waiting[max(shares)] > 0
            waiting[node.weight] += 1
        else:
            heaviest = [max(weights[symbol] for symbol in group) for group in groups]
            tie = any(shares[at] - shares[at - 1] == heaviest[at] for at in range(1, len(groups)))
        steps.append(Fork(node.prefix, groups, shares, tie))
    return steps


def swapped(step: Fork[S] | Interval[S], radix: int) -> Fork[S] | Interval[S]:
    """The step with its digits swapped. Padding then comes first, as empty groups."""
    if isinstance(step, Interval):
        return replace(step, codeword=swap(step.codeword, radix))
    padding = radix - len(step.groups)
    groups, weights = step.groups + ((),) * padding, step.weights + (0,) * padding
    return Fork(swap(step.prefix, radix), groups[::-1], weights[::-1], step.tie)
