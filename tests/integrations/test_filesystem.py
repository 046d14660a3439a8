"""The fsspec file system `hz`."""

import pickle

import dask.dataframe as dd
import fsspec
import pandas as pd
import pytest
from support.crafting import flipped
from support.engines import needs_native

import huffzip

ROWS = b"n,square\n" + b"".join(b"%d,%d\n" % (n, n * n) for n in range(1000))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "more").mkdir()
    for name, copies in ("a.csv.hz", 1), ("more/b.csv.hz", 2), ("twice.hz.hz", 3), ("twice.hz", 4):
        (tmp_path / name).write_bytes(huffzip.compress(ROWS * copies))
    (tmp_path / "plain.csv").write_bytes(ROWS)


def test_a_file_has_its_original_size_and_seeks(tmp_path):
    system, path = fsspec.url_to_fs("hz::a.csv.hz")
    system = pickle.loads(pickle.dumps(system))
    assert system.size(path) == len(ROWS) and system.cat_file(path, 100, 200) == ROWS[100:200]
    assert [system.size(name) // len(ROWS) for name in ("twice.hz.hz", "twice.hz")] == [3, 4]
    found = [path.removeprefix(tmp_path.as_posix()) for path in system.find(".")]
    assert found == ["/a.csv", "/more/b.csv", "/twice", "/twice.hz.hz"]
    assert not system.exists("plain.csv") and system.isdir("more")
    with pytest.raises(FileNotFoundError, match=r"absent\.hz"):
        system.open("absent.hz")


@pytest.mark.parametrize("urls", ["hz::**/*.csv.hz", ["hz::a.csv.hz", "hz::more/b.csv.hz"]])
def test_patterns_and_lists_find_each_file(urls):
    with fsspec.open_files(urls, compression="infer") as files:
        assert [file.read() for file in files] == [ROWS, ROWS * 2]


needs_chains = pytest.mark.skipif(pd.__version__ < "3", reason="pandas 2 takes no chained URL")


@pytest.mark.parametrize(
    ("url", "target"),
    [
        ("hz://out.csv.hz", "out.csv.hz"),
        pytest.param("hz::file://out.csv.hz", "out.csv.hz", marks=needs_chains),
        pytest.param("hz::memory://out.csv.hz", "memory://out.csv.hz", marks=needs_chains),
    ],
)
def test_pandas_writes_and_reads(url, target):
    frame = pd.read_csv("plain.csv")
    frame.to_csv(url, index=False, lineterminator="\n", storage_options={"level": 3})
    with fsspec.open(target) as file:
        assert huffzip.decompress(file.read()) == ROWS
    assert pd.read_csv(url).equals(frame)


def test_dask_writes_a_file_for_each_partition(tmp_path):
    dd.read_csv("plain.csv", blocksize=5000).to_csv("hz::new/*.csv.hz", index=False)
    assert sorted(path.name for path in (tmp_path / "new").iterdir()) == ["0.csv.hz", "1.csv.hz"]
    assert len(dd.read_csv("hz::new/*.csv.hz")) == 1000


@needs_native
def test_a_partition_decodes_only_its_own_chunks(tmp_path):
    rows = b"".join(b"%d,%b\n" % (n, b"x" * 90) for n in range(180_000))
    packed = huffzip.compress(b"n,text\n" + rows, model="bytes")
    (tmp_path / "hit.csv.hz").write_bytes(flipped(packed, len(packed) // 2))
    table = dd.read_csv("hz::hit.csv.hz", blocksize="4MB")
    assert table.npartitions == 4
    assert table.partitions[3].n.max().compute() == 179_999
    with pytest.raises(huffzip.DamagedError):
        table.n.max().compute()
