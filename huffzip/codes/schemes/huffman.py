"""Huffman's code: merge the lightest nodes until one is left.

Some optimal code has the two lightest symbols as siblings at its greatest depth, so merging them
leaves a smaller problem of the same kind. By induction, no prefix code is shorter on average.

In radix r a merge takes r nodes, and so removes r - 1. The tree is full only if n - 1 is a multiple
of r - 1; otherwise weightless symbols make up the number. They would all fall in the first merge,
which here simply takes fewer nodes.

Books differ on ties, which change the codewords and never the average. Taking a symbol before a
merged node, and an older node before a newer, gives the optimal code of least variance; the native
engine builds those lengths in C. Taking the newest node first gives the greatest variance.

The lightest node of a merge gets the digit 0, and of equal symbols the first is taken first. On
paper both go the other way, since the list is by falling weight and is merged from the bottom.
"""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush

from huffzip.codes.schemes.construction import Construction

SUMMARY = "Merge the lightest nodes. No prefix code is shorter."


def construct(
    weights: Sequence[int], radix: int, newest_first: bool = False, textbook: bool = False
) -> Construction:
    count = len(weights)
    # A node's weight, its rank among its equals, and its number.
    heap = [(weight, count - at if textbook else at, at) for at, weight in enumerate(weights)]
    heapify(heap)
    merges: list[list[int]] = []
    take = 2 + (count - 2) % (radix - 1)
    while len(heap) > 1:
        children, total, node = [], 0, count + len(merges)
        for _ in range(take):
            weight, _, child = heappop(heap)
            children.append(child)
            total += weight
        heappush(heap, (total, -node if newest_first else node + 1, node))
        merges.append(children[::-1] if textbook else children)
        take = radix

    values, lengths = [0] * (count + len(merges)), [0] * (count + len(merges))
    for parent in reversed(range(count, len(values))):
        for digit, child in enumerate(merges[parent - count]):
            values[child] = values[parent] * radix + digit
            lengths[child] = lengths[parent] + 1
    made = list(zip(values[count:], lengths[count:], strict=True))
    return Construction(values[:count], lengths[:count], merges=made)
