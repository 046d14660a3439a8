"""The options that several commands share, and the values that they take."""

import os
import re
from collections.abc import Iterable
from typing import Annotated, Any

import typer

from huffzip.codes.schemes import SCHEMES
from huffzip.disk.placement import Placement
from huffzip.engines import ENGINE_NAMES
from huffzip.errors import UsageError
from huffzip.models.choice import CHOICES

_SIZE = r"(?ai)([0-9]{1,30})(?:\.([0-9]{1,30}))?(?:([kmgt])(ib?|b)?|b?)"


def _choice(*flags: str, names: Iterable[str], help: str, **settings: Any) -> Any:
    """The library checks the name, so that a wrong one gets the same message everywhere."""
    choices = list(names)
    return typer.Option(
        *flags,
        metavar="NAME",
        help=f"{help}: {', '.join(choices)}.",
        autocompletion=lambda: choices,
        **settings,
    )


def _use_engine(name: str | None) -> str | None:
    if name:
        os.environ["HUFFZIP_ENGINE"] = name
    return name


# Hidden, or Typer would list it as <str>. Each command's help says what it is.
Files = Annotated[list[str] | None, typer.Argument(metavar="[FILE]...", hidden=True)]
OutputPath = Annotated[
    str | None, typer.Option("--output", "-o", metavar="PATH", help="Write to this file.")
]
Stdout = Annotated[bool, typer.Option("--stdout", "-c", help="Write to standard output.")]
OutputDirectory = Annotated[
    str | None,
    typer.Option("--output-dir", metavar="DIR", help="Write here, keeping the shape of a tree."),
]
Suffix = Annotated[
    str, typer.Option("--suffix", "-S", metavar="SUFFIX", help="Of compressed files.")
]
Recursive = Annotated[
    bool, typer.Option("--recursive", "-r", help="Take the files in directories.")
]
Force = Annotated[
    bool, typer.Option("--force", "-f", help="Replace existing files; allow a terminal.")
]
Keep = Annotated[bool, typer.Option("--keep", "-k", help="Keep each source (the default).")]
Remove = Annotated[
    bool, typer.Option("--rm", help="Delete each source once its output is safely on disk.")
]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Report problems only.")]
Verbose = Annotated[bool, typer.Option("--verbose", "-v", help="Report on every file.")]
Threads = Annotated[
    int,
    typer.Option(
        "--threads", "-T", metavar="N", help="The default, 0, uses every core.", show_default=False
    ),
]
# Takes effect as it is parsed, for all that the process does.
EngineName = Annotated[
    str | None,
    _choice("--engine", names=ENGINE_NAMES, help="What moves the bits", callback=_use_engine),
]
SchemeName = Annotated[
    str, _choice("--scheme", "-s", names=SCHEMES, help="How code lengths are chosen")
]
ModelName = Annotated[
    str | None, _choice("--model", names=CHOICES, help="How bytes are rearranged first")
]
# `arguments.py` turns -3 into --level=3, and gives the last of several its way.
Level = Annotated[
    int | None,
    typer.Option(
        "--level",
        metavar="N",
        help="Effort, from -1 (fast) to -9 (smallest); -3 suits most files. With none, text gets a"
        " plain Huffman code. HUFFZIP_LEVEL sets a default.",
        show_default=False,
    ),
]
Fast = Annotated[bool, typer.Option("--fast", help="The same as -1.")]
Best = Annotated[bool, typer.Option("--best", help="The same as -9: smallest, and much slower.")]
MaxSize = Annotated[
    str | None,
    typer.Option(
        "--max-size", metavar="SIZE", help="Refuse a file that expands past this, such as 10G."
    ),
]


def parse_placement(
    output: str | None, stdout: bool, directory: str | None, suffix: str
) -> Placement:
    if not suffix or "/" in suffix or os.sep in suffix:
        raise UsageError(f"--suffix: {suffix!r} cannot end a file's name")
    options = {"-o": output, "-c": "-" if stdout else None, "--output-dir": directory}
    given = [option for option, value in options.items() if value is not None]
    if len(given) > 1:
        raise UsageError(f"{given[0]} and {given[1]} cannot be used together")
    if given and not options[given[0]]:
        raise UsageError(f"{given[0]} needs a path, and was given an empty one")
    return Placement("-" if stdout else output, directory, suffix)


def parse_size(text: str, option: str) -> int:
    """K, M, G and T (or KiB, and so on) are powers of 1024; kB, MB, GB and TB, of 1000."""
    match = re.fullmatch(_SIZE, text.strip())
    if not match or (match[2] and not match[3]):
        raise UsageError(f"{option}: {text!r} is not a size such as 4096, 64K or 1.5G")
    whole, fraction, prefix, ending = match.groups("")
    base = 1000 if ending.lower() == "b" else 1024
    unit = base ** ("kmgt".index(prefix.lower()) + 1) if prefix else 1
    return int(int(whole + fraction) * unit // 10 ** len(fraction))


def parse_limit(text: str | None) -> int | None:
    return None if text is None else parse_size(text, "--max-size")


def parse_range(text: str) -> tuple[int, int | None]:
    first, colon, last = text.partition(":")
    if not colon:
        raise UsageError(f"--range: {text!r} is not START:END, such as 1M:2M, 1G: or :4K")
    start = parse_size(first, "--range") if first else 0
    end = parse_size(last, "--range") if last else None
    if end is not None and end < start:
        raise UsageError(f"--range: {text!r} ends before it starts")
    return start, end
