"""The standard questions of a course, with their published answers."""

import math
from fractions import Fraction
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import huffzip
from huffzip.codes import Code, MarkovSource, Source
from huffzip.errors import UsageError

weight_lists = st.lists(st.integers(1, 6) | st.integers(1, 1000), min_size=2, max_size=9)


def source_of(weights):
    return Source(dict(enumerate(weights)))


def words(code):
    return " ".join(code.codewords.values())


def test_the_total_length_of_a_message():
    source = source_of([45, 13, 12, 16, 9, 5])
    assert [source.total_length(source.code(name)) for name in ("huffman", "fixed")] == [224, 300]


def test_ternary_shannon_fano():
    source = source_of(["1/3", "1/3", "1/9", "1/9", "1/27", "1/27", "1/27"])
    assert words(source.code("shannon-fano", 3)) == "0 1 20 21 220 221 222"


@given(weight_lists, st.integers(2, 5))
def test_each_shannon_fano_cut_is_the_most_even(weights, radix):
    for step in source_of(weights).steps("shannon-fano", radix):
        part = [weights[symbol] for group in step.groups for symbol in group]
        assert part == sorted(part, reverse=True)
        ways = combinations(range(1, len(part)), min(radix, len(part)) - 1)
        sums = [[sum(part[a:b]) for a, b in pairwise((0, *cuts, len(part)))] for cuts in ways]
        assert list(step.weights) == min(sums, key=lambda groups: sum(w * w for w in groups))


@pytest.mark.parametrize(
    ("weights", "codewords"),
    [(".25 .5 .125 .125", "001 10 1101 1111"), (".25 .25 .2 .15 .15", "001 011 1001 1100 1110")],
)
def test_shannon_fano_elias(weights, codewords):
    assert words(source_of(weights.split()).code("shannon-fano-elias")) == codewords


@given(weight_lists, st.integers(2, 5))
def test_a_shannon_fano_elias_codeword_is_cut_from_its_midpoint(weights, radix):
    for step in source_of(weights).steps("shannon-fano-elias", radix):
        unit = Fraction(1, radix ** len(step.codeword))
        assert int(step.codeword, radix) == step.midpoint // unit
        assert unit * radix <= step.probability < unit * radix**2


def test_no_file_takes_shannon_fano_elias():
    with pytest.raises(UsageError, match="no file can use it"):
        huffzip.compress(b"abc", scheme="shannon-fano-elias")


def test_jpegs_table_of_luminance_differences():
    code = Code.from_length_counts([0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0])
    assert words(code).startswith("00 010 011 100 101 110 1110 11110 ")
    assert code.codewords[11] == "111111110"
    assert Code.from_length_counts([1, 2], "cab").codewords == {"c": "0", "a": "10", "b": "11"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([2, 2, 4], None, 3), r"\(it is 28/27\)"),
        (([1, -1],), "length 2"),
        (([0, 10**9],), "length 2"),
        (([1, 2], "ab"), "2 symbols for 3 codewords"),
        (([2], "aa"), "repeated"),
    ],
)
def test_counts_of_lengths_that_make_no_code(arguments, cause):
    with pytest.raises(UsageError, match=cause):
        Code.from_length_counts(*arguments)


@pytest.mark.parametrize(
    "matrix", [[[0.9, 0.1], [0.4, 0.6]], [[0.9, 0.4], [0.1, 0.6]], [[9, 1], [2, 3]]]
)
def test_a_markov_source_by_rows_by_columns_or_by_counts(matrix):
    source = MarkovSource(matrix)
    assert source.stationary == {0: Fraction(4, 5), 1: Fraction(1, 5)}
    assert round(source.entropy_rate, 3) == 0.569
    assert bool(source.notes) == (matrix[0] != [0.9, 0.1])


def test_a_code_for_each_state_beats_a_single_code():
    source = MarkovSource([[0.5, 0.25, 0.25], [0.25, 0.5, 0.25], [0, 0.5, 0.5]])
    assert list(source.stationary.values()) == [Fraction(n, 9) for n in (2, 4, 3)]
    assert source.average_length(source.codes()) == Fraction(4, 3)
    assert math.isclose(source.entropy_rate, 4 / 3)
    assert source.average_length(Source(source.stationary).code()) == Fraction(14, 9)


@given(st.lists(st.lists(st.sampled_from([0, 0, 1, 2, 7]), min_size=4, max_size=4), min_size=4))
def test_the_stationary_distribution_is_exact(matrix):
    try:
        source = MarkovSource(matrix[:4])
    except UsageError as error:
        assert "nothing follows" in str(error) or "no single stationary" in str(error)
        return
    shares, rows = source.stationary, source.transitions
    assert sum(shares.values()) == 1
    for after, share in shares.items():
        assert share == sum(p * rows[s].probabilities.get(after, 0) for s, p in shares.items())


def test_periodic_and_passing_states(tmp_path):
    (path := tmp_path / "matrix.csv").write_text(",x,y,z\nx,0,1,0\ny,1,0,0\nz,.5,0,.5")
    source = MarkovSource.from_table(path)
    assert (source.stationary, source.entropy_rate) == ({"x": 0.5, "y": 0.5, "z": 0}, 0)


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([[1, 0, 0], [0.5, 0, 0.5], [0, 0, 1]], "states 0 and 2 never lead to each other"),
        ([[0.9, 0.1], [0.4, 0.5]], "after 1 sum to 0.9"),
        ([[0.9, 0.1], [1]], "row 1 is not as long"),
        ([[1.1, -0.1], [0, 1]], "from 0 to 1: .* negative"),
        ({"a": {"b": 1}}, "that state has no row"),
    ],
)
def test_a_matrix_is_refused_with_the_reason(matrix, cause):
    with pytest.raises(UsageError, match=cause):
        MarkovSource(matrix)
