"""The Shannon–Fano code: sort by falling weight, and cut where the two sides are closest.

A digit carries a whole bit only when 0 and 1 are equally likely, so each cut comes as near to that
as the order allows; the earlier cut wins a tie. The first side gets the digit 0, and each side is
cut again. The best cut now may force poor ones later, so the code can be longer than Huffman's.

With running sums of the weights, each cut is one binary search for the halfway point.

In radix r, each step makes r groups that are as nearly equal as can be: the squares of their
weights have the least sum. For two groups, that is the rule above.
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from itertools import accumulate, pairwise

from huffzip.codes.schemes.construction import Construction

SUMMARY = 'Sort, and cut into halves by weight: most books\' "Fano code".'


def construct(weights: Sequence[int], radix: int) -> Construction:
    count = len(weights)
    order = sorted(range(count), key=weights.__getitem__, reverse=True)
    # Doubled, so that the halfway point between any two is a whole number.
    sums = [0, *accumulate([2 * weights[symbol] for symbol in order])]
    values, lengths = [0] * count, [0] * count
    pending = [(0, count, 0, 0)]
    while pending:
        start, end, value, length = pending.pop()
        while end - start > 1 and radix == 2:  # the compressor's case, kept quick
            halfway = (sums[start] + sums[end]) // 2
            cut = bisect_left(sums, halfway, start + 1, end - 1)
            if halfway - sums[cut - 1] <= sums[cut] - halfway:
                cut -= 1
            value *= 2
            length += 1
            pending.append((cut, end, value + 1, length))
            end = cut
        if end - start == 1:
            values[order[start]], lengths[order[start]] = value, length
            continue
        for digit, group in enumerate(pairwise(_even_cuts(sums, start, end, radix))):
            pending.append((*group, value * radix + digit, length + 1))
    return Construction(values, lengths)


def _even_cuts(sums: list[int], first: int, end: int, radix: int) -> tuple[int, ...]:
    """The places that bound the most even groups, from `first` to `end`."""

    @cache
    def best(start: int, groups: int) -> tuple[int, tuple[int, ...]]:
        """The least sum of squares for so many groups from `start` on, and their bounds."""
        whole = sums[end] - sums[start]
        if groups == 1:
            return whole**2, (start, end)
        last = end - groups + 1
        fair = bisect_left(sums, sums[start] + whole // groups, start + 1, last)
        found: list[tuple[int, tuple[int, ...]]] = []
        for outwards in range(fair, last + 1), range(fair - 1, start, -1):
            for cut in outwards:
                head = sums[cut] - sums[start]
                if found and head**2 + (whole - head) ** 2 // (groups - 1) > min(found)[0]:
                    break  # even if the other groups were equal, and it only gets worse
                squares, bounds = best(cut, groups - 1)
                found.append((head**2 + squares, (start, *bounds)))
        return min(found)

    return best(first, min(radix, end - first))[1]
