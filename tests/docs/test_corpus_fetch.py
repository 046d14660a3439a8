"""corpus/fetch.py, on a copy of it that is given small sets of our own making."""

import hashlib
import io
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
from support.data import CORPUS

FILES = {"canterbury/one.txt": b"one", "canterbury/two": b"two", "large/three.txt": b"three"}


@pytest.fixture
def fetch(tmp_path):
    shutil.copy(CORPUS / "fetch.py", tmp_path)
    lines = [f"{hashlib.sha1(data).hexdigest()}  {name}\n" for name, data in FILES.items()]
    (tmp_path / "canterbury.sha1").write_text("".join(lines))
    (tmp_path / "source").mkdir()

    def fetch(source):
        arguments = [sys.executable, tmp_path / "fetch.py", source]
        return subprocess.run(arguments, capture_output=True, text=True)

    return fetch


def downloaded(tmp_path):
    folder = tmp_path / "downloaded"
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def make_archive(path, members):
    with tarfile.open(path, "w:gz") as tar:
        for name, data in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            tar.addfile(member, io.BytesIO(data))


@pytest.mark.parametrize("locate", [str, Path.as_uri], ids=["folder", "url"])
def test_from_archives(fetch, tmp_path, locate):
    source = tmp_path / "source"
    make_archive(source / "cantrbry.tar.gz", {"one.txt": b"one", "../two": b"two"})
    make_archive(source / "large.tar.gz", {"./three.txt": b"three", "E.coli": b"acgt"})
    assert fetch(locate(source)).returncode == 0
    assert downloaded(tmp_path) == FILES

    shutil.rmtree(source)  # what is there and right is not fetched again; what is wrong is
    assert fetch(locate(source)).returncode == 0
    (tmp_path / "downloaded/large/three.txt").write_bytes(b"thr")
    assert fetch(locate(source)).returncode == 1


def test_a_file_that_is_wrong_or_missing_is_named_and_not_kept(fetch, tmp_path):
    (tmp_path / "source/one.txt").write_bytes(b"One")
    result = fetch(tmp_path / "source")
    assert result.returncode == 1 and not downloaded(tmp_path)
    assert result.stderr.endswith("source: one.txt: wrong checksum, two: not found\n")

    for name, data in FILES.items():
        (tmp_path / "source" / name).parent.mkdir(exist_ok=True)
        (tmp_path / "source" / name).write_bytes(data)
    assert fetch(tmp_path / "source").returncode == 0
    assert downloaded(tmp_path) == FILES


def test_a_damaged_archive_gets_one_line(fetch, tmp_path):
    archive = tmp_path / "source/cantrbry.tar.gz"
    make_archive(archive, {"one.txt": b"one", "two": b"two"})
    archive.write_bytes(archive.read_bytes()[:60])
    result = fetch(archive.parent.as_uri())
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
