"""`huffzip` without a command: the filter that `tar -I` expects, and gzip's short options."""

import os
from typing import Annotated

import typer

from huffzip import __version__
from huffzip.cli import COMMANDS
from huffzip.cli.commands import compress, options
from huffzip.cli.commands.batch import BatchOptions, run_batch
from huffzip.cli.display.summary import Verbosity
from huffzip.disk import jobs
from huffzip.disk.inputs import SUFFIX
from huffzip.disk.placement import Placement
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
    level: options.Level = None,
    fast: options.Fast = False,
    best: options.Best = False,
    max_size: options.MaxSize = None,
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
      huffzip compress -3 notes.txt        the same, but much smaller
      huffzip decompress notes.txt.hz      get notes.txt back
      huffzip stats notes.txt              see how small it could be
      huffzip compress --help              a command's options

    Without a command it is a filter, and takes the options below:
      tar -I 'huffzip -3' -cf src.tar.hz src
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
    batch = BatchOptions(Placement("-" if stdout else None), verbosity, force, threads)
    limit = options.parse_limit(max_size)
    # tar gives the same options both ways, so those for the other way are no error.
    if expand:
        raise SystemExit(run_batch(files, jobs.decompression(threads, limit), batch))
    raise SystemExit(compress.compress(files, batch, scheme, model, level, best))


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
