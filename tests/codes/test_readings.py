"""Exercises as courses print them, and the choice between two readings of one input."""

import itertools
import re
import shlex
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from huffzip.codes import MarkovSource
from huffzip.codes.tables import read_arguments, read_table
from huffzip.codes.tables.matrix import read_matrix
from huffzip.errors import UsageError


def weights(text):
    return {name: Fraction(weight) for name, weight in (each.split("=") for each in text.split())}


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ('"a = .4" "b = .6"', "a=.4 b=.6"),
        ("P(x1)=0.5, P(x2)=P(x3)=0.2 and P(x4)=0.1.", "x1=.5 x2=.2 x3=.2 x4=.1"),
        ("'P(x1)=0.5, P(x2)=P(x3)=0.2 and P(x4)=0.1.'", "x1=.5 x2=.2 x3=.2 x4=.1"),
        ("P(X=1)=0.9 P(X=2)=0.1", "1=.9 2=.1"),
        ("a=b=.25 c=.5", "a=.25 b=.25 c=.5"),
        ("2^-1 2^-2 2^-2", "a=.5 b=.25 c=.25"),
        ("1/2^1 2**-2 2⁻³ (1/2)^3", "a=.5 b=.25 c=.125 d=.125"),
        (r"'½, \frac{1}{4}, 25 %'", "a=.5 b=.25 c=.25"),
        ("0.4, 0.5 and 0.1.", "a=.4 b=.5 c=.1"),
        ("'S = {s0, s1}, P = {0.7, 0.3}'", "s0=.7 s1=.3"),
        ("'[X] = [x1 x2 x3] [P] = [0.5 0.3 0.2]'", "x1=.5 x2=.3 x3=.2"),
        ("A source emits symbols A and B with probabilities .7 and .3.", "A=.7 B=.3"),
        ("a - 45, b - 13", "a=45 b=13"),
        ("a(45) b(13)", "a=45 b=13"),
        ("and 5 the 7", "and=5 the=7"),
        ("0,4,0,6", "a=.4 b=.6"),
        ("0 .9 1 .1", "0=.9 1=.1"),
        ("1 10 2 20", "a=1 b=10 c=2 d=20"),
    ],
)
def test_an_exercise_as_it_is_printed(typed, meant):
    assert read_arguments(shlex.split(typed), []) == weights(meant)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("2^-1 2^-2 2^-x", "entry 3: '2^-x' is not a number"),
        ("2^-1 1/0", "argument 2: '1/0' divides by zero"),
        ("2^-1 2^-9999", "argument 2: '2^-9999' has an exponent past"),
        ("a=1/3, b=1-p", "entry 2: '1-p' is not a number"),
        ("45,13 12,16", "as 45.13 and 12.16 or as 45, 13, 12 and 16"),
        ("a b c .5 .5", "3 symbols are followed by 2 weights"),
    ],
)
def test_a_refusal_names_the_entry_or_both_readings(typed, cause):
    with pytest.raises(UsageError, match=re.escape(cause)):
        read_arguments(typed.split(), [])


def test_a_note_has_the_numbers_that_were_read():
    read_arguments(["45,000", "13,000"], notes := [])
    assert notes[0].endswith("read as 45000 and 13000")


@pytest.mark.parametrize(
    ("table", "meant"),
    [
        ("0 1\n0.9 0.1", "0=.9 1=.1"),
        ("0 1\n90 10", "0=90 1=10"),
        (".5 1\n.25 2\n.25 3", "1=.5 2=.25 3=.25"),
        ("0.5 0.25\n0.125 0.125", "a=.5 b=.25 c=.125 d=.125"),
        ("Homework 3\na .4\nb .6", "a=.4 b=.6"),
    ],
)
def test_the_distribution_is_taken_and_noted(table, meant):
    assert read_table(table, notes := []) == weights(meant)
    assert "of two readings, the one that sums to" in notes[-1]


@pytest.mark.parametrize(
    ("table", "both"),
    [
        ("7 200\n4 404", "7=200 and 4=404 or as 7=4 and 200=404"),
        ("1,5\n2,7", "1=5 and 2=7 or as 1=2 and 5=7"),
    ],
)
def test_two_readings_that_nothing_settles(table, both):
    with pytest.raises(UsageError, match=both):
        read_table(table, [])


def saved_every_way(rows):
    titles = "", "Table 2: a source\n", "Probabilities of the symbols\n\n", "Quelle\n"
    forms = [(gap, ".") for gap in ",;\t |"] + [(gap, ",") for gap in ";\t |"]
    for (gap, mark), title, end in itertools.product(forms, titles, ("\n", "\r\n\r\n")):
        lines = [gap.join(row).replace(".", mark) for row in rows]
        if gap == "|":
            lines.insert(1, "|".join([":-:"] * len(rows[0])))
            lines = [f"|{line}|" for line in lines]
        yield title + end.join(lines) + end


@pytest.mark.parametrize("meant", ["0=0.9 1=0.1", "a=0.5 b=0.25 c=0.25", "1=0.5 2=0.3 3=0.2"])
@pytest.mark.parametrize("heading", [[], [["x", "P(x)"]], [["Symbol", "Probability"]]])
def test_a_table_reads_the_same_however_it_lies_and_was_saved(meant, heading):
    upright = heading + [each.split("=") for each in meant.split()]
    for rows in upright, list(zip(*upright, strict=True)):
        for table in saved_every_way(rows):
            assert read_table(table, []) == weights(meant), table


MATRIX = [["", "a", "b"], ["a", "0.9", "0.1"], ["b", "0.4", "0.6"]]
STATIONARY = weights("a=.8 b=.2")


@pytest.mark.parametrize(("top", "left"), [(0, 0), (0, 1), (1, 0), (1, 1)])
def test_a_matrix_is_read_as_one_and_never_as_weights(top, left):
    for table in saved_every_way([row[left:] for row in MATRIX[top:]]):
        assert MarkovSource(read_matrix(table, [])).stationary == STATIONARY, table
        with pytest.raises(UsageError, match="this is a transition matrix"):
            read_table(table, [])


@pytest.mark.parametrize(
    "typed",
    [
        "[[.9, .1], [.4, .6]]",
        "P = [0.9 0.1; 0.4 0.6]",
        "9/10 1/10 2/5 3/5",
        "P(a|a)=.9, P(b|a)=.1, P(a|b)=.4, P(b|b)=.6",
        '{"a": {"a": 0.9, "b": 0.1}, "b": {"b": 0.6, "a": 0.4}}',
        r"\begin{pmatrix} 0.9 & 0.1 \\ 0.4 & 0.6 \end{pmatrix}",
        ",b,a\na,.1,.9\nb,.6,.4",
    ],
)
def test_a_matrix_as_it_is_typed(typed):
    assert MarkovSource(read_matrix(typed, [])).stationary == STATIONARY


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (".9 .1\n.4 x", "line 2, column 2: 'x' is not a number"),
        (".5 .25 .25\n.4 .3 .3", "2 rows of 3"),
        (".9 .1 .4", "3 numbers cannot fill a square"),
        (",a,c\na,.9,.1\nb,.4,.6", "'b' has a row and no column"),
    ],
)
def test_a_fault_in_a_matrix_is_named(table, cause):
    with pytest.raises(UsageError, match=cause):
        read_matrix(table, [])


@given(st.text("ab01,;\n\n .=|()[]P", max_size=30))
def test_any_text_is_a_matrix_or_is_refused(text):
    try:
        source = MarkovSource(read_matrix(text, []))
    except UsageError:
        return
    assert sum(source.stationary.values()) == 1
