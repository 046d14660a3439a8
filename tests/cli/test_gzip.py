"""In gzip's place: its options, and the programs that run it."""

import json
import os
import shutil
import subprocess
import sys

import pytest
import typer
from support.commands import LONG, PACKED, TEXT, contents, make, posix, read_until, refused, started
from support.crafting import flipped, frame_of, records_of
from support.data import MIB, ROOT

import huffzip
from huffzip.cli.arguments import VALUED
from huffzip.cli.parsing import make_app


def needs(program):
    missing = sys.platform != "linux" or not shutil.which(program)
    return pytest.mark.skipif(missing, reason=f"needs {program}")


@pytest.mark.parametrize(
    "options", ["", "-n", "-a9 --fast --model bytes", "--no-name --synchronous"]
)
def test_a_name_alone_is_compressed_and_kept(run, tmp_path, options):
    make(tmp_path, {"a": TEXT})
    assert run(*options.split(), "a").returncode == 0
    assert contents(tmp_path) == {"a": TEXT, "a.hz": PACKED}
    assert run("--uncompress", "--to-stdout", "a.hz").stdout == TEXT


def test_a_tree_and_a_suffix_there_and_back(run, tmp_path):
    make(tmp_path, {"d/a": TEXT, "d/e/b": TEXT, "d/c.hz": PACKED})
    assert run("-r", "-S", ".z", "--rm", "d").returncode == 0
    assert contents(tmp_path) == dict.fromkeys(["d/a.z", "d/e/b.z", "d/c.hz"], PACKED)
    assert run("-tvrS.z", "d").stderr.count(b" OK: ") == 4
    assert run("-dr", "--suffix=.z", "--rm", "d").returncode == 0
    assert contents(tmp_path) == dict.fromkeys(["d/a", "d/e/b", "d/c"], TEXT)
    refused(run("-S", "", "d/a"), 2, "--suffix")


def test_testing_is_silent_and_listing_is_info(run, tmp_path):
    make(tmp_path, files := {"a.hz": PACKED, "bad.hz": flipped(PACKED, 500)})
    result = run("-t", "a.hz", "a")  # as with gzip, the suffix may be left out
    assert (result.returncode, result.stdout, result.stderr) == (0, b"", b"")
    refused(run("--test", "a.hz", "bad.hz"), 3, "bad.hz")
    assert run("-l", "a.hz").stdout == run("info", "a.hz").stdout != b""
    assert contents(tmp_path) == files


def test_forced_to_standard_output_what_is_not_compressed_is_copied(run, tmp_path):
    make(
        tmp_path, {"a.hz": PACKED, "plain": LONG, "tiny": b"\x89", "none": b"", "cut": PACKED[:99]}
    )
    assert run("-dcf", "plain", "a.hz", "tiny", "none").stdout == LONG + TEXT + b"\x89"
    assert run("-df", input=TEXT).stdout == TEXT
    for arguments in "-dcf cut", "-dc plain", "-df plain", "decompress -cf plain":
        refused(run(*arguments.split()), 3)


@pytest.mark.parametrize(
    ("option", "words"), [("-N", "-o"), ("--rsyncable", "rsync"), ("-L", "MIT"), ("-Z", "-1 to -9")]
)
def test_what_cannot_work_as_in_gzip_says_why(run, option, words):
    refused(run(option), 2, option, words)


def test_a_value_is_never_a_command(run, tmp_path):
    make(tmp_path, {"p": TEXT})
    for arguments in "-o test compress p", "-qo info p", "--output stats -T 1 compress p":
        assert run(*arguments.split()).returncode == 0
    assert contents(tmp_path) == {"p": TEXT} | dict.fromkeys(["test", "info", "stats"], PACKED)


@pytest.mark.parametrize("line", ["-r src test", "-qrS .hz src code test", "-r -- test src"])
def test_nor_is_a_word_after_a_name(run, tmp_path, line):
    names = {"src", "code", "test"}.intersection(line.split())
    make(tmp_path, files := {f"{name}/a": TEXT for name in names})
    assert run(*line.split()).returncode == 0
    assert contents(tmp_path) == files | {f"{name}.hz": PACKED for name in files}


def test_standard_input_counts_as_a_name(run, tmp_path):
    make(tmp_path, {"info": TEXT})
    assert run("-", "info", input=TEXT).stdout == PACKED == contents(tmp_path)["info.hz"]


def test_after_options_a_command_that_could_be_an_input_is_refused(run, tmp_path):
    make(tmp_path, files := {"test/a": TEXT, "src/a": TEXT, "compress": TEXT, "b.hz": PACKED})
    refused(run("-r", "test", "src"), 2, "test: is both", "./test")
    refused(run("-k", "compress", "src/a"), 2, "compress: is both", "./compress")
    assert run("-q", "test", "b.hz").returncode == 0  # without -r, a directory is no input
    assert contents(tmp_path) == files


def test_a_listing_for_a_script(run, tmp_path):
    make(tmp_path, {"a b.hz": PACKED, "empty.hz": (empty := huffzip.compress(b""))})
    rows = run("-lq", "a b.hz", "empty.hz").stdout
    assert [row.split(maxsplit=3) for row in rows.decode().splitlines()] == [
        [str(len(PACKED)), str(len(TEXT)), f"{1 - len(PACKED) / len(TEXT):.1%}", "a b"],
        [str(len(empty)), "0", "0.0%", "empty"],
    ]
    assert run("info", "-q", "a b.hz", "empty.hz").stdout == rows
    assert json.loads(run("-l", "--json", "a b.hz").stdout)["original_size"] == len(TEXT)
    refused(run("--json", "a b.hz"), 2, "-l")


def test_every_option_that_takes_a_value_is_listed():
    group = typer.main.get_command(make_app(["--help"]))
    options = [each for command in (group, *group.commands.values()) for each in command.params]
    valued = {flag for each in options if not getattr(each, "is_flag", True) for flag in each.opts}
    assert valued - {"--install-completion", "--show-completion"} == VALUED


def test_a_flushed_chunk_is_written_as_soon_as_it_is_whole(command, tmp_path):
    start, *chunks, end = records_of(frame_of([b"one\n", b"two\n", b"three\n", b"four\n"]))
    with started([command, "-dT2"], tmp_path, bufsize=0) as process:
        process.stdin.write(start)
        pieces = chunks[0], chunks[1] + chunks[2] + chunks[3][:5], chunks[3][5:]
        for piece, expected in zip(pieces, [b"one\n", b"two\nthree\n", b"four\n"], strict=True):
            process.stdin.write(piece)
            assert read_until(process.stdout.fileno(), expected) == expected
        assert process.communicate(end) == (b"", b"") and process.returncode == 0


@posix
def test_holes_are_kept(run, tmp_path):
    with open(tmp_path / "disk", "wb") as file:
        for place in 5 * MIB + 1, 5 * MIB + 70_000, 20 * MIB - 3:
            file.seek(place)
            file.write(b"data")
        file.truncate(32 * MIB + 5)
    data, blocks = (tmp_path / "disk").read_bytes(), (tmp_path / "disk").stat().st_blocks
    assert run("disk").returncode == run("-d", "disk.hz", "-o", "named").returncode == 0
    for name, mode in ("redirected", "wb"), ("appended", "ab"):
        with open(tmp_path / name, mode) as file:
            run("-dc", "disk.hz", capture_output=False, stdout=file)
    for name in "named", "redirected", "appended":
        assert (tmp_path / name).read_bytes() == data
        assert name == "appended" or (tmp_path / name).stat().st_blocks <= blocks + 256


@posix
@pytest.mark.parametrize("count", [1, 200], ids=["one file", "by workers"])
def test_holes_are_made_unless_the_last_word_is_no_sparse(run, tmp_path, count):
    names, size = [f"{number}.hz" for number in range(count)], 128 << 10
    make(tmp_path, dict.fromkeys(names, huffzip.compress(bytes(size))))
    for line, holes in (
        ("-df --no-sparse", False),
        ("-df --no-sparse --sparse", True),
        ("decompress -f --no-sparse", False),
    ):
        assert run(*line.split(), *names, env={"HUFFZIP_THREADS": "2"}).returncode == 0
        assert (tmp_path / "0").read_bytes() == bytes(size)
        assert (512 * (tmp_path / "0").stat().st_blocks < size) == holes
    with open(tmp_path / "out", "wb") as file:
        run("-dc", "--no-sparse", "0.hz", capture_output=False, stdout=file)
    assert 512 * (tmp_path / "out").stat().st_blocks >= size


def test_removing_one_of_several_links_gets_a_remark(run, tmp_path):
    make(tmp_path, {"x": TEXT})
    os.link(tmp_path / "x", tmp_path / "y")
    assert b"data remains under 1 other hard link" in run("compress", "--rm", "x").stderr
    assert contents(tmp_path) == {"x.hz": PACKED, "y": TEXT}


@needs("logrotate")
def test_logrotate(command, tmp_path):
    settings = f"compresscmd {command}\ncompressext .hz\ncompressoptions -9\ncompress\nrotate 2"
    make(tmp_path, {"app.log": TEXT, "rules": f"{tmp_path}/app.log {{\n{settings}\n}}\n".encode()})
    subprocess.run(
        ["logrotate", "-f", "-s", "state", "rules"], cwd=tmp_path, check=True, umask=0o22
    )
    assert (tmp_path / "app.log.1.hz").read_bytes() == huffzip.compress(TEXT, level=9)


@needs("sort")
def test_sort_compresses_its_temporary_files(command, tmp_path):
    lines = [b"%d\n" % (number * 7919 % 30_011) for number in range(30_000)]
    (wrapper := tmp_path / "counted").write_text(
        f'#!/bin/sh\necho "[$1]" >> calls\nexec {command} "$@"'
    )
    wrapper.chmod(0o755)
    arguments = ["sort", "-n", "-S600K", "-T.", f"--compress-program={wrapper}"]
    output = subprocess.check_output(arguments, input=b"".join(lines), cwd=tmp_path)
    assert output == b"".join(sorted(lines, key=int))
    assert set((tmp_path / "calls").read_text().split()) == {"[]", "[-d]"}


@needs("file")
def test_file_knows_the_magic(tmp_path):
    make(tmp_path, {"a": PACKED})
    said = subprocess.check_output(["file", "-bm", ROOT / "examples/huffzip.magic", tmp_path / "a"])
    assert said == b"huffzip compressed data, version 1\n"
