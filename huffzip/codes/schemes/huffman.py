"""Huffman's code: merge the lightest nodes until one is left.

Some optimal code has the two lightest symbols as siblings at its greatest depth, so merging them
leaves a smaller problem of the same kind. By induction, no prefix code is shorter on average.

In radix r a merge takes r nodes, and so removes r - 1. The tree is full only if n - 1 is a multiple
of r - 1; otherwise weightless symbols make up the number. They would all fall in the first merge,
which here simply takes fewer nodes.

Merged nodes are made in order of weight, so two queues, one of leaves and one of merged nodes,
stand in for a heap. On a tie the leaf goes first, which gives the optimal code of least variance.
The lightest node of a merge gets the digit 0. The native engine builds the same lengths in C.
"""

from collections.abc import Sequence

from huffzip.codes.schemes.construction import Construction


def construct(weights: Sequence[int], radix: int) -> Construction:
    count = len(weights)
    leaves = sorted(range(count), key=weights.__getitem__)
    weight = list(weights)  # of every node: the leaves, then the merged nodes as they are made
    merges: list[list[int]] = []
    next_leaf, next_merged = 0, count
    take = 2 + (count - 2) % (radix - 1)
    while next_leaf < count or next_merged < len(weight) - 1:
        children, total = [], 0
        for _ in range(take):
            if next_leaf < count and (
                next_merged == len(weight) or weight[leaves[next_leaf]] <= weight[next_merged]
            ):
                child = leaves[next_leaf]
                next_leaf += 1
            else:
                child = next_merged
                next_merged += 1
            children.append(child)
            total += weight[child]
        merges.append(children)
        weight.append(total)
        take = radix

    values, lengths = [0] * len(weight), [0] * len(weight)
    for parent in reversed(range(count, len(weight))):
        for digit, child in enumerate(merges[parent - count]):
            values[child] = values[parent] * radix + digit
            lengths[child] = lengths[parent] + 1
    return Construction(values[:count], lengths[:count])
