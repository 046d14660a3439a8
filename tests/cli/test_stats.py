"""`huffzip stats`, through the real command."""

import gzip
import json
import math
import os
import random
import re
import struct
import subprocess
from pathlib import Path

import pytest
from support.commands import UTF8, posix
from support.data import ROOT
from support.engines import needs_native

import huffzip
from huffzip.codes.schemes import SCHEMES
from huffzip.models import MODELS

PROSE_PATH = ROOT / "corpus" / "prose.txt"
PROSE = PROSE_PATH.read_bytes()
NOISE = random.Random(0).randbytes(60_000)


@pytest.fixture
def stats(run):
    def stats(*arguments, env=UTF8, **options):
        result = run("stats", *arguments, env=env, **options)
        assert (result.returncode, result.stderr) == (0, b"")
        return result.stdout.decode()

    return stats


@pytest.fixture
def records(stats):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    def records(*arguments, **options):
        lines = stats("--json", *arguments, **options).splitlines()
        return [json.loads(line, parse_constant=refuse) for line in lines]

    return records


def write(folder, **files):
    for name, data in files.items():
        (folder / name).write_bytes(data)
    return list(files)


def rows(screen, start):
    return [line.split() for line in screen.splitlines() if line.startswith(f"{start} ")]


def test_one_screen_shows_the_figures_of_the_json(stats, records):
    screen, (record,) = stats("--sizes", input=PROSE), records(input=PROSE)
    lines = stats(input=PROSE).splitlines()
    assert len(lines) <= 23 and max(map(len, screen.splitlines())) <= 80
    assert "\x1b" not in screen and not any(line.endswith(" ") for line in lines)
    assert lines[0] == f"stdin  {len(PROSE):,} bytes, {len(set(PROSE))} distinct"
    assert lines[1] == f"Verdict  {record['verdict']}."
    assert re.search(rf"Entropy {record['entropy']:.4f} .* {record['entropy_bytes']:,} ", screen)
    assert list(record["schemes"]) == list(SCHEMES)
    for name, figures in record["schemes"].items():
        code, file = rows(screen, name)
        size, header = len(huffzip.compress(PROSE, scheme=name, model="bytes")), int(file[2])
        assert code[1] == f"{figures['bits_per_symbol']:.4f}"
        assert code[3:] == [
            f"{figures['efficiency']:.2%}",
            f"{figures['redundancy']:.4f}",
            str(figures["longest_codeword"]),
            f"{size:,}",
        ]
        assert (figures["file_bytes"], figures["header_bytes"]) == (size, header)
        assert [file[1], file[3]] == [f"{size - header:,}", f"{size:,}"]
    sizes = {f"-{level}": record["levels"][level] for level in "136"}
    sizes |= {f"--model {each.name}": record["models"][each.name] for each in MODELS.values()}
    sizes |= {"by default": record["models"]["auto"], "--best": record["models"]["best"]}
    for name, figures in sizes.items():
        assert re.search(rf"\n{name} +{figures['file_bytes']:,} +[\d.]+%  [a-z]", screen)
    assert record["gzip_bytes"] == len(gzip.compress(PROSE, 6))
    assert rows(screen, "gzip,")[0][3] == f"{record['gzip_bytes']:,}"
    first, second = record["conditional_entropy"]
    assert f"previous byte: {first:.4f}; given the previous two: {second:.4f}*\n" in screen
    assert "\n* is underestimated" in screen
    assert record["estimated"] == [] and "~" not in screen


def test_nothing_is_broken_at_60_columns(stats):
    arguments = "--sizes", "--table", "--randomness", "-s", "Huffman,shannon_fano", PROSE_PATH.name
    narrow, wide = (
        stats(*arguments, env={**UTF8, "COLUMNS": width}, cwd=PROSE_PATH.parent)
        for width in ("60", "200")
    )
    assert max(map(len, narrow.splitlines())) <= 60
    assert set(re.findall(r"[\w.%-]+", narrow)) == set(re.findall(r"[\w.%-]+", wide))


def test_the_tree_is_the_one_that_huffman_built(stats):
    screen = stats("--tree", input=b"this is an example of a huffman tree")
    # Merged lightest first, no node is heavier than one that is nearer the root.
    nodes = re.findall(r"(?m)^([│ ]*)[├└]─[01]─(?:┐| \S) +(\d+)", screen)
    weights = [weight for _, weight in sorted((-len(indent), int(w)) for indent, w in nodes)]
    assert len(weights) == 30 and weights == sorted(weights)


def test_a_listing_has_what_compress_writes_and_the_best_command(stats, tmp_path):
    floats = struct.pack("<30000f", *map(random.Random(0).gauss, [0] * 30000, [1] * 30000))
    listing = stats(*write(tmp_path, a=floats, b=PROSE, c=NOISE))
    found = {row[-1]: row[3:-1] for row in map(str.split, listing.splitlines())}
    for name, data, level, advice in [
        ("a", floats, None, "default"),
        ("b", PROSE, 3, "-3"),
        ("c", NOISE, None, "none"),
    ]:
        size, best = len(huffzip.compress(data)), len(huffzip.compress(data, level=level))
        shares = f"{size / len(data):.1%}", f"{best / len(data):.1%}"
        assert found[name] == [f"{size:,}", shares[0], advice, shares[1]]


def test_standard_input_gives_the_figures_of_the_file(records):
    piped, named = records("-", PROSE_PATH, input=PROSE)
    assert (piped.pop("file"), named.pop("file")) == ("-", str(PROSE_PATH))
    assert piped == named


def test_an_ascii_terminal_gets_ascii(stats):
    options = "--table", "--tree", "--randomness"
    screen = stats(*options, input="naïve ".encode() * 999, env={"PYTHONIOENCODING": "ascii"})
    assert screen.isascii() and "\\u" not in screen
    assert re.search(r"fixed +3.0000 +=+#+ ", screen) and rows(screen, r"\xc3")


def test_bars_need_no_colour(stats):
    terminal = {**UTF8, "FORCE_COLOR": "1", "TERM": "xterm", "NO_COLOR": ""}
    assert "\x1b[34m█" in stats(input=PROSE, env=terminal)
    plain = stats("--table", input=PROSE, env={**terminal, "NO_COLOR": "1"})
    assert "▒█" in plain and not re.search(r"\x1b\[[0-9;]*3\dm", plain)
    assert max(map(len, re.sub(r"\x1b\[[0-9;]*m", "", plain).splitlines())) <= 80


def test_empty_and_one_symbol_inputs(stats, records, tmp_path):
    names = write(tmp_path, empty=b"", one=b"a", run=b"a" * 9999)
    empty, one, run = records("--randomness", *names)
    for record in empty, one, run:
        for value in record["entropy"], *record["conditional_entropy"]:
            assert value == 0 and math.copysign(1, value) == 1
        assert record["randomness"]["serial_correlation"] is None
    assert [record["schemes"]["huffman"]["payload_bits"] for record in (empty, run)] == [0, 9999]
    assert "nothing to compress" in empty["verdict"] and "too short" in one["verdict"]
    screens = stats("--table", "--tree", "--randomness", *names)
    assert screens.count("Verdict") == 3 and not re.search(r"nan|-0\.0", screens)


def test_verdicts_on_what_will_not_compress(records, tmp_path):
    names = write(tmp_path, noise=NOISE, gz=gzip.compress(PROSE), hz=huffzip.compress(PROSE))
    noise, gz, hz = records(*names)
    assert noise["verdict"] == gz["verdict"] == "already compressed or encrypted: nothing to gain"
    assert hz["verdict"].startswith("already compressed by huffzip")
    assert noise["command"] is gz["command"] is hz["command"] is None


@pytest.mark.parametrize(
    ("data", "best"),
    [
        (PROSE, "huffzip compress -3"),
        (NOISE.translate(b"ACGTacgt" * 32) * 3, "huffzip compress -1"),
        (bytes(byte & 15 for byte in NOISE), "huffzip compress"),
        (
            struct.pack("<30000f", *map(random.Random(0).gauss, [0] * 30000, [1] * 30000)),
            "huffzip compress",
        ),
    ],
    ids=["text", "copies", "no order", "numbers"],
)
def test_the_verdict_names_the_cheap_command_that_gets_most_of_the_gain(records, run, data, best):
    (record,) = records(input=data)
    assert record["command"] == best and f"`{best}`" in record["verdict"]
    written = run(*best.split()[1:], input=data).stdout
    sizes = {f"-{level}": size for level, size in record["levels"].items()}
    assert len(written) == sizes.get(best.split()[-1], record["models"]["auto"])["file_bytes"]
    assert "--best" not in record["verdict"]


def test_best_is_named_where_it_is_worth_its_time(records):
    words = random.Random(0).choices(PROSE.split(), k=30_000)
    (record,) = records(input=b" ".join(words))
    assert record["command"] == "huffzip compress -3" and "`--best` reaches" in record["verdict"]
    # Each byte is one of 32 that may follow the last, which makes no repeat long enough to pay.
    generator, chain = random.Random(0), bytearray(1)
    for _ in range(200_000):
        chain.append(NOISE[32 * chain[-1] + generator.randrange(32)])
    (record,) = records(input=bytes(chain))
    assert record["command"] == "huffzip compress --best"


def test_blocks_that_beat_the_entropy_are_explained(stats):
    assert "each block gets a code" in stats(input=b"ab" * 16384 + b"cd" * 16384)


def test_table_and_tree_have_the_canonical_codewords(stats, records):
    options = "--table", "-s", "shannon", "-s", "huffman"
    screen = stats(*options, "--tree", "--canonical", input=b"abracadabra")
    assert "fixed" not in screen
    table, trees = screen.partition("Symbols")[2].split("shannon: tree")
    assert rows(table, "a") == [["a", "5", "0.4545", "1.14", "00", "0"]]
    assert rows(table, "d") == [["d", "1", "0.0909", "3.46", "1001", "110"]]
    assert re.findall(r" d +1  (\d+)", trees) == ["1001", "110"]

    (record,) = records(*options, input=b"abracadabra")
    assert list(record["schemes"]) == ["shannon", "huffman"]
    assert [row["symbol"] for row in record["table"]] == list(b"abrcd")
    assert record["table"][0] == {
        "symbol": ord("a"),
        "count": 5,
        "probability": 5 / 11,
        "ideal_length": pytest.approx(math.log2(11 / 5)),
        "codewords": {"shannon": "00", "huffman": "0"},
    }


def test_text_has_no_file_size(stats, records):
    data = "да нет да\n".encode("koi8-r")
    (record,) = records("--symbols", "words", "--encoding", "koi8-r", "--table", input=data)
    assert (record["bytes"], record["symbols"], record["distinct"]) == (10, 3, 2)
    assert record["table"][0]["symbol"] == "да"
    assert record["schemes"]["huffman"]["file_bytes"] is record["models"] is None
    screen = stats("--symbols", "chars", input="да нет".encode("utf-16"))
    assert "14 bytes of utf-16, 6 chars" in screen and ".hz" not in screen


@posix
def test_names_and_symbols_stay_text(stats, tmp_path):
    name, text = "[red]a\x1b[2J[", "[/x] \x1b[2J :smile:"
    (tmp_path / name).write_text(text)
    screen = stats("--symbols", "words", "--table", "--tree", name)
    assert screen.startswith(r"[red]a\x1b[2J[  ") and "\x1b" not in screen
    assert screen.count("[/x]") == screen.count(":smile:") == 3
    assert r"[red]a\x1b[2J[" in stats(".")


def test_a_folder_gives_a_row_for_each_file_and_a_total(run, tmp_path):
    (tmp_path / "top" / "inner").mkdir(parents=True)
    first, second = b"ab" * 500, b"abcd" * 750
    write(tmp_path / "top", a=first)
    write(tmp_path / "top" / "inner", b=second)
    result = run("stats", "-s", "huffman", "missing", "top", env=UTF8)
    assert result.returncode == 1
    with pytest.raises(FileNotFoundError) as missing:
        (tmp_path / "missing").stat()
    assert result.stderr.decode() == f"huffzip: missing: {missing.value.strerror}\n"
    a, b = len(huffzip.compress(first, model="bytes")), len(huffzip.compress(second, model="bytes"))
    screen = result.stdout.decode().replace(os.sep, "/")
    lines = [line.split(maxsplit=5) for line in screen.splitlines()]
    assert [line for line in lines if line[0][0].isdigit()] == [
        ["1,000", "1.0000", "1.0000", str(a), f"{a / 1000:.1%}", "top/a"],
        ["3,000", "2.0000", "2.0000", str(b), f"{b / 3000:.1%}", "top/inner/b"],
        ["4,000", "1.7500", "1.7500", str(a + b), f"{(a + b) / 4000:.1%}", "total of 2 files"],
    ]


def test_randomness_of_one_file_and_of_several(stats, tmp_path):
    write(tmp_path, swing=b"\0\xff" * 128)
    screen = stats("--randomness", "swing")
    assert re.search(r"chi-square +32512.00 .*\n.*\nmean +127.5000 .*\nserial.* -1.000000", screen)
    assert re.search(
        r"32512.00 +0.0000 +127.5000 +-1.000000  \.[/\\]swing", stats("--randomness", ".")
    )


def test_undecodable_text_does_not_stop_the_others(run, tmp_path):
    names = write(tmp_path, bad=b"caf\xe9!", good=b"tea")
    result = run("stats", "--json", "--symbols", "chars", *names)
    assert result.returncode == 1 and json.loads(result.stdout)["file"] == "good"
    assert re.fullmatch(rb"huffzip: bad: not utf-8 text at byte 3 .*--encoding.*\n", result.stderr)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-s lzw", "unknown scheme 'lzw'"),
        ("--symbols lines", "choose from bytes, chars, words"),
        ("--symbols chars --encoding hex", "unknown encoding 'hex'"),
        ("--encoding utf-8", "add --symbols"),
        ("--symbols words --randomness", "tests bytes"),
        ("--json --tree", "cannot be shown with --json"),
    ],
)
def test_usage_errors(run, options, message):
    result = run("stats", *options.split())
    assert (result.returncode, result.stdout, result.stderr.count(b"\n")) == (2, b"", 1)
    assert message in result.stderr.decode()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_not_blamed_on_the_inputs(run):
    with open("/dev/full", "wb") as full:
        streams = {"capture_output": False, "stdout": full, "stderr": subprocess.PIPE}
        result = run("stats", PROSE_PATH, PROSE_PATH, **streams)
    assert (result.returncode, result.stderr) == (1, b"huffzip: stdout: No space left on device\n")


def test_a_reader_that_leaves_ends_the_run_quietly(command):
    arguments = [command, "stats", "--table", PROSE_PATH]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


@needs_native
def test_a_large_pipe_has_exact_totals_and_marked_estimates(stats, records):
    data = b"ab" * (9 << 19) + b"cdef" * (9 << 18)  # the second half differs from the first
    (record,) = records(input=data)
    assert (record["bytes"], record["entropy"]) == (len(data), 2.5)
    assert record["schemes"]["huffman"]["payload_bits"] == 2.5 * len(data)
    assert {"conditional_entropy", "file_bytes", "gzip_bytes"} <= set(record["estimated"])
    assert record["sample_bytes"] == 768 << 10
    assert record["entropy_profile"][0] == pytest.approx(1)
    assert record["entropy_profile"][-1] == pytest.approx(2)
    assert record["schemes"]["huffman"]["file_bytes"] == pytest.approx(
        len(data) * 1.5 / 8, rel=0.01
    )

    screen = stats("-s", "huffman", "--sizes", input=data)
    code, file = rows(screen, "huffman")
    assert code[1] == "2.5000" and file[3] == f"{len(huffzip.compress(data, model='bytes')):,}"
    assert rows(screen, "--best")[0][1].startswith("~")
    assert "~ is an estimate" in screen and "786.4 kB" in screen
