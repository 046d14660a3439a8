"""A valid line is read without Typer, and may not behave any differently for it."""

import os
import re
from functools import cache
from inspect import signature

import pytest
import typer
from hypothesis import given, settings
from hypothesis import strategies as st
from support.commands import PACKED, TEXT, contents, make, refused, run_after

from huffzip.cli import parsing
from huffzip.cli.arguments import in_typer_form, read_call
from huffzip.cli.commands import COMMANDS
from huffzip.errors import UsageError

FILES = {"a": TEXT, "b.hz": PACKED, "cut.hz": PACKED[:-9], "-x": TEXT, "folder/c": TEXT}

LIST_MODULES = (
    "import atexit; atexit.register(lambda: open('modules', 'w').write(' '.join(sys.modules)))"
)


def loaded_by(folder, line, given=b""):
    make(folder, FILES)
    result = run_after(LIST_MODULES, folder, *line.split(), input=given)
    assert result.returncode == 0, result.stderr
    return set((folder / "modules").read_text().split())


@pytest.mark.parametrize(
    ("line", "given"),
    [
        ("", TEXT),
        ("-3 -d", PACKED),
        ("--best -c a", b""),
        ("-dcT2 b.hz", b""),
        ("compress a -", TEXT),
        ("compress -3qr folder --output-dir=out -s fano", b""),
        ("decompress b.hz -o out --no-sparse --max-size 1M", b""),
        ("test -q b.hz", b""),
        ("info -r b.hz", b""),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_valid_line_loads_nothing_heavy(tmp_path, line, given):
    heavy = {"typer", "rich", "numpy", "inspect", "dataclasses", "fractions", "json"}
    assert not loaded_by(tmp_path, line, given) & heavy


@pytest.mark.parametrize("line", ["stats a", "dump b.hz"])
def test_a_report_on_names_loads_rich_but_not_typer(tmp_path, line):
    assert loaded_by(tmp_path, line) & {"typer", "rich"} == {"rich"}


@cache
def options_of(name):
    """As Typer knows them."""
    group = typer.main.get_command(parsing.make_app([name]))
    return getattr(group, "commands", {name: group})[name].params


NAMES = st.sampled_from(["a", "b c", "-", "", "é", "7", "x=y", "test"])
TEXTS = NAMES | st.sampled_from(["--", "-3", "-c", "--fast", "-o", "=", "--help", "--level=2"])
ODD_WORDS = TEXTS | st.text("-=cdoqT19 _+٣", max_size=5).map("-{}".format)


@st.composite
def valid_lines(draw):
    """Each option in each of its spellings, in any order, among names."""
    name = draw(st.sampled_from(["compress", "decompress", "filter", "test", "info", "bench"]))
    words = ["a"] if name == "filter" else [name]
    for option in draw(st.lists(st.sampled_from(options_of(name)), max_size=6)):
        flag = draw(st.sampled_from(option.opts + option.secondary_opts))
        is_short, values = len(flag) == 2, []
        if is_short and name != "bench" and draw(st.booleans()):
            flag = f"-q{flag[1]}"
        if not option.is_flag:
            values = [draw(st.integers(0, 300).map(str) if option.metavar == "N" else TEXTS)]
            if values[0] and draw(st.booleans()):
                flag += ("" if is_short else "=") + values.pop()
        words += [flag, *values, *draw(st.lists(NAMES, max_size=1))]
    return words + draw(st.just([]) | st.lists(TEXTS, max_size=2).map(["--"].__add__))


def meaning(call):
    arguments = signature(call.func).bind(*call.args, **call.keywords)
    arguments.apply_defaults()
    return call.func, repr(arguments)


def assert_read_alike(words):
    try:
        words = in_typer_form(words)
    except UsageError:
        return
    if call := read_call(words):
        assert meaning(call) == meaning(parsing.parse(words))


@settings(max_examples=100)
@given(valid_lines())
def test_a_valid_line_is_read_as_typer_reads_it(words):
    words = in_typer_form(words)
    assert meaning(read_call(words)) == meaning(parsing.parse(words))


@settings(max_examples=200)
@given(valid_lines(), st.lists(ODD_WORDS, max_size=2), st.data())
def test_any_line_is_read_alike_or_left_to_typer(words, odd_words, data):
    place = data.draw(st.integers(0, len(words)))
    words[place : place + data.draw(st.integers(0, 1))] = odd_words
    assert_read_alike(words)


@pytest.mark.parametrize("line", ["test -q- a", "-c- a", "-T", "-T+4", "--keep=1", "test -3"])
def test_a_doubtful_line_is_left_to_typer(line):
    assert read_call(in_typer_form(line.split())) is None


@pytest.mark.parametrize("name", ["", *COMMANDS, "code build"])
def test_help_shows_no_types(name, capsys):
    with pytest.raises(SystemExit):
        parsing.parse([*name.split(), "--help"])
    shown = capsys.readouterr().out
    assert "--help" in shown and not re.search(r"<\w+>", shown)


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("", 0),
        ("-d", 3),
        ("-d b.hz cut.hz gone", 3),
        ("-d test", 2),
        ("a ./-x -", 0),
        ("-x", 2),
        ("-1 a -9", 0),
        ("b.hz -3 -d", 0),
        ("-0 a", 2),
        ("-9c1 a", 0),
        ("compress a -o --level=3", 0),
        ("compress a -S -d -3", 0),
        ("-3k -- -x", 0),
        ("compress -d b.hz", 2),
        ("decompress -3 b.hz", 2),
        ("compress -- --level=3", 1),
        ("-- -x", 0),
        ("compres a", 2),
        ("compress a folder b.hz", 1),
        ("test b*.hz", int(os.name != "nt")),  # only Windows leaves patterns to the program
        ("compress -rf folder -- -x", 0),
        ("compress a --quiet=yes", 2),
        ("decompress b", 0),
        ("decompress -ck b.hz -", 3),
        ("test b.hz cut.hz", 3),
        ("info b.hz a", 3),
        ("dump b.hz", 0),
        ("dump b.hz b.hz", 2),
        ("stats a gone", 1),
        ("bench gone", 1),
        ("HUFFZIP_LEVEL=3 compress a", 0),
        ("HUFFZIP_LEVEL=ten a", 2),
        ("HUFFZIP_THREADS=many -d b.hz", 2),
        ("HUFFZIP_ENGINE=steam test b.hz", 2),
        ("_HUFFZIP_COMPLETE= compress a", 0),
    ],
)
def test_a_line_means_the_same_with_or_without_typer(run, tmp_path, line, status):
    words = line.split()
    variables = dict([words.pop(0).split("=")] if re.match(r"\w+=", line) else [])
    make(tmp_path, FILES)
    assert run(*words, input=TEXT, env=variables).returncode == status
    assert_read_alike(words)


@pytest.mark.parametrize(
    ("line", "phrase"),
    [("dump a b", "takes one file"), ("code check", "give some codewords"), ("-d -x", "-x")],
)
def test_wrong_names_get_one_line(run, line, phrase):
    refused(run(*line.split()), 2, phrase, "--help")


@pytest.mark.parametrize(
    ("line", "usage"),
    [
        ("-d -h", "huffzip [OPTIONS] [FILE]..."),
        ("compress a -h", "huffzip compress [OPTIONS] [FILE]..."),
        ("code check -h", "huffzip code check [OPTIONS] [SYMBOL=]CODEWORD..."),
    ],
)
def test_the_usage_line_shows_the_names(run, line, usage):
    result = run(*line.split())
    assert result.returncode == 0 and f"Usage: {usage}" in result.stdout.decode()


@pytest.mark.parametrize("line", ["compress a", "compress -T1 a"])
def test_ctrl_c_as_an_exception_ends_quietly(tmp_path, line):
    """That is how it arrives on Windows."""
    make(tmp_path, {"a": TEXT})
    prelude = "def interrupt(*_): raise KeyboardInterrupt\nos.write = interrupt"
    result = run_after(prelude, tmp_path, *line.split())
    assert (result.returncode, result.stderr, contents(tmp_path)) == (130, b"", {"a": TEXT})
