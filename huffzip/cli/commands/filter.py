"""`huffzip` without a command: a filter, with gzip's options."""

import os

from huffzip import __version__
from huffzip.cli.commands import COMMANDS, compress, options
from huffzip.cli.commands.batch import BatchOptions, run_batch
from huffzip.cli.commands.values import parse_limit, parse_placement
from huffzip.cli.display.summary import Verbosity
from huffzip.disk import jobs
from huffzip.disk.inputs import SUFFIX
from huffzip.engines import available_engines, find_engine
from huffzip.errors import UsageError


def command(
    files: options.Files,
    expand: options.Decompress = False,
    test: options.Test = False,
    list_: options.List = False,
    as_json: options.JsonLines = False,
    stdout: options.Stdout = False,
    output: options.OutputPath = None,
    suffix: options.Suffix = SUFFIX,
    recursive: options.Recursive = False,
    remove: options.Remove = False,
    durable: options.Synchronous = False,
    force: options.Force = False,
    keep: options.Keep = False,
    scheme: options.SchemeName = "huffman",
    model: options.ModelName = None,
    level: options.Level = None,
    fast: options.Fast = False,
    best: options.Best = False,
    sparse: options.Sparse = True,
    max_size: options.MaxSize = None,
    threads: options.Threads = 0,
    engine: options.EngineName = None,
    quiet: options.Quiet = False,
    verbose: options.Verbose = False,
    version: options.Version = False,
) -> None:
    """A fast lossless compressor, built on Huffman codes.

    Examples:
      huffzip compress -3 notes.txt        write notes.txt.hz (-1 to -9)
      huffzip decompress notes.txt.hz      get notes.txt back
      huffzip stats notes.txt              see how small it could be
      huffzip compress --help              list a command's options

    Without a command it acts as gzip does, but keeps each source:
      tar -I 'huffzip -3' -cf src.tar.hz src
      huffzip -dc server.log.hz | less

    Exit status: 0 success, 1 a file problem, 2 wrong usage, 3 damaged input.
    """
    if version:
        missing = "; the C extension is not installed" if len(available_engines()) == 1 else ""
        print(f"huffzip {__version__} (engine: {find_engine().name}{missing})")
        return
    if as_json and not list_:
        raise UsageError("--json is for a listing (add -l)")
    if not (expand or test or list_ or stdout or keep):
        _refuse_mistyped_command(files)
    placement = parse_placement(output, stdout, None, suffix)
    verbosity, limit = Verbosity.from_options(quiet, verbose), parse_limit(max_size)
    if verbosity == Verbosity.NORMAL and (test or stdout or files in ([], ["-"])):
        verbosity = Verbosity.FILTER
    batch = BatchOptions(
        placement, verbosity, force, threads, recursive, remove and not keep, durable, sparse
    )
    # tar gives the same options both ways, so those for the other way are no error.
    if list_:
        from huffzip.cli.commands.info import describe_all

        status = describe_all(files, recursive, placement, as_json, quiet)
    elif test:
        from huffzip.cli.commands.test import verify_all

        job = jobs.decompression(threads, limit)
        status = verify_all(files, job, recursive, placement.suffixes, verbosity)
    elif expand:
        copying = force and (stdout or (output is None and files in ([], ["-"])))  # as `zcat -f`
        status = run_batch(files, jobs.decompression(threads, limit, or_copy=copying), batch)
    else:
        status = compress.compress(files, batch, scheme, model, level, best)
    raise SystemExit(status)


def _refuse_mistyped_command(words: list[str]) -> None:
    """A first word that is all letters, and names no file, was meant for a command."""
    if (
        not words
        or not words[0].isalpha()
        or any(os.path.lexists(words[0] + end) for end in ("", SUFFIX))
    ):
        return
    import shlex
    from difflib import get_close_matches

    if near := get_close_matches(words[0], COMMANDS, n=1, cutoff=0.7):
        way_out = f"did you mean: huffzip {shlex.join([*near, *words[1:]])}"
    else:
        way_out = f"choose from {', '.join(COMMANDS)}"
    raise UsageError(f"{words[0]}: no such command or file ({way_out})")
