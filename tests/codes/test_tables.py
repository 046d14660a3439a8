"""`code build --from`: tables as people save them. test_code_commands runs the command itself."""

import csv
import io
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from huffzip.codes import Source
from huffzip.codes.tables.charset import decode_text
from huffzip.codes.tables.rows import read_table
from huffzip.errors import UsageError

CLEAN = 'symbol,weight\né,0.5\n" ",0.25\n",",0.125\n7,0.125\n'
WEIGHTS = {"é": Fraction(1, 2), " ": Fraction(1, 4), ",": Fraction(1, 8), "7": Fraction(1, 8)}


def read(table, encoding=None):
    notes = []
    data = table.encode() if isinstance(table, str) else table
    return read_table(decode_text(data, encoding, notes), notes), notes


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_every_form_of_unicode(encoding, mark):
    assert read((mark + CLEAN).encode(encoding)) == (WEIGHTS, [])


def test_a_code_page_is_a_noted_guess_unless_it_is_named():
    weights, notes = read(CLEAN.encode("cp1252"))
    assert weights == WEIGHTS
    assert "give encoding=" in notes[0]
    assert read("ж,1\nя,2".encode("cp1251"), "cp1251") == ({"ж": 1, "я": 2}, [])


@pytest.mark.parametrize(
    "table",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n,\n  \n"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.rstrip(),
        f"Letters, by how often they occur\nSecond title,\n\n{CLEAN}",
        f"# a comment\n{CLEAN}# and another\n",
        f"```csv\n{CLEAN}```\n",
        "é,.5\n ,.25\n,,.125\n7,.125",
        "é;0,5\n ;0,25\n,;0,125\n7;0,125",
        "sep=;\nSymbol;p(x)\né;0,5\n ;0,25\n,;0,125\n7;0,125",
        "é\t50%\n \t25 %\n,\t12,5%\n7\t12,5%",
        'é,"0,5"\n" ","0,25"\n",","0,125"\n7,"0,125"',
        "é,0,5\n ,0,25\n,,0,125\n7,0,125",
        'é  , 1/2\n" " , 1/4\n"," , 1/8\n7   , 1.25E-1',
        'é   0.5\n" " 0.25\n,   0.125\n7   0.125',
        ',symbol,weight\n,é,0.5\n," ",0.25\n,",",0.125\n,7,0.125',
        'weight,symbol\n0.5,é\n0.25, \n0.125,","\n0.125,7',
        '0.5,é\n0.25," "\n0.125,","\n0.125,7',
        "| symbol | p |\n|---|---:|\n| é | .5 |\n|   | .25 |\n| , | .125 |\n| 7 | .125 |",
    ],
)
def test_the_same_table_saved_another_way(table):
    weights, notes = read(table)
    assert (list(weights.items()), notes) == (list(WEIGHTS.items()), [])


@pytest.mark.parametrize(
    ("table", "note"),
    [
        ("My letters\na,1\nb,3", "line 1, 'My letters', was taken for a heading"),
        ("Zeichen;Häufigkeit\na;1\nb;3", "line 1"),
        ("Exported,2024\nsymbol,weight\na,1\nb,3", "line 1"),
        ("letter,2024\na,1\nb,3", "line 1"),
        ("a,1\nb,3\nTotal,4", "line 3, 'Total', was taken for the total"),
        ("symbol,count,probability\na,1,.25\nb,3,.75", "weights from 'count'"),
        (",letter,count\n0,a,1\n1,b,3", "column 'letter'"),
    ],
)
def test_what_is_left_out_is_noted(table, note):
    weights, notes = read(table)
    assert weights == {"a": 1, "b": 3}
    assert note in notes[0]


@pytest.mark.parametrize(
    ("table", "weights"),
    [
        ('",1\n#,2\n;,3\n",",4\n=,5', {'"': 1, "#": 2, ";": 3, ",": 4, "=": 5}),
        ("a;1\n;;2", {"a": 1, ";": 2}),
        ('"\n",1\n\t,2\n" a",3\na,4', {"\n": 1, "\t": 2, " a": 3, "a": 4}),
        ("1,5\n2,7", {"1": 5, "2": 7}),
        ("word,3\ncount,2\ntotal,1", {"word": 3, "count": 2, "total": 1}),
        ("New York,1\nSan José,2", {"New York": 1, "San José": 2}),
        ("a,1,vowel\nb,2", {"a": 1, "b": 2}),
        ('a,"1,234"\nb,"1,234,567"', {"a": 1234, "b": 1234567}),
        ("a;1.234\nb;2,0\nc;1 000\nd;1’000", {"a": 1234, "b": 2, "c": 1000, "d": 1000}),
        ("a;1,250\nb;0,5", {"a": Fraction(5, 4), "b": Fraction(1, 2)}),
        ("word;count\na;1.234\nb;5", {"a": 1234, "b": 5}),
        ("a,1.250\nb,5", {"a": Fraction(5, 4), "b": 5}),
    ],
)
def test_awkward_symbols_and_numbers(table, weights):
    assert read(table) == (weights, [])


@given(
    st.dictionaries(st.text("ab1 ,;\t\n\"'#=é", min_size=1, max_size=3), st.integers(0, 999)),
    st.sampled_from(",;\t"),
)
def test_whatever_the_csv_module_writes(weights, delimiter):
    weights |= {"x": 1}
    weights.pop(f"{delimiter}1\n", None)  # its first line is the entry for an unquoted quote
    file = io.StringIO()
    writer = csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([("symbol", "weight"), *weights.items()])
    assert read(file.getvalue()) == (weights, [])


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("a,1\n\nb,-2", "line 3: the weight -2 is negative"),
        ("a,-1\nb,2", "line 1: the weight -1 is negative"),
        ("a,1\nb,\nc,2", "line 2: 'b' has no weight"),
        ("a,\nb,1", "line 1: 'a' has no weight"),
        ("apple\npear,1", "line 1: 'apple' has no weight"),
        ("symbol,weight\napple,five\npear,1", "line 2: 'five' is not a number"),
        ("a,five\nb,1", "line 1: 'five' is not a number"),
        ("apple,NaN\npear,1", "line 1: 'NaN' is not a number"),
        ("a,1\n#b,\nc,1", "line 2: '#b' has no weight"),
        ("a,1\n,2", "line 2: the symbol is missing"),
        ('"\r\n",1\r\na,2\r\na,3', "line 4: 'a' is repeated from line 3"),
        ("a;0,5\nb;x,1\nc;0,5", "line 2: 'x,1' is not a number"),
        ("a;1,234\nb;5", "line 1: 1,234 is ambiguous: write 1234 or 1.2340"),
        ("a;1.234\nb;5", "line 1: 1.234 is ambiguous"),
        ("a,1,5\nb,2,5", "line 1: is the weight '1' or '5'"),
        ("a,1e999999999", "line 1: .* exponent"),
        ("symbol,weight", "line 1: no row"),
        ("\n\n", "empty"),
        (b"PK\x03\x04", "save the sheet as CSV"),
        (bytes(range(256)), "not a text table"),
        ("é,1\nè,2\n".encode() + b"\xff,3", "line 3 is not UTF-8"),
    ],
)
def test_a_fault_is_named(table, cause):
    with pytest.raises(UsageError, match=cause):
        read(table)


@given(st.text('ab01,,;\t\n\n" .-%#', max_size=30))
def test_any_text_is_read_or_refused(table):
    try:
        weights, _ = read(table)
    except UsageError:
        return
    assert weights
    assert all(symbol and weight >= 0 for symbol, weight in weights.items())


def test_a_source_from_a_table(tmp_path):
    path = tmp_path / "table.csv"
    path.write_bytes(CLEAN.encode("cp1252"))
    guessed, told = Source.from_table(path), Source.from_table(str(path), encoding="cp1252")
    assert guessed.weights == told.weights == WEIGHTS
    assert ("Windows-1252" in guessed.notes[0], told.notes) == (True, ())
    path.write_text("a,1\nb,-2")
    with pytest.raises(UsageError, match=r"table.csv: line 2"):
        Source.from_table(path)
