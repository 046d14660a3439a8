"""`code build --from`: tables as people save them."""

import csv
import io
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from huffzip.codes import Source
from huffzip.codes.tables import read_arguments, read_table
from huffzip.codes.tables.charset import decode_text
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


BOOK = {"A": 15, "B": 7, "C": 6, "D": 6, "E": 5}
BARE = dict(zip("abcde", BOOK.values(), strict=True))


@pytest.mark.parametrize(
    "table",
    [
        "Symbol A B C D E\nCount 15 7 6 6 5",
        "Letter frequencies\nTable 2\n\nSymbol A B C D E\nCount 15 7 6 6 5",
        "A,B,C,D,E\n15,7,6,6,5",
        "A B C D E\nNumber of times 15 7 6 6 5",
        ";A;B;C;D;E;Total\nAnzahl;15;7;6;6;5;39",
        "| x | A | B | C | D | E |\n|-|---|---|---|---|---|\n| f | 15 | 7 | 6 | 6 | 5 |",
        "Symbol\tA\tB\tC\tD\tE\nCount\t15\t7\t6\t6\t5\nProbability\t.38\t.18\t.15\t.15\t.13",
        "Symbol A B C\nCount 15 7 6\n\nSymbol D E\nCount 6 5",
        "A B C\n15 7 6\nD E\n6 5",
    ],
)
def test_a_table_on_its_side(table):
    weights, notes = read(table)
    assert weights == BOOK
    assert "the weights along line" in notes[0]


def test_what_only_looks_like_a_table_on_its_side():
    assert read("x 1 2 3\np .5 .25 .25")[0] == {"1": 0.5, "2": 0.25, "3": 0.25}
    assert read("symbol,count,p\nf,1,.25\np,3,.75")[0] == {"f": 1, "p": 3}
    assert read("symbol,n,p\ne,1,.25\nf,3,.75")[0] == {"e": 1, "f": 3}
    with pytest.raises(UsageError, match="line 2: 3 weights lie under 4 symbols"):
        read("Symbol A B C D\nCount 1 2 3")
    with pytest.raises(UsageError, match="line 2, column 3: 'x' is not a number"):
        read("Symbol A B C\nCount 1 x 3")


@pytest.mark.parametrize(
    ("table", "weights", "note"),
    [
        ("      7 200\n      4 404\n     12 500\n", {"200": 7, "404": 4, "500": 12}, "uniq -c"),
        ("   7  \n   4 a b\n   2 ,\n", {" ": 7, "a b": 4, ",": 2}, "uniq -c"),
        ("7 200\n4 404\n1 500", {"7": 200, "4": 404, "1": 500}, "column 2: for column 1, add the"),
        ("1,5\n2,7\n3,9", {"1": 5, "2": 7, "3": 9}, "column 2"),
        ("count symbol\n      7 200\n      4 404", {"200": 7, "404": 4}, ""),
    ],
)
def test_two_columns_of_numbers(table, weights, note):
    found, notes = read(table)
    assert (found, len(notes)) == (weights, bool(note))
    assert note in "".join(notes)


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("A:15 B:7 C:6 D:6 E:5", BOOK),
        ("A 15 B 7 C 6 D 6 E 5", BOOK),
        ("A=15,B=7,C=6,D=6,E=5", BOOK),
        ("A = 15; B = 7; C = 6; D = 6; E = 5", BOOK),
        ('{"A": 15, "B": 7, "C": 6,\n "D": 6, "\\u0045": 5}', BOOK),
        ("Counter({'A': 15, 'B': 7, 'C': 6, 'D': 6, 'E': 5})", BOOK),
        ("[('A', 15), ('B', 7), ('C', 6), ('D', 6), ('E', 5)]", BOOK),
        ("15 7 6 6 5", BARE),
        ("15,7,6,6,5", BARE),
        ("p = [15, 7, 6, 6, 5]", BARE),
        ("10,200,300", {"a": 10, "b": 200, "c": 300}),
        ("0.5,0.25,1/4", {"a": 0.5, "b": 0.25, "c": 0.25}),
        ("0,5 0,25 25%", {"a": 0.5, "b": 0.25, "c": 0.25}),
        ("1=5,2=7", {"1": 5, "2": 7}),
    ],
)
def test_a_list_is_the_same_typed_quoted_or_saved(text, weights):
    assert read_arguments(text.split(), []) == read_arguments([text], []) == weights
    assert read(text + "\n")[0] == weights


def test_json_in_a_fence_or_under_a_comment():
    assert (
        read('```json\n{"a": 1, "b": 2}\n```\n')
        == read('// x\n{"a": 1, "b": 2}')
        == ({"a": 1, "b": 2}, [])
    )


def test_one_column_of_weights():
    assert read("15\n7\n6\n6\n5\n") == (BARE, [])
    assert read("My counts\ncount\n15\n7\n6\n6\n5\n")[0] == BARE
    assert read("0,5\n0,25\n0,25")[0] == {"a": 0.5, "b": 0.25, "c": 0.25}


@pytest.mark.parametrize("typed", ["10,200,300", "10,200 300,400", "1,5"])
def test_commas_between_digits_are_noted(typed):
    read_arguments(typed.split(), notes := [])
    assert "commas between digits" in notes[0]


@pytest.mark.parametrize("typed", ["15 7 O.5 6", "a 5 b", "a=1 b", "a=1 2", "[]"])
def test_a_list_that_makes_no_sense_is_refused(typed):
    with pytest.raises(UsageError):
        read_arguments(typed.split(), [])


@given(st.lists(st.text("a1,;:= []{}\"'.\n", max_size=6), min_size=1, max_size=4))
def test_any_arguments_are_read_or_refused(arguments):
    try:
        weights = read_arguments(arguments, [])
    except UsageError:
        return
    assert weights and all(weights)


def test_a_source_from_a_table(tmp_path):
    path = tmp_path / "table.csv"
    path.write_bytes(CLEAN.encode("cp1252"))
    guessed, told = Source.from_table(path), Source.from_table(str(path), encoding="cp1252")
    assert guessed.weights == told.weights == WEIGHTS
    assert ("Windows-1252" in guessed.notes[0], told.notes) == (True, ())
    path.write_text("a,1\nb,-2")
    with pytest.raises(UsageError, match=r"table.csv: line 2"):
        Source.from_table(path)
