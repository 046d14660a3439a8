"""The options that several commands share. To import this is to import Typer."""

import os
from collections.abc import Iterable
from typing import Annotated, Any

import typer

from huffzip.codes.schemes import SCHEMES
from huffzip.engines import ENGINE_NAMES
from huffzip.models.choice import CHOICES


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


Files = Annotated[list[str], "[FILE]..."]
OutputPath = Annotated[
    str | None, typer.Option("--output", "-o", metavar="PATH", help="Write to this file.")
]
Stdout = Annotated[bool, typer.Option("--stdout", "-c", help="Write to standard output.")]
OutputDirectory = Annotated[
    str | None,
    typer.Option(
        "--output-dir",
        metavar="DIR",
        help="Write into DIR, with the same subdirectories as the sources.",
    ),
]
Suffix = Annotated[
    str,
    typer.Option("--suffix", "-S", metavar="SUFFIX", help="Use this suffix for compressed files."),
]
Recursive = Annotated[
    bool,
    typer.Option("--recursive", "-r", help="Include every file in each directory and below it."),
]
Force = Annotated[
    bool,
    typer.Option(
        "--force", "-f", help="Replace existing files, and allow compressed data on a terminal."
    ),
]
Keep = Annotated[bool, typer.Option("--keep", "-k", help="Keep each source (the default).")]
Remove = Annotated[
    bool, typer.Option("--rm", help="Delete each source once its output is safely on disk.")
]
Sparse = Annotated[
    bool,
    typer.Option("--sparse/--no-sparse", help="Leave holes in an original where it is all zeros."),
]
JsonLines = Annotated[
    bool, typer.Option("--json", help="List each file as one JSON object on a line.")
]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Report problems only.")]
Verbose = Annotated[bool, typer.Option("--verbose", "-v", help="Report on every file.")]
Threads = Annotated[
    int,
    typer.Option(
        "--threads",
        "-T",
        metavar="N",
        help="Use N threads. The default, 0, uses every core.",
        show_default=False,
    ),
]
# Takes effect as it is parsed, for all that the process does.
EngineName = Annotated[
    str | None,
    _choice(
        "--engine", names=ENGINE_NAMES, help="Run the coder on this engine", callback=_use_engine
    ),
]
SchemeName = Annotated[
    str, _choice("--scheme", "-s", names=SCHEMES, help="Choose code lengths by this scheme")
]
Schemes = Annotated[
    list[str] | None,
    typer.Option(
        "--scheme", "-s", metavar="NAME", help="Show only these schemes, such as huffman,fano."
    ),
]
ModelName = Annotated[
    str | None,
    _choice("--model", names=CHOICES, help="Rearrange the bytes by this model before coding them"),
]
# `arguments.py` turns -3 into --level=3, so the last of several levels wins.
Level = Annotated[
    int | None,
    typer.Option(
        "--level",
        metavar="N",
        help="Set the effort, from 1 (fastest) to 9 (smallest). -3 is short for --level 3, and"
        " suits most files. With no level, text gets a plain Huffman code. HUFFZIP_LEVEL sets a"
        " default.",
        show_default=False,
    ),
]
Fast = Annotated[bool, typer.Option("--fast", help="The same as -1.")]
Best = Annotated[
    bool, typer.Option("--best", help="The same as -9. It gives the smallest files, slowly.")
]
MaxSize = Annotated[
    str | None,
    typer.Option(
        "--max-size",
        metavar="SIZE",
        help="Refuse a file whose original is larger than SIZE, such as 10G.",
    ),
]
