"""The table of schemes. A new scheme is one file in this package, and one line here."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from huffzip.codes.schemes import elias, fano, fixed, huffman, shannon, shannon_fano
from huffzip.codes.schemes.construction import Construction
from huffzip.errors import UsageError

# How a textbook shows the work: merges from the leaves up, cuts from the root down, digits of the
# start or of the middle of each symbol's interval, or plain numbering.
Method = Literal["merge", "cut", "accumulate", "midpoint", "number"]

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
        Scheme("shannon-fano", 1, shannon_fano.construct, "cut", False, shannon_fano.SUMMARY),
        Scheme("fano", 2, fano.construct, "cut", True, fano.SUMMARY),
        Scheme("shannon", 3, shannon.construct, "accumulate", False, shannon.SUMMARY),
        Scheme("fixed", 4, fixed.construct, "number", False, fixed.SUMMARY),
    )
}
# A code to study, which has no number since no file may use it.
_ELIAS = Scheme("shannon-fano-elias", -1, elias.construct, "midpoint", False, elias.SUMMARY)
ALL_SCHEMES = SCHEMES | {_ELIAS.name: _ELIAS}


def find_scheme(name: str, among: Mapping[str, Scheme] = SCHEMES) -> Scheme:
    """In any case, and with an underscore, a space or a dash for the hyphen."""
    plain = name if name in among else str(name).strip().lower().translate(_HYPHENS)
    if plain in among:
        return among[plain]
    if plain in ALL_SCHEMES:
        raise UsageError(f"{plain} is a code to study, with huffzip code build: no file can use it")
    raise UsageError(f"unknown scheme {name!r} (choose from {', '.join(among)})")


def scheme_names(typed: Iterable[str], among: Mapping[str, Scheme] = SCHEMES) -> tuple[str, ...]:
    """The schemes' own names, each once. An item may list several, with commas between them."""
    names = (name for each in typed for name in each.split(","))
    return tuple(dict.fromkeys(find_scheme(name, among).name for name in names))
