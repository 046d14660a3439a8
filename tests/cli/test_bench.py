import bz2
import json

import pytest
from support.commands import posix
from support.data import PROSE

import huffzip
from huffzip.analysis.timing import Coder, time_coders


def test_json_has_real_sizes_for_each_path_and_goes_on_after_a_bad_one(run, tmp_path):
    (tmp_path / "folder").mkdir()
    (tmp_path / "folder" / "a").write_bytes(PROSE[:1000])
    (tmp_path / "folder" / "b").write_bytes(PROSE)
    (tmp_path / "empty").touch()
    result = run("bench", "--json", "--sample", "3000", "missing", "empty", "folder")
    assert result.returncode == 1
    assert [line.split(b":")[1] for line in result.stderr.splitlines()] == [b" missing", b" empty"]
    report = json.loads(result.stdout)
    assert (report["file"], report["bytes"]) == ("folder", 3000)
    samples = PROSE[:1000], PROSE[:2000]
    for name, encode in {
        "huffzip --model auto": huffzip.compress,
        "huffzip -s fixed": lambda data: huffzip.compress(data, scheme="fixed"),
        "bz2": bz2.compress,
    }.items():
        assert report["coders"][name]["compressed_size"] == sum(map(len, map(encode, samples)))
    assert all(coder["decode_speed"] > 0 for coder in report["coders"].values())


@posix
def test_the_table_shows_a_name_as_text(run, tmp_path):
    (tmp_path / "[red]\x1b[2J").write_bytes(PROSE[:2000])
    screen = run("bench", "[red]\x1b[2J").stdout.decode()
    assert "[red]\\x1b[2J" in screen
    assert f"{len(huffzip.compress(PROSE[:2000], model='best')):,}" in screen
    assert max(map(len, screen.splitlines())) <= 80


@pytest.mark.parametrize("wrong", [b"abd", b"ab", b"abcd"])
def test_a_coder_that_gets_it_wrong_is_caught(wrong):
    with pytest.raises(huffzip.HuffzipError, match="cheat"):
        time_coders([Coder("cheat", bytes, lambda packed: wrong)], b"abc", 1)
