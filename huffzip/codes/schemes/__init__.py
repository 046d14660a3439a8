"""The table of schemes. A new scheme is one file in this package, and one line here."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

from huffzip.codes.schemes import fano, fixed, huffman, shannon, shannon_fano
from huffzip.codes.schemes.construction import Construction
from huffzip.errors import UsageError

# How a textbook shows the work: merges from the leaves up, cuts from the root down, digits of the
# cumulative probability, or plain numbering.
Method = Literal["merge", "cut", "accumulate", "number"]

_HYPHENS = str.maketrans("_ –", "---")


class Scheme(NamedTuple):
    """A way to choose codewords for positive whole weights."""

    name: str
    number: int  # its id in .hz files
    rule: Callable[[Sequence[int], int], Construction]  # needs two weights or more
    method: Method
    binary_only: bool = False
    summary: str = ""  # its line in the help

    def construct(self, weights: Sequence[int], radix: int = 2) -> Construction:
        """The scheme's own codewords, and whether they are approximate."""
        if self.binary_only and radix != 2:
            raise UsageError(f"{self.name} is binary only: it has no code of radix {radix}")
        if len(weights) < 2:
            return Construction([0] * len(weights), [1] * len(weights))
        return self.rule(weights, radix)

    def lengths(self, weights: Sequence[int]) -> list[int]:
        """The binary code's lengths, in the order of the weights."""
        return self.construct(weights).lengths


SCHEMES = {
    scheme.name: scheme
    for scheme in (
        Scheme("huffman", 0, huffman.construct, "merge", False, huffman.SUMMARY),
        Scheme("shannon-fano", 1, shannon_fano.construct, "cut", True, shannon_fano.SUMMARY),
        Scheme("fano", 2, fano.construct, "cut", True, fano.SUMMARY),
        Scheme("shannon", 3, shannon.construct, "accumulate", False, shannon.SUMMARY),
        Scheme("fixed", 4, fixed.construct, "number", False, fixed.SUMMARY),
    )
}


def find_scheme(name: str) -> Scheme:
    """In any case, and with an underscore, a space or a dash for the hyphen."""
    if scheme := SCHEMES.get(name) or SCHEMES.get(str(name).strip().lower().translate(_HYPHENS)):
        return scheme
    raise UsageError(f"unknown scheme {name!r} (choose from {', '.join(SCHEMES)})")


def scheme_names(typed: Iterable[str]) -> tuple[str, ...]:
    """The schemes' own names, each once. An item may list several, with commas between them."""
    return tuple(
        dict.fromkeys(find_scheme(name).name for each in typed for name in each.split(","))
    )
