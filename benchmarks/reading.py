"""The report's tables for looking into a large file: a seek, and `stats`."""

import json
import random
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median

import huffzip
from benchmarks import data
from benchmarks.commands import HUFFZIP, require
from benchmarks.racing import Rows, time_call, time_command


def random_access() -> Rows:
    text, size = b"".join(data.texts().values()), 10**9
    position = size - 100_000
    expected = (text * 2)[position % len(text) :][:4096]

    def read(file: huffzip.HuffzipFile, seeking: bool) -> None:
        file.seek(position if seeking else 0)
        while left := position - file.tell():
            file.read1(left)
        if file.read(len(expected)) != expected:
            raise RuntimeError("the read gave other bytes")
        file.seek(0)  # lets go of the decoded chunk

    def open_and_read(seeking: bool) -> None:
        with huffzip.open(path) as file:
            read(file, seeking)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.hz")
        with huffzip.open(path, "wb") as file:
            while left := size - file.tell():
                file.write(text[:left])
        with huffzip.open(path) as file:
            ways: dict[str, Callable[[], None]] = {
                "decoding all that comes before": lambda: open_and_read(False),
                "opening the file and seeking": lambda: open_and_read(True),
                "seeking again in the open file": lambda: read(file, True),
            }
            turns = [[time_call(way) for way in ways.values()] for _ in range(9)]
    times = [median(each) for each in zip(*turns, strict=True)]
    yield ["4 KB near the end of 1 GB, by", "ms", "speed ×"]
    for name, seconds in zip(ways, times, strict=True):
        yield [name, f"{1000 * seconds:,.2f}", f"{times[0] / seconds:,.0f}"]


def stats() -> Rows:
    require("time")
    everyday = b"".join(data.everyday().values())
    inputs = [
        ("everyday files", everyday, 16 << 20),
        ("everyday files", everyday, 100_000_000),
        ("everyday files", everyday, 1_000_000_000),
        ("noise", random.Random(0).randbytes(50_000_000), 1_000_000_000),
    ]
    levels = None, 3, 6
    errors = [f"error, `-{level}`" if level else "error, no level" for level in levels]
    yield ["input", "MB", "seconds", "memory MB", *errors]
    with tempfile.TemporaryDirectory() as folder:
        path, peak, output = (Path(folder, name) for name in ("input", "peak", "output"))
        for name, unit, size in inputs:
            path.write_bytes(content := data.grown(unit, size))
            command = ["time", "-f%M", "-o", peak, HUFFZIP, "stats", "--json", path]
            seconds = time_command(command, output, one_thread=False)
            report = json.loads(output.read_bytes())
            row = [name, f"{size / 1e6:,.0f}", f"{seconds:.1f}"]
            row.append(f"{int(peak.read_text()) * 1024 / 1e6:.0f}")
            for level in levels:
                estimate = report["levels"][str(level)] if level else report["models"]["auto"]
                actual = len(huffzip.compress(content, level=level, threads=0))
                row.append(f"{estimate['file_bytes'] / actual - 1:+.1%}")
            yield row
