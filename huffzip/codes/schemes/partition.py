"""The partition problem: share whole numbers between two sides whose sums are closest.

The lighter side is the subset whose sum is nearest to half of the total, from below. Two quick
methods come first, since sides that differ by 0 or 1 cannot be bettered. Then comes the cheaper of
two exact searches, if it is affordable. Otherwise the better quick answer stands.
"""

from bisect import bisect_right
from heapq import heapify, heappop, heapreplace
from itertools import compress
from math import gcd

Side = list[bool]  # for each weight, whether it is in the subset

_SUM_COST = 1 << 12  # listing one subset's sum takes about as long as shifting this many bits


def partition(weights: list[int], effort: int) -> tuple[Side, bool]:
    """Share two or more falling weights; also say whether the sides are surely the closest.

    `effort` bounds an exact search, in bits shifted.
    """
    count = len(weights)
    if count <= 3 or 2 * weights[0] >= sum(weights):
        return [True] + [False] * (count - 1), True
    if weights[0] == weights[-1]:
        return [True] * (count // 2) + [False] * (count - count // 2), True
    if (unit := gcd(*weights)) > 1:
        weights = [weight // unit for weight in weights]
    total = sum(weights)
    half = total // 2

    def gap(side: Side) -> int:
        return abs(total - 2 * sum(compress(weights, side)))

    side = _heaviest_first(weights, half)
    if gap(side) > 1:
        side = min(side, _largest_differencing(weights), key=gap)
    if gap(side) <= 1:
        return side, True
    bitset_cost, listing_cost = count * half, _SUM_COST << (count + 1) // 2
    if min(bitset_cost, listing_cost) > effort:
        return side, False
    search = _bitset if bitset_cost <= listing_cost else _meet_in_the_middle
    return search(weights, half), True


def _heaviest_first(weights: list[int], room: int) -> Side:
    """Take each weight that still fits."""
    side = []
    for weight in weights:
        side.append(weight <= room)
        if weight <= room:
            room -= weight
    return side


def _largest_differencing(weights: list[int]) -> Side:
    """Karmarkar and Karp's method: put the two heaviest on opposite sides, keep the difference."""
    heap = [(-weight, index) for index, weight in enumerate(weights)]
    heapify(heap)
    opposites = []
    while len(heap) > 1:
        larger, kept = heappop(heap)
        smaller, dropped = heap[0]
        heapreplace(heap, (larger - smaller, kept))
        opposites.append((kept, dropped))
    side = [False] * len(weights)
    for kept, dropped in reversed(opposites):
        side[dropped] = not side[kept]
    return side


def _bitset(weights: list[int], room: int) -> Side:
    """Exact, for small sums: bit s of `reach[k]` says that some of the k lightest sum to s."""
    mask = (2 << room) - 1
    reach = [1]
    for weight in reversed(weights):
        reach.append((reach[-1] | reach[-1] << weight) & mask)
    room = reach.pop().bit_length() - 1
    side = []
    for weight, lighter in zip(weights, reversed(reach), strict=True):
        side.append(weight <= room and bool(lighter >> room - weight & 1))
        if side[-1]:
            room -= weight
    return side


def _meet_in_the_middle(weights: list[int], room: int) -> Side:
    """Exact, for few weights: pair each subset of one half with its best match in the other."""
    middle = len(weights) // 2
    heavy, light = _subset_sums(weights[:middle]), _subset_sums(weights[middle:])
    rising = sorted(light)
    best, part = max(
        (part + rising[bisect_right(rising, room - part) - 1], part)
        for part in heavy
        if part <= room
    )
    members = heavy.index(part) | light.index(best - part) << middle
    return [bool(members >> index & 1) for index in range(len(weights))]


def _subset_sums(weights: list[int]) -> list[int]:
    """The sum of every subset, at the index whose bits name its members."""
    sums = [0]
    for weight in weights:
        sums += [total + weight for total in sums]
    return sums
