"""The report's first table, and the README's chart: each kind of data against zstd and xz."""

import io
import lzma
from functools import partial
from statistics import geometric_mean

from benchmarks import data, peers
from benchmarks.chart import draw_chart
from benchmarks.racing import Rows, time_all
from huffzip.analysis.timing import Coder, our_coder

Figures = list[float]  # size, encoding speed and decoding speed, each over that of zstd -3


def kinds() -> Rows:
    sets = data.by_kind()
    means = {kind: _means(kind, files) for kind, files in sets.items()}
    coders = [*means["tables"]]
    yield ["data", "files", *coders]
    for kind, files in sets.items():
        yield [kind, str(len(files)), *(_cell(means[kind].get(coder, [])) for coder in coders)]
    draw_chart(means, data.ROOT / "docs" / "chart.svg")


def _means(kind: str, files: dict[str, bytes]) -> dict[str, Figures]:
    each = [_against_zstd(kind, name, content) for name, content in files.items()]
    return {
        coder: [*map(geometric_mean, zip(*(file[coder] for file in each), strict=True))]
        for coder in each[0]
    }


def _cell(figures: Figures) -> str:
    return ", ".join(f"{figure:.{2 if figure > 0.095 else 3}f}" for figure in figures)


def _against_zstd(kind: str, name: str, content: bytes) -> dict[str, Figures]:
    quick = [our_coder(f"huffzip -{level}", level=level) for level in (3, 6)]
    xz = Coder("xz -9", partial(lzma.compress, preset=9), lzma.decompress)
    slow = [our_coder("huffzip -9", level=9), peers.zstd(19), xz]
    figures = {}
    for coders, rounds in (quick, 21), (slow, 1 if len(content) > 1_000_000 else 5):
        results = time_all([*coders, peers.zstd(3)], {name: content}, rounds)
        zstd = results.pop("zstd -3")
        for coder, result in results.items():
            figures[coder] = [
                result.stored / zstd.stored,
                result.encode_speed / zstd.encode_speed,
                result.decode_speed / zstd.decode_speed,
            ]
    if kind == "tables":
        figures["Parquet with zstd"] = [_parquet_size(content, ".csv" in name) / zstd.stored]
    return figures


def _parquet_size(table: bytes, is_csv: bool) -> int:
    """With the types that pyarrow infers. Parquet keeps the values, and not the file's bytes."""
    csv, parquet = peers.imported("pyarrow.csv"), peers.imported("pyarrow.parquet")
    reading = csv.ReadOptions(autogenerate_column_names=not is_csv)
    parsing = csv.ParseOptions(delimiter="," if is_csv else ";", newlines_in_values=True)
    values = csv.read_csv(io.BytesIO(table), reading, parsing)
    parquet.write_table(values, output := io.BytesIO(), compression="zstd", compression_level=3)
    return output.tell()
