"""Run `huffzip stats` on the sample of prose, and save its screen as docs/stats.svg."""

import io
import os
import subprocess
import sys
from pathlib import Path

from rich.console import CONSOLE_SVG_FORMAT, Console
from rich.terminal_theme import TerminalTheme
from rich.text import Text

ROOT = Path(__file__).resolve().parent.parent
ARGUMENTS = ["stats", "corpus/prose.txt"]

# Black, red, green, yellow, blue, magenta, cyan and white, on a dark ground.
COLOURS = ["484f58", "ff7b72", "56d364", "e3b341", "58a6ff", "d2a8ff", "56d4dd", "e6edf3"]
FONTS = "DejaVu Sans Mono, Menlo, Consolas, monospace"


def main() -> None:
    terminal = {"FORCE_COLOR": "1", "NO_COLOR": "", "TERM": "xterm", "COLUMNS": "80"}
    screen = subprocess.check_output(
        [sys.executable, "-m", "huffzip", *ARGUMENTS],
        cwd=ROOT,
        env={**os.environ, **terminal, "PYTHONIOENCODING": "utf-8"},
        encoding="utf-8",
    )
    console = Console(file=io.StringIO(), record=True, width=80)
    console.print(Text.from_ansi(screen.rstrip()))

    # GitHub lets a picture load no font, so use those that readers have, and name no other.
    head, _, rest = CONSOLE_SVG_FORMAT.partition("@font-face")
    template = head + rest[rest.index(".{unique_id}-matrix") :]
    template = template.replace("<svg ", '<svg xml:space="preserve" ')  # or columns may shift
    palette = [tuple(bytes.fromhex(colour)) for colour in COLOURS]
    picture = console.export_svg(
        title=" ".join(["huffzip", *ARGUMENTS]),
        theme=TerminalTheme((13, 17, 23), palette[-1], palette),
        code_format=template.replace("Fira Code, monospace", FONTS),
        unique_id="stats",
    )
    (ROOT / "docs" / "stats.svg").write_text(picture, encoding="utf-8")


if __name__ == "__main__":
    main()
