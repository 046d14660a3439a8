"""A type checker takes the file object for what it is."""

import os
import subprocess
import sys

import pytest
from support.data import ROOT

PROGRAM = """
import io, pickle
from typing import IO, BinaryIO
import huffzip

pickle.dump(1, huffzip.open("a.hz", "wb"))
pickle.load(huffzip.open("a.hz"))
io.TextIOWrapper(huffzip.open("a.hz"))
generic: IO[bytes] = huffzip.open("a.hz", "wb")
with huffzip.open("a.hz") as file:
    binary: BinaryIO = file
    file.peek()
"""


def test_it_is_a_binary_file_to_mypy(tmp_path):
    pytest.importorskip("mypy")
    # Reading only the modules that declare the file object keeps this quick.
    (tmp_path / "mypy.ini").write_text(
        "[mypy]\nfollow_imports = skip\nno_site_packages = true\ncache_dir = " + os.devnull + "\n"
        "[mypy-huffzip,huffzip.file.*,huffzip.stream.sharing]\n"
        "follow_imports = silent\n"
    )
    command = [sys.executable, "-m", "mypy", "--config-file", tmp_path / "mypy.ini", "-c", PROGRAM]
    result = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    assert result.returncode == 0, result.stdout + result.stderr
