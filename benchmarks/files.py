"""The report's tables for commands on files. Each yields its rows, the headings first."""

import filecmp
import os
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks import data
from benchmarks.commands import HUFFZIP, require
from benchmarks.racing import Rows, optional, time_command

# Each reads the file that is named after it, and writes standard output.
TOOLS = {
    "huffzip -T2": ([HUFFZIP, "compress", "-qcT2"], [HUFFZIP, "decompress", "-qcT2"]),
    "pigz -H -p2": (["pigz", "-Hc", "-p2"], ["pigz", "-dc", "-p2"]),
    "lz4": (["lz4", "-qc"], ["lz4", "-qdc"]),
    "zstd -1 -T2": (["zstd", "-1qc", "-T2"], ["zstd", "-qdc"]),
}
AT_LEVEL_3 = {
    "huffzip -3 -T2": ([HUFFZIP, "compress", "-3qcT2"], [HUFFZIP, "decompress", "-qcT2"]),
    "zstd -3 -T2": (["zstd", "-3qc", "-T2"], ["zstd", "-qdc"]),
    "pigz -p2": (["pigz", "-c", "-p2"], ["pigz", "-dc", "-p2"]),
}
# Each is followed by -r and a directory, and by -d to decompress. zstd is the yardstick.
ON_TREES = {
    ("huffzip", "all"): [HUFFZIP, "-q"],
    ("huffzip -3", "all"): [HUFFZIP, "-3q"],
    ("zstd -3", "all"): ["zstd", "-3q"],
    ("huffzip -T1", "one"): [HUFFZIP, "-qT1"],
    ("zstd -3", "one"): ["zstd", "-3q"],
}
HEADINGS = ["share of the size", "compress s", "decompress s", "compress ×", "decompress ×"]
RUNS = "first", "warm"
REST = 5  # seconds, after which a virtual machine may have given its free memory back to the host

Pair = tuple[float, float]  # seconds to compress, and to decompress


def commands() -> Rows:
    return _compare(TOOLS, b"".join(data.texts().values()))


def level_commands() -> Rows:
    """The set is far longer than either window, so its copies give neither any help."""
    return _compare(AT_LEVEL_3, b"".join(data.everyday().values()))


def small_files() -> Rows:
    """10,000 files of 8 KB of text, in 100 directories."""
    require("zstd")
    size, count = 8000, 10_000
    text = data.grown(b"".join(data.texts().values()), size * count)
    files = {f"{n // 100}/{n}": text[n * size : (n + 1) * size] for n in range(count)}
    times: dict[tuple[str, str], list[Pair]] = {entry: [] for entry in ON_TREES}
    shares = {}
    # Nothing is deleted before the end: ext4 can be slow to make files just after deleting many.
    with tempfile.TemporaryDirectory() as folder:
        original, log = Path(folder, "original"), Path(folder, "stdout")
        for name, content in files.items():
            (original / name).parent.mkdir(parents=True, exist_ok=True)
            (original / name).write_bytes(content)
        for _ in range(5):
            for (name, cores), command in ON_TREES.items():
                seconds = partial(time_command, output=log, one_thread=cores == "one")
                packed = Path(tempfile.mkdtemp(dir=folder))
                os.sync()
                compress = seconds([*command, "-r", original])
                outputs = list(original.glob("*/*.*"))
                shares[name] = sum(path.stat().st_size for path in outputs) / len(text)
                for path in outputs:
                    os.renames(path, packed / path.relative_to(original))
                os.sync()
                times[name, cores].append((compress, seconds([*command, "-dr", packed])))
                if any((packed / path).read_bytes() != content for path, content in files.items()):
                    raise RuntimeError(f"{name} did not give the data back")
    yield ["command", "cores", *HEADINGS]
    for (name, cores), turns in times.items():
        peer = times["zstd -3", cores]
        lead = ["", ""] if turns is peer else _lead(turns, peer)
        yield [f"`{name}`", cores, f"{shares[name]:.3f}", *_figures(turns), *lead]


def _compare(tools: dict[str, tuple[list[str], list[str]]], content: bytes) -> Rows:
    """The first tool is ours.

    A first run writes into memory that has lain unused. A warm run follows it at once, and so
    takes over the memory of the first run's output. Both find their input in the page cache.
    """
    times: dict[str, dict[str, list[Pair]]] = {}
    for name, (encode, _) in tools.items():
        with optional():
            require(encode[0])
            times[name] = {run: [] for run in RUNS}
    shares, seconds = {}, partial(time_command, one_thread=False)
    with tempfile.TemporaryDirectory() as folder:
        original, packed, restored = (Path(folder, name) for name in ("in", "packed", "out"))
        original.write_bytes(data.grown(content, 500_000_000))
        for _ in range(3):
            for name, runs in times.items():
                encode, decode = tools[name]
                os.sync()
                time.sleep(REST)
                for turns in runs.values():
                    compress = seconds([*encode, original], packed)
                    turns.append((compress, seconds([*decode, packed], restored)))
                shares[name] = packed.stat().st_size / original.stat().st_size
                filecmp.clear_cache()
                if not filecmp.cmp(original, restored, shallow=False):
                    raise RuntimeError(f"{name} did not give the data back")
                packed.unlink()
                restored.unlink()
    ours = next(iter(times.values()))
    yield ["command", "run", *HEADINGS]
    for run in RUNS:
        for name, runs in times.items():
            lead = ["", ""] if runs is ours else _lead(ours[run], runs[run])
            yield [f"`{name}`", run, f"{shares[name]:.3f}", *_figures(runs[run]), *lead]


def _medians(turns: list[Pair]) -> list[float]:
    return list(map(median, zip(*turns, strict=True)))


def _figures(turns: list[Pair]) -> list[str]:
    return [f"{seconds:.2f}" for seconds in _medians(turns)]


def _lead(ours: list[Pair], peer: list[Pair]) -> list[str]:
    pairs = zip(_medians(ours), _medians(peer), strict=True)
    return [f"{theirs / our:.2f}" for our, theirs in pairs]
