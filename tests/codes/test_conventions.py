"""Ties, limits, given lengths, grades and pictures, against books and brute force."""

from fractions import Fraction
from itertools import combinations_with_replacement
from xml.etree import ElementTree

import pytest
from bitarray.util import huffman_code
from hypothesis import given
from hypothesis import strategies as st

from huffzip.codes import Code, Source, check, dangling_suffixes, split
from huffzip.errors import UsageError

WEIGHTS = st.lists(st.integers(1, 6) | st.integers(1, 200), min_size=2, max_size=7)
MAX = {"ties": "max-variance"}


def source_of(weights):
    return Source(dict(enumerate(weights)))


def all_lengths(weights, radix, longest):
    """The total length and total squared length of every prefix code within the limit."""
    falling = sorted(weights, reverse=True)
    for lengths in combinations_with_replacement(range(1, longest + 1), len(weights)):
        if sum(radix ** (longest - length) for length in lengths) <= radix**longest:
            yield [sum(w * n**k for w, n in zip(falling, lengths, strict=True)) for k in (1, 2)]


@pytest.mark.parametrize(
    ("weights", "rules", "words"),
    [
        (".4 .2 .2 .1 .1", {}, "00 10 11 010 011"),  # Haykin
        (".4 .2 .2 .1 .1", MAX, "1 01 000 0010 0011"),
        (".4 .2 .2 .1 .1", {"swap_digits": True}, "11 01 00 101 100"),
        (".25 .25 .2 .15 .15", {}, "01 10 11 000 001"),  # Cover and Thomas
        (".25 .25 .2 .15 .15", {"radix": 3}, "1 2 00 01 02"),
    ],
)
def test_the_procedure_on_paper(weights, rules, words):
    code = source_of(weights.split()).code(textbook=True, **rules)
    assert " ".join(code.codewords.values()) == words


@pytest.mark.parametrize(("rules", "lengths"), [({}, [2, 2, 2, 3, 3]), (MAX, [1, 2, 3, 4, 4])])
def test_ties(rules, lengths):
    code = source_of([4, 2, 2, 1, 1]).code(**rules)
    assert sorted(map(len, code.codewords.values())) == lengths


@given(WEIGHTS, st.booleans())
def test_ties_give_the_extremes_of_variance_among_optimal_codes(weights, textbook):
    source, total = source_of(weights), sum(weights)
    codes = list(all_lengths(weights, 2, len(weights) - 1))
    least = min(codes)[0]
    squares = [square for length, square in codes if length == least]
    for rules, extreme in ({}, min), (MAX, max):
        measures = source.measure(source.code(textbook=textbook, **rules))
        assert measures.average_length == Fraction(least, total)
        assert measures.variance + measures.average_length**2 == Fraction(extreme(squares), total)


@given(WEIGHTS, st.integers(2, 4), st.booleans(), st.booleans(), st.sampled_from([{}, MAX]))
def test_the_steps_merge_the_lightest_and_spell_the_code(weights, radix, textbook, swap, ties):
    rules = {"radix": radix, "textbook": textbook, "swap_digits": swap, **ties}
    source = source_of(weights)
    nodes, words = {(at,): w for at, w in enumerate(weights)}, dict.fromkeys(source.weights, "")
    for step in source.steps(**rules):
        taken = [nodes.pop(tuple(sorted(group))) for group in step.groups if group]
        assert all(weight >= max(taken) for weight in nodes.values())
        assert step.tie == (max(taken) in nodes.values())
        nodes[tuple(sorted(sum(step.groups, ())))] = sum(taken)
        for digit, group in enumerate(step.groups):
            words |= {symbol: f"{digit}{words[symbol]}" for symbol in group}
    assert words == source.code(**rules).codewords


@given(
    st.lists(st.integers(0, 9).map(lambda n: 3**n + n), min_size=1, max_size=9), st.integers(2, 4)
)
def test_a_limited_code_is_the_best_that_brute_force_finds(weights, radix):
    source = source_of(weights)
    for limit in range(1, 6):
        if radix**limit < len(weights):
            with pytest.raises(UsageError, match="maximum length"):
                source.code(radix=radix, max_length=limit)
            continue
        code = source.code(radix=radix, max_length=limit)
        assert max(map(len, code.codewords.values())) <= limit
        best = min(all_lengths(weights, radix, limit))[0]
        assert source.measure(code).average_length == Fraction(best, sum(weights))


def test_conventions_are_for_huffman():
    with pytest.raises(UsageError, match="for huffman"):
        source_of([1, 2]).code("Shannon_Fano", textbook=True)


def test_the_lengths_of_rfc_1951():
    code = Code.from_lengths(dict(zip("ABCDEFGHI", [3, 3, 3, 3, 3, 2, 4, 4, 0], strict=True)))
    assert " ".join(code.codewords.values()) == "010 011 100 101 110 00 1110 1111"


def test_a_mapping_is_read_for_its_codewords():
    words = {"a": "0", "b": "01", "c": "10"}
    assert check(words) == check({v: k for k, v in words.items()}) == check(["0", "01", "10"])
    assert not check(words).uniquely_decodable and split(words, "001") == ["0", "01"]
    assert check(huffman_code({"a": 1, "b": 2, "c": 3})).complete
    assert Code({"1": "0", "0": "1"}).decode_digits("01") == ["1", "0"]
    with pytest.raises(UsageError, match="not a string"):
        check({"a": 0, "b": 10})


def test_grades():
    source = Source({"a": 2, "b": 3, "c": 5})
    poor = source.grade({"a": "0", "b": "10", "c": "11"})
    assert (poor.average_length, poor.huffman_length) == (Fraction(9, 5), Fraction(3, 2))
    assert (round(poor.efficiency, 4), poor.optimal) == (0.8253, False)
    assert source.grade({"c": "0", "b": "01", "a": "11"}).optimal  # though it is no prefix code
    assert source.grade(source.code(radix=3)).optimal
    ambiguous = source.grade({"c": "0", "b": "01", "a": "10"})
    assert (ambiguous.optimal, ambiguous.efficiency) == (False, None)


@given(st.sets(st.text("01", min_size=1, max_size=4), min_size=1, max_size=5))
def test_the_sets_end_in_a_codeword_just_when_a_string_reads_two_ways(words):
    *earlier, last = dangling_suffixes(words)
    assert all(words.isdisjoint(each) for each in earlier)
    assert words.isdisjoint(last) == check(words).uniquely_decodable


def test_a_notebook_shows_the_tree_of_any_symbols():
    code = Code({("a", 1): "0", "<b>" * 30: "10", None: "1100"})
    texts = [each.text for each in ElementTree.fromstring(code._repr_svg_()).findall(".//{*}text")]
    assert {"('a', 1)", ("<b>" * 30)[:47] + "…", "None", "1100", "100"} <= set(texts)
    assert source_of([1] * 1025).code()._repr_svg_() is None
