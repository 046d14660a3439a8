"""The report's tables for whole commands. Each yields its rows, the headings first."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

import huffzip
from benchmarks import data
from benchmarks.data import MissingError
from benchmarks.racing import Rows, time_command

HUFFZIP = str(Path(sys.executable).with_name("huffzip"))

# The first is the yardstick. The last two go through Typer: with switches only, and with a value.
STARTS = [
    "python -c pass",
    "python -c 'import huffzip'",
    "huffzip < a",
    "huffzip -dc b.hz",
    "huffzip compress -3 -T2 a",
    "huffzip decompress b.hz -o b",
    "huffzip info b.hz",
]


def require(program: str) -> None:
    if not shutil.which(program):
        raise MissingError(f"the {program} command")


def sizes() -> Rows:
    require("pigz")
    yield ["set", "original", "huffzip", "`pigz -H`", "size ×"]
    for name in "canterbury", "large":
        files = data.downloaded(name).values()
        ours = sum(len(huffzip.compress(content)) for content in files)
        peer = sum(len(subprocess.check_output(["pigz", "-H"], input=content)) for content in files)
        yield [name, f"{sum(map(len, files)):,}", f"{ours:,}", f"{peer:,}", f"{ours / peer:.4f}"]


def start_up() -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        # An editable install and setuptools each slow every start, which would flatter the ratio.
        tools = Path(folder, "plain", "bin")
        subprocess.run([sys.executable, "-m", "venv", tools.parent], check=True)
        subprocess.run([tools / "pip", "install", "--quiet", data.ROOT], check=True)
        subprocess.run([tools / "pip", "uninstall", "--quiet", "--yes", "setuptools"], check=True)
        text = next(iter(data.texts().values()))[:4096]
        Path(folder, "a").write_bytes(text)
        Path(folder, "b.hz").write_bytes(huffzip.compress(text))
        times: dict[str, list[float]] = {line: [] for line in STARTS}
        for _ in range(41):
            for line, turns in times.items():
                turns.append(_start(line, tools, Path(folder)))
    bare = median(times[STARTS[0]])
    yield ["on 4 KB", "ms", "time ×"]
    for line, turns in times.items():
        yield [f"`{line}`", f"{1000 * median(turns):.0f}", f"{median(turns) / bare:.1f}"]


def _start(line: str, tools: Path, folder: Path) -> float:
    for output in "a.hz", "b":
        (folder / output).unlink(missing_ok=True)
    words, _, given = line.partition(" < ")
    program, *arguments = shlex.split(words)
    with open(folder / given if given else os.devnull, "rb") as file:
        options = {"cwd": folder, "stdin": file, "stderr": subprocess.DEVNULL}
        return time_command([tools / program, *arguments], folder / "stdout", **options)


def _peaks(size: int, threads: int, *options: str) -> list[str]:
    """The peak resident memory of compress and of decompress, joined in one pipe, and its time."""
    text = b"".join(data.texts().values())
    with tempfile.TemporaryDirectory() as folder:
        # A child of this large process would inherit its peak, so a small one is put between.
        reports = [Path(folder, name) for name in ("compress", "decompress")]
        timed = [
            ["time", "-f%M", "-o", path, HUFFZIP, path.name, f"-qT{threads}"] for path in reports
        ]
        pipe, began = subprocess.PIPE, perf_counter()
        with (
            subprocess.Popen([*timed[0], *options], stdin=pipe, stdout=pipe) as first,
            subprocess.Popen(timed[1], stdin=first.stdout, stdout=subprocess.DEVNULL) as second,
        ):
            for start in range(0, size, len(text)):
                first.stdin.write(text[: size - start])
            first.stdin.close()
        if first.returncode or second.returncode:
            raise RuntimeError("the pipe failed")
        peaks = [f"{int(path.read_text()) * 1024 / 1e6:.0f}" for path in reports]
        return [*peaks, f"{perf_counter() - began:.2f}"]


def memory() -> Rows:
    require("time")
    yield ["pipe", "threads", "compress MB", "decompress MB", "seconds"]
    for size in 200, 2000:
        yield [f"{size:,} MB", "2", *_peaks(size * 10**6, 2)]
    for size, level in (200, "-3"), (2000, "-3"), (50, "-8"):
        yield [f"{size:,} MB, `{level}`", "2", *_peaks(size * 10**6, 2, level)]
    for size, threads in (50, 1), (50, 2), (200, 2):
        yield [f"{size} MB, `--best`", str(threads), *_peaks(size * 10**6, threads, "--best")]
