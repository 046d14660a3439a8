"""`huffzip code build` and `huffzip code check`, through the real command."""

import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from rich.text import Text
from support.commands import UTF8

from huffzip.analysis.examination import examine
from huffzip.analysis.notation import read_codewords

FIRST = ["a=.13", "b=.1", "c=.03", "d=.15", "e=.18", "f=.41"]
AWKWARD = ['"', "\\", "[red]", "[/x]", "\x1b[2J", "=", "7", "日本", "😀", "&amp;", "\\N", " ", "\n"]
SHOWN = [*AWKWARD[:4], "\\x1b[2J", *AWKWARD[5:10], "\\\\N", "␣", "\\n"]
AWKWARD_WEIGHTS = [f"{symbol}={weight}" for weight, symbol in enumerate(AWKWARD, 1)]
TERMINAL = {**UTF8, "FORCE_COLOR": "1", "TERM": "xterm", "NO_COLOR": ""}


@pytest.fixture
def code(run):
    def code(*arguments, status=0, env=UTF8, **options):
        result = run("code", *arguments, env=env, **options)
        assert result.returncode == status, result.stderr
        text = result.stdout.decode()
        return json.loads(text) if "--json" in arguments else text

    return code


def test_json_has_the_worked_values(code):
    document = code("build", *FIRST, "--json", "--steps", "--encode", "fade", "--decode", "0-100")
    assert round(document["entropy"], 4) == 2.2498
    averages = {name: scheme["average_length"] for name, scheme in document["schemes"].items()}
    assert list(averages.values()) == [2.31, 2.31, 2.49, 2.78, 3]
    huffman, shannon = document["schemes"]["huffman"], document["schemes"]["shannon"]
    assert (round(huffman["efficiency"], 3), huffman["variance"]) == (0.974, 1.2939)
    assert (huffman["encoded"], huffman["decoded"]) == ("0100110111", "fa")
    assert huffman["steps"][0] == {
        "prefix": "101",
        "groups": [["c"], ["b"]],
        "probabilities": [0.03, 0.1],
        "tie": False,
    }
    assert (shannon["kraft_sum"], shannon["kraft_sum_exact"]) == (45 / 64, "45/64")
    assert shannon["steps"][1] == {"symbol": "e", "start": 0.41, "codeword": "011"}
    assert "decoded" not in shannon


def test_canonical_codewords_are_the_ones_used(code):
    document = code("build", *FIRST, "-s", "huffman", "--canonical", "--encode", "bc", "--json")
    huffman = document["schemes"]["huffman"]
    assert " ".join(huffman["codewords"].values()) == "100 1110 1111 101 110 0"
    assert huffman["encoded"] == "11101111"


def test_a_radix_leaves_out_the_binary_schemes_and_says_so(code):
    report = code("build", 15, 7, 6, 6, 5, 4, "--radix", 3, "--steps", "--canonical")
    assert "Note: fano is binary only" in report and "shannon-fano: steps" in report
    rows = [line.split() for line in report.splitlines()]
    assert ["1", "f", "(4)", "e", "(5)", "padding", "9", "6", "6", "7", "9", "15"] in rows
    assert ["f", "2", "00", "21"] in rows  # its constructed codeword, then its canonical one


def test_blocks_of_long_symbols(code):
    arguments = ["--extend", 2, "--encode", "sunsunrainsun", "--decode", "100", "--json"]
    document = code("build", "sun=90%", "rain=1/10", *arguments)
    huffman = document["schemes"]["huffman"]
    assert (round(document["entropy"], 4), huffman["average_length"]) == (0.469, 0.645)
    assert list(huffman["codewords"]) == ["sun sun", "sun rain", "rain sun", "rain rain"]
    assert (huffman["encoded"], huffman["decoded"]) == ("100", "sun sun rain sun")
    assert (huffman["within_bound"], document["schemes"]["fixed"]["within_bound"]) == (True, False)


def test_normalising_and_zero_weights_are_noted(code):
    report = code("build", "a=0,5", "b=0", "c=.7")
    assert "sum to 1.2, so they were normalised" in report
    assert "no codeword for a weight of 0: 'b'" in report


def test_one_symbol(code):
    report = code("build", "--text", "aaa", "--steps", "--tree")
    assert "H = 0.0000 bits" in report
    assert "-0.0" not in report


def test_a_table_from_standard_input(run):
    table = "Letters\r\n\r\nsymbol;p\r\né;0,5\r\n ;0,25\r\n,;0,25\r\n".encode("cp1252")
    result = run("code", "build", "--from", "-", "--json", input=table)
    assert json.loads(result.stdout)["probabilities"] == {"é": 0.5, " ": 0.25, ",": 0.25}
    assert b"Windows-1252" in result.stderr


def test_awkward_symbols_stay_text(code):
    document = code("build", *AWKWARD_WEIGHTS, "--json")
    assert list(document["schemes"]["huffman"]["codewords"]) == AWKWARD
    report = code("build", *AWKWARD_WEIGHTS, "-s", "huffman", "--steps", "--tree", "--decode", "")
    assert "\x1b" not in report
    assert [line.split()[0] for line in report.splitlines()[4 : 4 + len(SHOWN)]] == SHOWN
    assert all(f"─ {label} " in report for label in SHOWN)


@pytest.mark.parametrize("env", [{"LC_ALL": "C"}, {"PYTHONIOENCODING": "ascii"}])
def test_an_ascii_terminal(code, env):
    report = code("build", *AWKWARD_WEIGHTS, "--steps", "--tree", env=env)
    assert report.isascii()
    assert "H <= L" in report
    assert "\\u65e5\\u672c" in report
    assert "\\u2" not in report  # none of our own signs had to be escaped


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_draws_awkward_symbols(code):
    graph = code("build", *AWKWARD_WEIGHTS, "--dot", "-s", "huffman", "-s", "shannon")
    svg = subprocess.run(["dot", "-Tsvg"], input=graph.encode(), capture_output=True, check=True)
    texts = [text.text for text in ElementTree.fromstring(svg.stdout).findall(".//{*}text")]
    assert all(texts.count(f"{label} ({weight})") == 2 for weight, label in enumerate(SHOWN, 1))


def test_a_deep_code_fits_the_terminal_with_no_digit_lost(code):
    report = code("build", *(2**power for power in range(24)), "--tree", env=TERMINAL)
    assert "\x1b[36m" in report
    lines = Text.from_ansi(report).plain.splitlines()
    assert max(map(len, lines)) <= 80
    assert sum("0" * 23 in line.split() for line in lines) == 2  # in the table, and in the tree


def test_weights_beyond_a_float(code):
    report = code("build", "1e400", "1e-400", "1", "-s", "huffman", "-s", "shannon", "--steps")
    assert "1e-800" in report
    assert " no\n" not in report  # the bound holds, although H rounds to 0
    assert "H ≤ 1.0000 < H + 1" in report


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("build 1 --text a", "only one of"),
        ("build a=1 b=-2", "argument 2: the weight -2 is negative"),
        ("build hello", "use --text"),
        ("build 1 2 --svg -s fano,fixed", "one tree"),
        ("build 1 2 --textbook -s fano", "are for huffman"),
        ("build 1 2 --ties low", "min-variance, max-variance"),
        ("build 1 2 3 --max-length 1", "length of 2 or more"),
        ("build 1 1 1 --lengths", "Kraft sum is more than 1"),
        ("build 1 1.5 --lengths", "whole number"),
        ("build 1 1 --lengths --max-length 0", "drop --max-length"),
        ("build a=1 2", "SYMBOL=WEIGHT"),
        ("build 1 2 --extend 999999999", "too many"),
        ("build 1 2 --extend 11 --tree", "limited to 1,024"),
        ("build 1 2 --extend 2 --encode aba", "whole blocks of 2"),
        ("build 1 2 --encode abz", "'z', at position 3"),
        ("build a=1 b=1 ab=1 --encode aab", "two ways"),
        ("build 1 2 --dot --json", "only a graph"),
        ("build bad.csv", "use --from"),
        ("build --from bad.csv", "bad.csv: line 2: 'b' has no weight"),
        ("build --from bad.csv --encoding klingon", "unknown encoding"),
        ("build --from /dev/zero", "limited to 8 MB"),
        ("check a=0 1", "SYMBOL=CODEWORD"),
        ("check a=0 a=1", "repeated"),
        ("check {0, 10", "is '{' a digit"),
        ("check 0 10 110 ...", "a digit"),
        ("check 0 10 -w 1,2,3", "2 codewords for 3 weights"),
        ("check a=0 b=1 --text abc", "'c' has no codeword"),
        ("check A=0 B=10 C=11 --text ccccccbba", "no weight for 'A', 'B', 'C'"),
        ("check 0 1 --encode ab", "needs the symbols"),
        ("build [[.9,.1],[.4,.6]]", "transition matrix, not a table of weights: use huffzip code"),
        ("markov 1 0 0 1", "no single stationary distribution"),
    ],
)
def test_a_refusal_is_one_line(run, tmp_path, arguments, cause):
    (tmp_path / "bad.csv").write_text("a,1\nb\n")
    result = run("code", *arguments.split())
    assert (result.returncode, result.stdout) == (2, b"")
    (line,) = result.stderr.decode().splitlines()
    assert cause in line


def codewords(document, scheme="huffman"):
    return " ".join(document["schemes"][scheme]["codewords"].values())


def test_conventions_and_their_ties(code):
    haykin = ["build", ".4", ".2", ".2", ".1", ".1", "--textbook", "-s", "Huffman,shannon_fano"]
    document = code(*haykin, "--ties", "max-variance", "--swap-digits", "--steps", "--json")
    assert list(document["schemes"]) == ["huffman", "shannon-fano"]
    assert codewords(document) == "0 10 111 1101 1100"
    huffman = document["schemes"]["huffman"]
    assert list(huffman["lengths"].values()) == [1, 2, 3, 4, 4]
    assert [step["tie"] for step in huffman["steps"]] == [False, True, True, False]


def test_swapped_steps_put_the_padding_first(code):
    report = code("build", 4, 3, 2, 1, "--radix", 3, "--swap-digits", "--steps")
    assert "1 padding c (2) d (1) 3 3 3 4" in " ".join(report.split())


def test_a_limit_and_given_lengths(code):
    document = code("build", 1, 2, 4, 8, 16, 32, "--max-length", 3, "--json")
    assert codewords(document) == "100 101 110 111 00 01"
    document = code("build", "--lengths", *"3333324400", "--decode", "1110-00", "--json")
    assert " ".join(document["codewords"].values()) == "010 011 100 101 110 00 1110 1111"
    assert (document["kraft_sum"], document["decoded"]) == (1, "gf")


def test_a_text_has_its_totals_and_a_file_name_a_note(code, tmp_path):
    totals = code("build", "--text", "abracadabra", "-s", "huffman", "--json")["totals"]
    assert totals == {"schemes": {"huffman": 23}, "fixed_length": 33, "eight_bit": 88}
    (tmp_path / "prose.txt").touch()
    assert "huffzip stats --symbols chars" in " ".join(code("build", "--text", "prose.txt").split())


def test_counts_have_their_totals(code):
    report = " ".join(code("build", 45, 13, 12, 16, 9, 5, "-s", "huffman").split())
    assert re.search("huffman 224 .* fixed-length code 300 .* 8 bits a symbol 800", report)


def test_fractions_are_shown_as_typed_and_have_no_totals(code):
    report = code("build", "1/3", "1/4", "2/8", "1/6", "-s", "shannon-fano-elias", "--steps")
    assert re.findall(r"(?m)^[a-d] +(\d/\d+)", report) == ["1/3", "1/4", "2/8", "1/6"]
    assert "F - p/2" in report and "fixed-length" not in report


def test_check_uses_the_names_of_its_codewords(code):
    named = "check", "a=0", "b=10", "c=110", "d=111", "--encode", "bad", "--decode", "010110"
    document = code(*named, "-w", "d=1 c=1 b=2 a=4", "--json")
    assert (document["encoded"], document["decoded_message"]) == ("100111", "abc")
    assert (document["decoded"], document["optimal"]) == (["0", "10", "110"], True)
    assert document["totals"]["schemes"] == {"given": 14, "huffman": 14}
    report = code(*named, "--tree")
    assert re.search(r"└─1─ d +111\n", report) and report.endswith("0-10-110\nabc\n")


def test_a_markov_source_keeps_its_labels_as_text(code):
    matrix = b",[/x],\x1b[2J\n[/x],0.9,0.1\n\x1b[2J,0.4,0.6\n"
    document = code("markov", "--from", "-", "--json", input=matrix)
    assert document["stationary_exact"] == {"[/x]": "4/5", "\x1b[2J": "1/5"}
    assert round(document["entropy_rate"], 3) == 0.569
    report = code("markov", "--from", "-", input=matrix)
    assert "\x1b" not in report and "after [/x]" in report and r"after \x1b[2J" in report


def test_fano_says_which_fano_it_is(code):
    report = " ".join(code("build", 15, 7, 6, 6, 5, "-s", "fano").split())
    assert "fano 2.3077" in report and "is shannon-fano, with L = 2.2821" in report


def test_help_has_examples_and_schemes_and_no_types(run):
    for command in "code build", "code check", "stats", "dump":
        page = run(*command.split(), "--help").stdout.decode()
        assert "Examples:" in page and "<str>" not in page
        assert not re.search("--json +<bool>", page)
        assert ('"Fano code"' in page) == (command in ("code build", "stats"))


def test_a_picture_keeps_awkward_symbols_as_text(code):
    picture = ElementTree.fromstring(code("build", *AWKWARD_WEIGHTS, "--svg"))
    assert set(SHOWN) <= {text.text for text in picture.findall(".//{*}text")}


def test_nothing_is_broken_at_60_columns(code):
    arguments = "build", "--text", "this is an example of a huffman tree", "--steps", "--tree"
    narrow = Text.from_ansi(code(*arguments, env={**TERMINAL, "COLUMNS": "60"})).plain
    wide = code(*arguments, env={**UTF8, "COLUMNS": "200"})
    assert max(map(len, narrow.splitlines())) <= 60
    assert set(re.findall(r"[\w.%-]+", narrow)) == set(re.findall(r"[\w.%-]+", wide))


@pytest.mark.parametrize(
    "typed",
    [
        "{0, 01, 10}",
        "C = \\{0,01,10\\}",
        "['0', '01', '10']",
        "(0; 01; 10)",
        '{"a": "0", "b": "01", "c": "10"}',
        "a=0 b=01 c=10",
        "a -> 0, b -> 01, c -> 10",
        "1:0 2:01 3:10",
        "0=a 01=b 10=c",
    ],
)
def test_notation_is_not_taken_for_digits(typed):
    for arguments in [typed], typed.split():
        assert read_codewords(arguments, literal=False)[1] == ["0", "01", "10"]


def test_a_word_among_digits_is_noted():
    assert "'and' was taken for" in examine(["0, 10 and 11"], None, None, [], False, None).notes[0]


def test_signs_may_be_digits():
    assert read_codewords(["()", "(())"], literal=False) == ([], ["()", "(())"])
    assert read_codewords(["e=.", "a=.-", ",=--"], literal=False)[1] == [".", ".-", "--"]
    assert read_codewords(["0/", "1"], literal=True)[1] == ["0/", "1"]


def test_check_grades_a_code_and_shows_its_sets(code):
    document = code("check", "{0, 01, 10}", "--steps", "-w", "2 1 1", "--json")
    assert (document["prefix_free"], document["uniquely_decodable"]) == (False, False)
    assert (document["steps"], document["optimal"]) == ([["1"], ["0"]], False)
    document = code("check", "c=0", "b=10", "a=11", "-w", "a=.2 b=.3 c=.5", "--json")
    assert (document["average_length_exact"], document["optimal"]) == ("3/2", True)


def test_digits_that_do_not_decode(code):
    huffman = code("build", *FIRST, "--decode", "010", "--json", status=2)["schemes"]["huffman"]
    assert (huffman["decoded"], huffman["error_position"]) == (None, 2)


def test_check_json(code):
    assert code("check", "0,", "1,", "10", "--decode", "10", "--json", status=2) == {
        "radix": 2,
        "prefix_free": False,
        "prefix_pair": ["1", "10"],
        "uniquely_decodable": False,
        "ambiguity": [["1", "0"], ["10"]],
        "complete": False,
        "kraft_sum": 1.25,
        "kraft_sum_exact": "5/4",
        "decoded": None,
        "error_position": 1,
        "readings": [["10"], ["1", "0"]],
    }


def test_check_shows_where_decoding_fails(code):
    report = code("check", "0", "01", "11", "--decode", "011121", status=2)
    assert report.splitlines()[-2:] == ["Decoding fails at position 5", "01-11-[21]"]


def test_check_keeps_dashes_that_are_digits(code):
    assert code("check", "--decode", "-..--", "--", ".", "-.", "--").endswith("\n-. . --\n")


@pytest.mark.parametrize(("word", "cause"), [("-7", b"-7 is negative"), ("--stpes", b"No such")])
def test_a_word_that_begins_with_a_dash(run, word, cause):
    result = run("code", "build", "15", word)
    assert result.returncode == 2
    assert cause in result.stderr
