"""Levels on the command line."""

import os
import shutil
import subprocess
import sys

import pytest
from support.commands import contents, make, posix, read_until, refused
from support.data import CORPUS, noise

import huffzip

LOG = (CORPUS / "server.log").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "level"),
    [
        ("-3", 3),
        ("compress -1c", 1),
        ("-qc9", 9),
        ("compress --level 4", 4),
        ("-6T2 compress", 6),
        ("-T 2 -2", 2),
        ("--fast", 1),
        ("compress -3 --best", 9),
        ("--best -s huffman -5", 5),
        ("-cT1", None),
    ],
)
def test_every_way_to_give_a_level(run, arguments, level):
    assert run(*arguments.split(), input=LOG).stdout == huffzip.compress(LOG, level=level)


def test_a_value_or_a_name_is_never_a_level(run, tmp_path):
    make(tmp_path, {"-5": LOG})
    assert run("compress", "-2o", "-7", "--", "-5").returncode == 0
    assert contents(tmp_path)["-7"] == huffzip.compress(LOG, level=2)
    assert run("-3d", input=contents(tmp_path)["-7"]).stdout == LOG
    assert run("info", "--", "-7").stdout.split()[-3:] == [b"lz", b"2", b"-7"]


def test_the_environment_sets_the_default(run):
    environment = {"HUFFZIP_LEVEL": "4"}
    for arguments, settings in [
        ([], {"level": 4}),
        (["-1"], {"level": 1}),
        (["--model", "best"], {"level": 9}),
        (["--model", "bytes"], {}),
    ]:
        result = run("-c", *arguments, input=LOG, env=environment)
        assert result.stdout == huffzip.compress(LOG, **settings)
    refused(run("-c", env={"HUFFZIP_LEVEL": "high"}), 2, "HUFFZIP_LEVEL", "'high'")


@pytest.mark.parametrize("flag", ["-0", "-19", "--level=12"])
def test_a_level_out_of_range(run, flag):
    refused(run("compress", flag), 2, "from 1 to 9")


@pytest.mark.skipif(not shutil.which("tar") or sys.platform != "linux", reason="needs GNU tar")
def test_tar_takes_a_level(command, tmp_path):
    make(tmp_path, {"logs/a": LOG})
    for action in ["-cf", "logs.tar.hz", "logs"], ["-df", "logs.tar.hz"]:
        subprocess.run(["tar", "-I", f"{command} -3", *action], cwd=tmp_path, check=True)
    assert huffzip.info(tmp_path / "logs.tar.hz").levels == [3]


@posix
@pytest.mark.parametrize(
    ("arguments", "hints"),
    [("a b", 1), ("-q a", 0), ("-1 a", 0), ("--model bytes a", 0), ("noise", 0), ("short", 0)],
)
def test_a_terminal_is_told_once_what_a_level_would_save(run, tmp_path, arguments, hints):
    make(tmp_path, {"a": LOG, "b": LOG, "noise": noise(50_000), "short": LOG[:2000]})
    screen, device = os.openpty()
    run("compress", *arguments.split(), capture_output=False, stderr=device)
    os.close(device)
    assert read_until(screen).count(b"huffzip: try -3") == hints
    os.close(screen)
    assert b"try" not in run("compress", "-f", *arguments.split()).stderr
