"""The table of options. A command takes one by annotating a parameter with it.

`arguments.py` reads a valid line straight from this table, and `declaring.py` gives it to Typer.
"""

from collections.abc import Collection
from typing import Annotated, NamedTuple

from huffzip.codes.schemes import SCHEMES
from huffzip.engines import ENGINE_NAMES
from huffzip.models.choice import CHOICES


class Option(NamedTuple):
    flags: str  # with spaces between them; in --on/--off, the second turns a switch off
    help: str
    metavar: str = ""  # a switch has none
    choices: Collection[str] = ()  # for help and completion only: the library checks the name


def option_in(annotation: object) -> Option | None:
    (found,) = getattr(annotation, "__metadata__", [None])
    return found if isinstance(found, Option) else None


Files = Annotated[list[str], "[FILE]..."]

# Where the output goes, and what becomes of the source.
OutputPath = Annotated[str | None, Option("--output -o", "Write to this file.", "PATH")]
Stdout = Annotated[bool, Option("--stdout -c", "Write to standard output.")]
OutputDirectory = Annotated[
    str | None,
    Option("--output-dir", "Write into DIR, with the same subdirectories as the sources.", "DIR"),
]
Suffix = Annotated[str, Option("--suffix -S", "Use this suffix for compressed files.", "SUFFIX")]
Recursive = Annotated[
    bool, Option("--recursive -r", "Include every file in each directory and below it.")
]
Force = Annotated[
    bool, Option("--force -f", "Replace existing files, and allow compressed data on a terminal.")
]
Keep = Annotated[bool, Option("--keep -k", "Keep each source (the default).")]
Remove = Annotated[bool, Option("--rm", "Delete each source once its output is safely on disk.")]
Synchronous = Annotated[bool, Option("--synchronous", "Wait until each output is on the disk.")]

# Compressing. `arguments.py` turns -3 and --fast into --level, so the last of several levels wins.
SchemeName = Annotated[
    str, Option("--scheme -s", "Choose code lengths by this scheme", "NAME", tuple(SCHEMES))
]
ModelName = Annotated[
    str | None,
    Option("--model", "Rearrange the bytes by this model before coding them", "NAME", CHOICES),
]
_LEVEL = (
    "Set the effort, from 1 (fastest) to 9 (smallest). -3 is short for --level 3, and suits most"
    " files. With no level, text gets a plain Huffman code. HUFFZIP_LEVEL sets a default."
)
Level = Annotated[int | None, Option("--level", _LEVEL, "N")]
Fast = Annotated[bool, Option("--fast", "The same as -1.")]
Best = Annotated[bool, Option("--best", "The same as -9. It gives the smallest files, slowly.")]

# Decompressing.
Sparse = Annotated[
    bool, Option("--sparse/--no-sparse", "Leave holes in an original where it is all zeros.")
]
MaxSize = Annotated[
    str | None,
    Option("--max-size", "Refuse a file whose original is larger than SIZE, such as 10G.", "SIZE"),
]
_RANGE = "Write only these bytes of the original, END excluded, to standard output or -o."
Range = Annotated[str | None, Option("--range", _RANGE, "START:END")]
Salvage = Annotated[bool, Option("--salvage", "Keep every intact chunk of a damaged file.")]

# What takes the place of a command in the filter form.
Decompress = Annotated[bool, Option("--decompress -d", "Decompress.")]
Test = Annotated[bool, Option("--test -t", "Verify each file, as `test` does.")]
List = Annotated[bool, Option("--list -l", "Describe each file, as `info` does.")]
Version = Annotated[bool, Option("--version -V", "Show the version and the engine in use.")]

# How the work is run and reported.
Threads = Annotated[
    int, Option("--threads -T", "Use N threads. The default, 0, uses every core.", "N")
]
EngineName = Annotated[
    str | None, Option("--engine", "Run the coder on this engine", "NAME", ENGINE_NAMES)
]
Quiet = Annotated[bool, Option("--quiet -q", "Report problems only.")]
Verbose = Annotated[bool, Option("--verbose -v", "Report on every file.")]
JsonLines = Annotated[bool, Option("--json", "List each file as one JSON object on a line.")]
Sample = Annotated[str, Option("--sample", "Use this much of each PATH, up to 1G.", "SIZE")]
Schemes = Annotated[
    list[str] | None,
    Option("--scheme -s", "Show only these schemes, such as huffman,fano.", "NAME"),
]
