"""A command is a file or a folder here: options in, one library call, a display out.

Each has a `command`: a function, or a Typer group of them. The function takes the list of names
first, and then its options, each with a default. Its annotations declare them, as an `Option` of
`options.py` or as Typer's own. Those are left unevaluated, so only a line with options loads Typer.
"""

import os
from functools import partial
from importlib import import_module
from typing import Any

Call = partial[None]  # a command's function, with the arguments that a line gives it

COMMANDS = (
    "compress",
    "decompress",
    "test",
    "info",
    "dump",
    "stats",
    "code",
    "bench",
)


def load_command(name: str) -> Any:
    return import_module(f"{__name__}.{name}").command


def find_command(arguments: list[str]) -> tuple[Any, list[str]]:
    """The command that the first argument names, or else the filter; and the words for it."""
    if arguments and arguments[0] in COMMANDS:
        return load_command(arguments[0]), arguments[1:]
    return load_command("filter"), arguments


def is_completing() -> bool:
    """Whether a shell is asking how a command line could go on."""
    return bool(os.environ.get("_HUFFZIP_COMPLETE"))
