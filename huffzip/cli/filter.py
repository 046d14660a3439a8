"""`huffzip` without a command: the filter that `tar -I` expects, and gzip's short options."""

import os
from typing import Annotated

import typer

from huffzip import __version__
from huffzip.cli import COMMANDS, compress, decompress, options
from huffzip.cli.conversion import Habits, convert
from huffzip.cli.expansion import Expander
from huffzip.cli.inputs import SUFFIX
from huffzip.cli.placement import Placement
from huffzip.cli.summary import Verbosity
from huffzip.engines import available_engines, find_engine
from huffzip.errors import UsageError


def command(
    context: typer.Context,
    expand: Annotated[bool, typer.Option("--decompress", "-d", help="Decompress.")] = False,
    stdout: options.Stdout = False,
    force: options.Force = False,
    keep: options.Keep = False,
    scheme: options.SchemeName = "huffman",
    model: options.ModelName = None,
    best: options.Best = False,
    threads: options.Threads = 0,
    engine: options.EngineName = None,
    quiet: options.Quiet = False,
    verbose: options.Verbose = False,
    version: Annotated[
        bool, typer.Option("--version", "-V", help="Show the version and the engine in use.")
    ] = False,
) -> None:
    """A very fast Huffman coder.

    Examples:
      huffzip compress notes.txt           write notes.txt.hz
      huffzip decompress notes.txt.hz      get notes.txt back
      huffzip stats notes.txt              see how small it could be
      huffzip compress --help              a command's options

    Without a command it is a filter, and takes the options below:
      tar -I huffzip -cf src.tar.hz src
      huffzip -dc server.log.hz | less

    Exit status: 0 success, 1 a file problem, 2 wrong usage, 3 damaged input.
    """
    if version:
        missing = "; the C extension is not installed" if len(available_engines()) == 1 else ""
        print(f"huffzip {__version__} (engine: {find_engine().name}{missing})")
        return
    files = context.args
    if files not in ([], ["-"]) and not (expand or stdout or keep):
        raise UsageError(_suggestion(files))
    verbosity = Verbosity.from_options(quiet, verbose)
    if verbosity == Verbosity.NORMAL and (stdout or files in ([], ["-"])):
        verbosity = Verbosity.FILTER
    placement = Placement("-" if stdout else None, None)
    habits = Habits(placement, recursive=False, force=force, remove=False, verbosity=verbosity)
    if expand:  # tar gives the same options both ways, so those for compressing are no error
        coder = decompress.make_coder(Expander(threads, max_size=None))
    else:
        coder = compress.make_coder(scheme, model, best, threads)
    raise SystemExit(convert(files, coder, habits))


def _suggestion(words: list[str]) -> str:
    import shlex
    from difflib import get_close_matches

    first = words[0]
    near = get_close_matches(first, COMMANDS, n=1, cutoff=0.7)
    if os.path.isdir(first):
        meant = ["compress", "-r", *words]
    elif first.endswith(SUFFIX):
        meant = ["decompress", *words]
    elif os.path.lexists(first) or (not near and ("." in first or os.sep in first)):
        meant = ["compress", *words]
    elif near:
        meant = [*near, *words[1:]]
    else:
        return f"{first}: no such command (choose from {', '.join(COMMANDS)})"
    return f"{first}: no such command (did you mean: huffzip {shlex.join(meant)})"
