"""What every scheme returns."""

from collections.abc import Sequence
from typing import NamedTuple


class Construction(NamedTuple):
    """A scheme's own codewords, in the order of the weights that it was given.

    Codeword i is the number `values[i]`, written with `lengths[i]` digits.
    """

    values: list[int]
    lengths: list[int]
    approximate: bool = False  # the scheme's rule was too costly to follow exactly
    merges: Sequence[tuple[int, int]] = ()  # each merged node's value and length, as they were made
