"""Use huffzip from a Dask cluster: a float array in Zarr, and a folder of .csv.hz files.

    pip install ".[zarr,fsspec]" "dask[array,dataframe,distributed]"
    python examples/dask_cluster.py FOLDER

It starts two worker processes on this machine, and writes into FOLDER, which must not exist yet.
"""

import sys
from pathlib import Path

import dask.array as da
import dask.dataframe as dd
import pandas as pd
import zarr
from dask.distributed import Client, LocalCluster

import huffzip
import huffzip.integrations.fsspec
from huffzip.integrations.zarr import HuffzipCodec


def store_array(path: Path) -> None:
    weights = da.random.default_rng(0).normal(size=(1024, 1024), chunks=(256, 1024)).astype("f4")
    target = zarr.create_array(
        path,
        shape=weights.shape,
        chunks=weights.chunksize,
        dtype=weights.dtype,
        compressors=HuffzipCodec(),
    )
    # Each task writes whole Zarr chunks, so none needs a lock.
    da.store(weights, target, lock=False)

    same = (da.from_zarr(str(path)) == weights).all().compute()
    print(f"array read back unchanged: {same}")
    print(f"stored in {target.nbytes_stored() / target.nbytes:.0%} of its size")


def read_tables(folder: Path) -> None:
    folder.mkdir()
    for day in range(1, 5):
        with huffzip.open(folder / f"day-{day}.csv.hz", "wt", encoding="utf-8", newline="") as file:
            pd.DataFrame({"day": day, "sales": range(1000)}).to_csv(file, index=False)

    # Dask does not split a compressed file: each becomes one partition.
    table = dd.read_csv(folder / "*.csv.hz", blocksize=None)
    print(f"{table.npartitions} files, {len(table)} rows, sales of {table.sales.sum().compute()}")


def main(folder: Path) -> None:
    folder.mkdir(parents=True)
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # Zarr finds its codec through an entry point, but fsspec needs this import in every worker.
        preload=["huffzip.integrations.fsspec"],
    )
    with cluster, Client(cluster):
        store_array(folder / "weights.zarr")
        read_tables(folder / "sales")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).absolute())
