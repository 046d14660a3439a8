"""Use huffzip from a Dask cluster: a float array in Zarr, and one .csv.hz file in parts.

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


def read_table(path: Path) -> None:
    rows = pd.DataFrame({"order": range(1_000_000), "shop": "north", "sales": 2})
    with huffzip.open(path, "wt", level=3, encoding="utf-8", newline="") as file:
        rows.to_csv(file, index=False)

    # Each worker decodes only the chunks that its partitions lie in.
    table = dd.read_csv(f"hz::{path}", blocksize="2MB")
    sales = table.sales.sum().compute()
    print(f"{table.npartitions} partitions, {len(table)} rows, sales of {sales}")


def main(folder: Path) -> None:
    folder.mkdir(parents=True)
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster):
        store_array(folder / "weights.zarr")
        read_table(folder / "sales.csv.hz")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).absolute())
