"""The schemes: worked values, the laws of coding theory, and independent oracles."""

import heapq
import math
import random
import subprocess
import sys
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest
from bitarray.util import huffman_code
from hypothesis import given
from hypothesis import strategies as st

from huffzip.codes import Source
from huffzip.codes.canonical import canonical_codewords
from huffzip.codes.schemes import SCHEMES, find_scheme
from huffzip.codes.schemes.partition import partition
from huffzip.errors import UsageError

FIRST = ".13 .1 .03 .15 .18 .41"
FOURTH = "1/3 1/3 1/9 1/9 1/9"
ENGLISH = (  # after Stinson: A to Z, then space
    ".068 .0125 .023 .043 .106 .018 .016 .051 .070 .0016 .007 .033 .020 .067 .0625 .015 .0008 .05 "
    ".063 .075 .023 .008 .019 .001 .016 .0008 .166"
)

weight = st.integers(1, 6) | st.integers(1, 1000) | st.integers(1, 10**12)
weight_lists = st.lists(weight, min_size=2, max_size=24)
radixes = st.integers(2, 36)


def source_of(weights):
    return Source(dict(enumerate(weights.split() if isinstance(weights, str) else weights)))


def average(source, scheme, radix=2):
    return source.measure(source.code(scheme, radix)).average_length


def cost(weights, lengths):
    return sum(weight * length for weight, length in zip(weights, lengths, strict=True))


def closest_gap(weights):
    sums = {0}
    for weight in weights:
        sums |= {total + weight for total in sums}
    return min(abs(sum(weights) - 2 * total) for total in sums)


@pytest.mark.parametrize(
    ("weights", "entropy", "averages"),
    [
        (FIRST, 2.2498, "2.31 2.31 2.49 2.78 3 1.54"),
        (".35 .2 .2 .15 .1", 2.2016, "2.25 2.25 2.30 2.75 3 1.45"),
        ("1/4 1/4 1/4 1/4", 2, "2 2 2 2 2 1.5"),
        (FOURTH, 2.1133, "20/9 20/9 20/9 8/3 3 4/3"),
        ("15 7 6 6 5", 2.1858, "87/39 89/39 90/39 102/39 3 56/39"),
    ],
)
def test_worked_average_lengths(weights, entropy, averages):
    source = source_of(weights)
    assert round(source.entropy, 4) == entropy
    found = [average(source, scheme) for scheme in SCHEMES] + [average(source, "huffman", 3)]
    assert found == [Fraction(figure) for figure in averages.split()]


def test_english():
    source = source_of(ENGLISH)
    assert source.total == Fraction("1.0362")
    assert round(source.entropy, 4) == 4.1289
    found = {scheme: round(float(average(source, scheme)), 4) for scheme in SCHEMES}
    assert found.pop("fano") >= found["huffman"]  # its value depends on ties
    assert found == {"huffman": 4.1546, "shannon-fano": 4.1797, "shannon": 4.5875, "fixed": 5}
    assert round(float(average(source, "huffman", 3)), 4) == 2.6762


@pytest.mark.parametrize(
    ("weights", "radix", "efficiency", "places"),
    [(FIRST, 2, 0.974, 3), (FIRST, 3, 0.9217, 4), (FOURTH, 2, 0.951, 3), (FOURTH, 3, 1, 12)],
)
def test_worked_efficiencies(weights, radix, efficiency, places):
    source = source_of(weights)
    measures = source.measure(source.code("huffman", radix))
    assert round(measures.efficiency, places) == efficiency
    bits = measures.average_length * math.log2(radix)
    assert measures.redundancy == pytest.approx(bits - source.entropy, abs=1e-12)


@pytest.mark.parametrize(
    ("scheme", "lengths", "codewords"),
    [
        ("huffman", [3, 4, 4, 3, 3, 1], "100 1011 1010 110 111 0"),
        ("shannon-fano", [3, 4, 4, 3, 3, 1], "110 1110 1111 101 100 0"),
        ("fano", [3, 2, 3, 3, 3, 2], "111 01 101 110 100 00"),
        ("shannon", [3, 4, 6, 3, 3, 2], "101 1101 111110 100 011 00"),
        ("fixed", [3] * 6, "000 001 010 011 100 101"),
    ],
)
def test_worked_lengths_and_own_codewords(scheme, lengths, codewords):
    assert SCHEMES[scheme].lengths([13, 10, 3, 15, 18, 41]) == lengths
    assert list(source_of(FIRST).code(scheme).codewords.values()) == codewords.split()


@pytest.mark.parametrize(("size", "bits"), [(1, 1), (2, 0.645), (3, 0.5327), (4, 0.4926)])
def test_worked_extensions(size, bits):
    source = source_of(".9 .1")
    blocks = source.extend(size)
    assert round(source.entropy, 4) == 0.4690
    assert blocks.entropy == pytest.approx(size * source.entropy)
    assert abs(average(blocks, "huffman") / size - Fraction(str(bits))) <= Fraction(1, 20_000)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_single_symbol_has_no_entropy_and_one_digit(scheme):
    source = Source({"a": 7})
    assert str(source.entropy) == "0.0"
    assert source.code(scheme).codewords == {"a": "0"}
    assert source.steps(scheme) == []
    assert SCHEMES[scheme].lengths([7]) == [1]


@given(weight_lists)
def test_laws(weights):
    source = source_of(weights)
    for scheme in SCHEMES:
        code = source.code(scheme)
        length = source.measure(code).average_length
        assert length >= average(source, "huffman")
        assert length >= source.entropy - 1e-12
        assert code.kraft_sum <= 1
        if scheme in ("huffman", "shannon"):
            assert length - 1 < source.entropy
        if scheme in ("huffman", "shannon-fano", "fano"):
            assert code.kraft_sum == 1
        assert [len(word) for word in code.codewords.values()] == SCHEMES[scheme].lengths(weights)


@given(weight_lists, radixes)
def test_laws_in_any_radix(weights, radix):
    source = source_of(weights)
    entropy = source.entropy / math.log2(radix)
    huffman, shannon = average(source, "huffman", radix), average(source, "shannon", radix)
    assert entropy - 1e-12 <= huffman <= shannon
    assert shannon - 1 < entropy
    assert huffman <= average(source, "fixed", radix)


@given(st.lists(weight, min_size=2, max_size=256))
def test_huffman_costs_what_bitarray_finds(weights):
    oracle = huffman_code(dict(enumerate(weights)))
    expected = cost(weights, [len(oracle[symbol]) for symbol in range(len(weights))])
    assert cost(weights, SCHEMES["huffman"].lengths(weights)) == expected


@given(st.lists(st.integers(1, 9), min_size=2, max_size=7), st.integers(2, 5))
def test_huffman_is_the_best_of_all_lengths_and_has_the_least_variance(weights, radix):
    weights.sort(reverse=True)

    def rank(lengths):
        return cost(weights, lengths), cost(weights, [length**2 for length in lengths])

    candidates = combinations_with_replacement(range(1, len(weights)), len(weights))
    best = min(rank(c) for c in candidates if sum(radix ** (9 - n) for n in c) <= radix**9)
    assert rank(SCHEMES["huffman"].construct(weights, radix).lengths) == best


@given(weight_lists, st.integers(2, 5))
def test_huffman_steps_are_the_merges_of_a_plain_heap(weights, radix):
    heap = [(weight, symbol, (symbol,)) for symbol, weight in enumerate(weights)]
    while (len(heap) - 1) % (radix - 1):
        heap.append((0, -1, ()))
    heapq.heapify(heap)
    for age, step in enumerate(source_of(weights).steps("huffman", radix), len(weights)):
        taken = [node for node in (heapq.heappop(heap) for _ in range(radix)) if node[0]]
        assert step.weights == tuple(node[0] for node in taken)
        assert step.groups == tuple(node[2] for node in taken)
        heapq.heappush(heap, (sum(step.weights), age, sum(step.groups, ())))
    assert len(heap) == 1


@given(weight_lists)
def test_shannon_fano_takes_the_earliest_closest_cut(weights):
    for step in source_of(weights).steps("shannon-fano"):
        group = step.groups[0] + step.groups[1]
        assert list(group) == sorted(group, key=lambda symbol: (-weights[symbol], symbol))
        row = [weights[symbol] for symbol in group]
        gaps = [abs(sum(row[:cut]) - sum(row[cut:])) for cut in range(len(row))]
        assert len(step.groups[0]) == gaps.index(min(gaps))


@given(st.lists(weight, min_size=2, max_size=13) | st.lists(st.integers(90, 130), min_size=2))
def test_fano_takes_the_closest_subsets(weights):
    source = source_of(weights)
    assert not source.code("fano").approximate
    for step in source.steps("fano"):
        group = [weights[symbol] for symbol in step.groups[0] + step.groups[1]]
        assert abs(step.weights[0] - step.weights[1]) == closest_gap(group)


@pytest.mark.parametrize("unit", [10, 10**9])
def test_a_cut_that_the_quick_methods_miss_is_found_or_marked(unit):
    weights = [weight * unit + 1 for weight in (16, 15, 13, 12, 11, 6)]

    def gap(side):
        return abs(cost(weights, [1 if taken else -1 for taken in side]))

    searched, closest = partition(weights, effort=1 << 20)
    assert (gap(searched), closest) == (closest_gap(weights), True)
    quick, closest = partition(weights, effort=0)
    assert gap(quick) > gap(searched)
    assert not closest


def test_fano_says_when_it_is_approximate_and_stays_close():
    generator = random.Random(1)
    source = source_of([generator.randrange(10**30) for _ in range(40)])
    code = source.code("fano")
    assert code.approximate
    assert code.canonical().approximate
    assert code.kraft_sum == 1
    zero, one = source.steps("fano")[0].weights
    assert abs(zero - one) < source.total / 10_000


@given(weight_lists)
def test_shannon_takes_digits_of_the_cumulative_probability(weights):
    start = 0
    for step in source_of(weights).steps("shannon"):
        scale = 2 ** len(step.codeword)
        assert step.probability == Fraction(weights[step.symbol], sum(weights))
        assert 1 <= step.probability * scale < 2
        assert (step.start, int(step.codeword, 2)) == (start, math.floor(start * scale))
        start += step.probability
    assert start == 1


def test_shannon_is_exact_where_a_float_is_not():
    assert SCHEMES["shannon"].lengths([2**60, 2**60 + 1]) == [2, 1]


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("growth", [1.3, 1.5, 1.618, 2])
def test_a_chunks_codewords_fit_in_63_bits(scheme, growth):
    weights = [1]
    while sum(weights) + (weight := round(growth ** len(weights))) <= 2**23:
        weights.append(weight)
    assert max(SCHEMES[scheme].lengths(weights)) <= 63


@pytest.mark.parametrize("scheme", ["huffman", "shannon-fano", "fano", "shannon"])
def test_a_tree_deeper_than_the_recursion_limit(scheme):
    depth = sys.getrecursionlimit() + 100
    source = source_of([1] + [2**power for power in range(depth)])
    code = source.code(scheme)
    assert len(code.codewords[0]) == depth
    assert source.entropy == pytest.approx(2)
    assert len(source.steps(scheme)) >= depth
    assert code.decode(code.encode([0, depth, 1])) == [0, depth, 1]


def test_a_hundred_thousand_symbols():
    source = source_of([10**6 // rank for rank in range(1, 100_001)])
    assert source.entropy <= average(source, "huffman") < source.entropy + 0.1


def test_canonical_codewords():
    assert canonical_codewords([3, 3, 3, 3, 3, 2, 4, 4]) == [2, 3, 4, 5, 6, 0, 14, 15]  # RFC 1951
    assert canonical_codewords([3, 1]) == [4, 0]
    assert canonical_codewords([2, 1, 2], radix=3) == [3, 0, 4]
    with pytest.raises(UsageError, match="Kraft"):
        canonical_codewords([1, 1, 2])


def test_the_table_of_schemes():
    assert list(SCHEMES) == ["huffman", "shannon-fano", "fano", "shannon", "fixed"]
    assert [find_scheme(name).number for name in SCHEMES] == [0, 1, 2, 3, 4]
    with pytest.raises(UsageError, match="huffman, shannon-fano, fano, shannon, fixed"):
        find_scheme("morse")


def test_the_schemes_load_nothing_heavy():
    script = (
        "import sys; before = set(sys.modules); import huffzip.codes.schemes; "
        "print(*set(sys.modules) - before)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "huffzip.codes.schemes.fano" in loaded
    assert not {"fractions", "decimal", "dataclasses", "json", "csv", "bitarray"} & set(loaded)
