"""The commands do what users of gzip and zstd expect."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from support.commands import (
    LONG,
    LONG_PACKED,
    PACKED,
    TEXT,
    contents,
    make,
    posix,
    refused,
    run_after,
)
from support.data import noise

import huffzip
from huffzip.cli.commands import COMMANDS
from huffzip.cli.commands.values import parse_range, parse_size
from huffzip.engines import ENGINE_NAMES, available_engines


def test_a_round_trip_keeps_its_sources_and_reports_one_line(run, tmp_path):
    make(tmp_path, {"a": LONG})
    result = run("compress", "a")
    assert (result.returncode, result.stdout) == (0, b"")
    (line,) = result.stderr.decode().splitlines()
    assert line.startswith("a -> a.hz: 3.1 MB -> 1.6 MB (50.0%), 4.00")
    assert "bits per symbol" in line and line.endswith("B/s")
    (tmp_path / "a").rename(tmp_path / "first")
    result = run("decompress", "-q", "a.hz")
    assert (result.returncode, result.stderr) == (0, b"")
    assert contents(tmp_path) == {"first": LONG, "a": LONG, "a.hz": huffzip.compress(LONG)}


@pytest.mark.parametrize(
    ("arguments", "settings"),
    [
        (["-s", "fixed", "--model", "planes", "-T1"], {"scheme": "fixed", "model": "planes"}),
        (["--best", "-"], {"model": "best"}),
    ],
)
def test_settings_reach_the_coder(run, arguments, settings):
    assert run("compress", *arguments, input=TEXT).stdout == huffzip.compress(TEXT, **settings)


def test_standard_output_takes_several_files(run, tmp_path):
    files = {"a": TEXT, "empty": b"", "b.hz": PACKED}
    make(tmp_path, files)
    packed = run("compress", "-c", *files).stdout
    assert run("decompress", input=packed).stdout == TEXT + PACKED
    assert contents(tmp_path) == files


def test_a_file_that_did_not_shrink_is_reported(run):
    assert b"did not shrink" in run("compress", input=noise(256)).stderr


@posix
def test_a_tree_keeps_its_shape_and_says_what_it_skips(run, tmp_path):
    files = {"src/a": TEXT, "src/deep/er/b": b"b"}
    make(tmp_path, {**files, "src/old.hz": PACKED})
    (tmp_path / "src/deep").chmod(0o700)
    (tmp_path / "src/link").symlink_to("a")
    (tmp_path / "src/loop").symlink_to(".")
    os.mkfifo(tmp_path / "src/fifo")
    result = run("compress", "-r", "src/", "--output-dir", "out/new")
    assert result.returncode == 0
    for name in "old.hz", "link", "loop", "fifo":
        assert f"src/{name}: skipped" in result.stderr.decode()
    assert set(contents(tmp_path / "out/new")) == {"src/a.hz", "src/deep/er/b.hz"}
    assert (tmp_path / "out/new/src/deep").stat().st_mode & 0o777 == 0o700

    make(tmp_path, {"out/new/notes": b"not for decompress"})
    result = run("decompress", "-r", "out/new/.", "--output-dir", "back")
    assert result.returncode == 0
    assert contents(tmp_path / "back") == files


def test_an_output_directory_inside_the_tree_is_not_walked_into(run, tmp_path):
    make(tmp_path, {"a.hz": huffzip.compress(PACKED), "b.hz.hz": huffzip.compress(PACKED)})
    (tmp_path / "out").mkdir()
    assert run("decompress", "-r", ".", "--output-dir", "out").returncode == 0
    assert contents(tmp_path / "out") == {"a": PACKED, "b.hz": PACKED}


def test_many_files_get_one_total_unless_verbose(run, tmp_path):
    make(tmp_path, {"tiny": b"x"} | {f"{number}": TEXT for number in range(299)})
    (line,) = run("compress", "-r", ".").stderr.decode().splitlines()
    assert line.startswith("300 files: 1.3 MB -> ") and line.endswith("; 1 did not shrink")
    lines = run("test", "-rv", ".").stderr.decode().splitlines()
    assert len(lines) == 301 and lines[-1].startswith("300 files OK")


def test_one_bad_file_does_not_stop_the_others(run, tmp_path):
    make(tmp_path, {"a.hz": PACKED, "bad.hz": PACKED[:-9], "plain": PACKED, "folder/c.hz": PACKED})
    make(tmp_path, {"z.hz": PACKED})
    before = contents(tmp_path)
    result = run("decompress", "a.hz", "gone.hz", "bad.hz", "folder", "plain", "z.hz")
    assert result.returncode == 3
    for phrase in (
        "gone.hz: " + ("" if os.name == "nt" else "No such"),  # the system's own words
        "bad.hz: cut short",
        "folder: is a dir",
        "plain: has no name of the form FILE.hz",
    ):
        assert phrase in result.stderr.decode()
    assert contents(tmp_path) == {**before, "a": TEXT, "z": TEXT}


def test_odd_names_work_and_stay_text(run, tmp_path):
    # Windows allows neither ASCII's control characters nor, by default, a long path.
    control, long = ("\x1b[2J\n", "n" * 252) if os.name == "posix" else ("\x9b2J", "n" * 100)
    names = ["-x", "[red]a", control, "a b", "名前", long]
    if sys.platform == "linux":
        names.append(os.fsdecode(b"\xff"))
    names.append("[/x]")  # a directory and a file
    make(tmp_path, dict.fromkeys(names, TEXT))
    utf8 = {"PYTHONIOENCODING": "utf-8"}
    result = run("compress", "--rm", "--", *names, env=utf8)
    assert contents(tmp_path) == {f"{name}.hz": PACKED for name in names}
    listing = run("info", "-r", ".", env=utf8).stdout
    for output in result.stderr, listing:
        assert control[0].encode() not in output
        for shown in "[red]a", "[/x]", ascii(control)[1:-1], "名前", long:
            assert shown.encode() in output.replace(b"[\\x]", b"[/x]")


def test_a_name_with_no_room_for_the_suffix_is_refused(run, tmp_path):
    make(tmp_path, {"n" * 255: TEXT})
    refused(run("compress", "--rm", "n" * 255), 1, "too long" if os.name == "posix" else "nnn")
    assert contents(tmp_path) == {"n" * 255: TEXT}


@pytest.mark.skipif(not shutil.which("tar") or sys.platform != "linux", reason="needs GNU tar")
def test_tar_can_use_it(command, tmp_path):
    make(tmp_path, {"src/a": LONG, "src/b": TEXT})
    (tmp_path / "back").mkdir()
    for arguments in ["-cf", "t.hz", "src"], ["-xf", "t.hz", "-C", "back"]:
        tar = ["tar", "-I", f"{command} -T2", *arguments]
        result = subprocess.run(tar, cwd=tmp_path, capture_output=True)
        assert (result.returncode, result.stderr) == (0, b"")
    assert LONG in huffzip.decompress((tmp_path / "t.hz").read_bytes())
    assert contents(tmp_path / "back/src") == contents(tmp_path / "src")


@pytest.mark.parametrize(
    ("arguments", "given", "wanted"),
    [
        ([], TEXT, PACKED),
        (["-c", "a"], b"", PACKED),
        (["-d", "-"], PACKED, TEXT),
        (["-dc", "-T", "4", "b.hz"], b"", TEXT),
        (["-cdT4"], PACKED, TEXT),
        (["-T1", "-q", "decompress", "-c", "b.hz"], b"", TEXT),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_the_filter_form(run, tmp_path, arguments, given, wanted):
    make(tmp_path, {"a": TEXT, "b.hz": PACKED})
    result = run(*arguments, input=given)
    assert (result.returncode, result.stdout, result.stderr) == (0, wanted, b"")


def test_d_with_a_name_writes_a_file(run, tmp_path):
    make(tmp_path, {"a.hz": PACKED})
    assert run("-d", "a.hz").returncode == 0
    assert contents(tmp_path) == {"a.hz": PACKED, "a": TEXT}


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        (["shrink"], "no such command or file (choose from compress,"),
        (["stat", "my notes.txt"], "huffzip stats 'my notes.txt'"),
        (["compres", "a"], "huffzip compress a"),
        (["compress", "--nope\x1b"], "(see huffzip compress --help)"),
        (["compress", "-s", "morse"], "shannon-fano"),
        (["compress", "--best", "--model", "bytes"], "together"),
        (["compress", "-T", "-1"], "threads"),
        (["compress", "-c", "-o", "x"], "together"),
        (["compress", "-o", "x", "a", "b"], "one input"),
        (["compress", "-o", ""], "empty"),
        (["decompress", "--max-size", "lots"], "not a size"),
        (["decompress", "--range", ":1", "--salvage"], "together"),
        (["test", "--engine", "steam"], "unknown engine"),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_wrong_usage_gets_one_line(run, tmp_path, arguments, phrase):
    result = run(*arguments)
    refused(result, 2, phrase)
    assert (result.stdout, contents(tmp_path)) == (b"", {})


def test_sizes_and_ranges():
    sizes = {"0": 0, "12B": 12, "4k": 4096, "4KiB": 4096, "4kB": 4000, "1.5G": 3 << 29}
    assert {text: parse_size(text, "") for text in sizes} == sizes
    assert [parse_range(text) for text in ("1G:", ":4K", ":")] == [
        (1 << 30, None),
        (0, 4096),
        (0, None),
    ]
    for text in "5", "2:1", "-1:", "1.5:", "1:2:3", "1X:", "٣:", "9" * 5000 + ":", "1\u212a\u0130:":
        with pytest.raises(huffzip.UsageError):
            parse_range(text)


def test_version_names_the_engine(run):
    assert (
        run("--version", env={"HUFFZIP_ENGINE": "auto"})
        .stdout.decode()
        .startswith(f"huffzip {huffzip.__version__} (engine: {available_engines()[0]}")
    )
    assert b"bitarray" in run("--version", "--engine", "bitarray").stdout
    absent = next(name for name in ENGINE_NAMES[1:] if name not in available_engines())
    refused(run("compress", env={"HUFFZIP_ENGINE": absent}), 2, absent)


def test_help_has_every_command_and_examples(run):
    result = run("-h")
    assert result.returncode == 0 and b"\x1b" not in result.stdout
    assert all(word in result.stdout.decode() for word in (*COMMANDS, "Examples", "tar -I"))
    assert any(line.strip().startswith(b"huffzip stats") for line in result.stdout.splitlines())
    module = [sys.executable, "-m", "huffzip", "decompress", "--help"]
    assert b"huffzip decompress --salvage" in subprocess.check_output(module)


@pytest.mark.parametrize(
    ("words", "wanted"),
    [
        ("de", ["decompress"]),
        ("compress a --su", ["--suffix"]),
        ("compress -s sh", ["shannon-fano", "shannon"]),
    ],
)
def test_completion(run, words, wanted):
    request = {"COMP_WORDS": f"huffzip {words}", "COMP_CWORD": str(len(words.split()))}
    result = run(env={"_HUFFZIP_COMPLETE": "complete_bash", **request})
    assert result.stdout.decode().split() == wanted


def test_a_small_job_neither_syncs_nor_loads_what_it_does_not_need(tmp_path):
    make(tmp_path, {"a": TEXT, "a.hz": b"old"})
    prelude = "import atexit; atexit.register(lambda: print(*sys.modules)); del os.fsync"
    result = run_after(prelude, tmp_path, "compress", "-f", "a")
    loaded = set(result.stdout.decode().split())
    assert result.returncode == 0 and "huffzip.cli.commands.compress" in loaded
    assert not loaded & {"rich", "numpy", "concurrent.futures", "huffzip.analysis"}
    assert "ctypes" not in loaded or os.name == "nt"  # where it tells a console from NUL


def test_a_bug_shows_no_local_variables(tmp_path):
    prelude = "from huffzip.stream import encoding; encoding.encode_span = None"
    result = run_after(prelude, tmp_path, "compress", "-o", "out", input=b"my secret")
    assert b"Traceback" in result.stderr and b"my secret" not in result.stderr
    assert contents(tmp_path) == {}


def test_info_reads_files_and_pipes_alike(run, tmp_path):
    packed = LONG_PACKED + huffzip.compress(TEXT, scheme="fano")
    make(tmp_path, {"a.hz": packed, "empty.hz": huffzip.compress(b"")})
    result = run("info", "--json", "a.hz", "-", "empty.hz", input=packed)
    from_file, from_pipe, empty = map(json.loads, result.stdout.splitlines())
    size = len(LONG + TEXT)
    assert from_file == {
        "file": "a.hz",
        "original_size": size,
        "compressed_size": len(packed),
        "ratio": len(packed) / size,
        "bits_per_symbol": 8 * len(packed) / size,
        "frames": 2,
        "chunks": 5,
        "schemes": ["fano", "huffman"],
        "models": ["bytes"],
        "levels": [],
    }
    assert from_pipe == {**from_file, "file": "-"}
    assert (empty["original_size"], empty["ratio"], empty["schemes"]) == (0, None, [])

    _, row, _, total = run("info", "a.hz", "empty.hz").stdout.decode().splitlines()
    assert row.split()[:3] == [f"{size:,}", f"{len(packed):,}", f"{len(packed) / size:.1%}"]
    assert row.split()[4:] == ["5", "fano,huffman", "bytes", "-", "a.hz"]
    assert total.endswith("(2 files)")


@pytest.mark.parametrize(
    ("span", "wanted", "piped"),
    [
        ("1048570:2M", slice(1048570, 2 << 20), False),
        ("2M:", slice(2 << 20, None), True),
        (":4K", slice(4096), False),
        ("1G:2G", slice(0), True),
    ],
)
def test_a_range_goes_to_standard_output(run, tmp_path, span, wanted, piped):
    make(tmp_path, {"a.hz": LONG_PACKED})
    source = "-" if piped else "a.hz"
    result = run("decompress", "--rm", "--range", span, source, input=LONG_PACKED * piped)
    assert (result.returncode, result.stdout) == (0, LONG[wanted])
    assert contents(tmp_path) == {"a.hz": LONG_PACKED}


def test_the_filter_takes_a_size_limit(run):
    assert run("-d", "--max-size", len(TEXT), input=PACKED).stdout == TEXT
    refused(run("-d", "--max-size", "1K", input=PACKED), 1, "limit of 1,024 bytes")


def test_a_way_out_is_given_as_a_flag(run):
    refused(
        run("stats", "--symbols", "chars", input=b"\xff"), 1, "--encoding, or use --symbols bytes"
    )
    assert b"give --encoding" in run("code", "build", "--from", "-", input=b"\xe9,1\nb,2").stdout
