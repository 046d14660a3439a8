"""Measures again, and rewrites the tables of docs/benchmarks.md.

    python -m benchmarks.report [TABLE]...

If ZIPNN_PYTHON names the interpreter of an environment with both huffzip and zipnn, the table of
weights is measured there.
"""

import os
import platform
import re
import subprocess
import sys
from pathlib import Path

from benchmarks import (
    commands,
    files,
    frames,
    huffman_coders,
    in_memory,
    kinds,
    messages,
    racing,
    reading,
)
from benchmarks.data import ROOT
from huffzip.engines import available_engines

PAGE = ROOT / "docs" / "benchmarks.md"
TABLES = {
    table.__name__: table
    for table in (
        kinds.kinds,
        in_memory.levels,
        files.level_commands,
        in_memory.hard_inputs,
        in_memory.numbers,
        frames.frames,
        huffman_coders.huff0,
        messages.messages,
        messages.level_messages,
        commands.sizes,
        in_memory.best,
        in_memory.weights,
        files.commands,
        files.small_files,
        commands.start_up,
        commands.memory,
        reading.random_access,
        reading.stats,
        in_memory.comparisons,
        in_memory.engines,
    )
}


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    fields = dict(re.findall(r"(.+?)\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else ""))
    cpu = fields.get("model name", platform.machine())
    if "cpu family" in fields:
        cpu += f" (family {fields['cpu family']}, model {fields['model']})"
    return f"{cpu}, {available_engines()[0]} engine, Python {platform.python_version()}"


def markdown(headings: list[str], *rows: list[str]) -> str:
    figures = [
        all(re.fullmatch(r"[-+\d,.%(–) ]*", cell) for cell in column)
        for column in zip(*rows, strict=True)
    ]
    rule = ["---:" if right else "---" for right in figures]
    return "".join(f"| {' | '.join(row)} |\n" for row in (headings, rule, *rows))


def rewrite(name: str) -> None:
    table = ""
    with racing.optional():
        table = markdown(*TABLES[name]())
    notes = "".join(f"\nLeft out: {what}.\n" for what in sorted(racing.left_out))
    print(f"{name}\n{table}{notes}", flush=True)
    if table:
        _replace(name, table + notes)
        _replace("machine", f"{machine()}.\n")


def _replace(name: str, text: str) -> None:
    marked = re.compile(f"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    page = marked.sub(lambda match: match[1] + text + match[2], PAGE.read_text("utf-8"))
    PAGE.write_text(page, "utf-8")


def main(names: list[str]) -> None:
    for name in names:
        if name not in TABLES:
            sys.exit(f"no table {name!r} (choose from {', '.join(TABLES)})")
    if len(names) == 1:
        rewrite(names[0])
        return
    # A process for each table, so that none depends on the memory that another has used.
    for name in names or TABLES:
        python = os.environ.get("ZIPNN_PYTHON") if name == "weights" else None
        command = [python or sys.executable, "-m", "benchmarks.report", name]
        subprocess.run(command, cwd=ROOT, check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
