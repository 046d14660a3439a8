"""Reading 4 KB near the end of a 1 GB file, against decoding all that comes before it.

    pytest benchmarks/test_random_access.py

The table gives each time as a multiple of the fastest. The file is in the page cache throughout.
"""

from pathlib import Path

import pytest

import huffzip

SIZE = 10**9
POSITION = SIZE - 100_000
TEXT = (Path(__file__).parents[1] / "corpus/prose.txt").read_bytes()
EXPECTED = (TEXT * 2)[POSITION % len(TEXT) :][:4096]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("random-access") / "large.hz"
    with huffzip.open(path, "wb") as file:
        while left := SIZE - file.tell():
            file.write(TEXT[:left])
    yield path
    path.unlink()


def test_decoding_up_to_there(benchmark, path):
    def read():
        with huffzip.open(path) as file:
            while left := POSITION - file.tell():
                file.read1(left)
            return file.read(4096)

    assert benchmark.pedantic(read, rounds=5) == EXPECTED


def test_first_seek(benchmark, path):
    def read():
        with huffzip.open(path) as file:
            file.seek(POSITION)
            return file.read(4096)

    assert benchmark(read) == EXPECTED


def test_later_seek(benchmark, path):
    def read():
        file.seek(0)  # lets go of the decoded chunk
        file.seek(POSITION)
        return file.read(4096)

    with huffzip.open(path) as file:
        read()
        assert benchmark(read) == EXPECTED
