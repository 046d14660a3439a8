"""`huffzip compress`."""

import os

from huffzip.cli.commands import options
from huffzip.cli.commands.batch import BatchOptions, run_batch
from huffzip.cli.commands.hint import LevelHint
from huffzip.cli.commands.values import parse_placement
from huffzip.cli.display.messages import Status
from huffzip.cli.display.summary import Verbosity
from huffzip.disk import jobs
from huffzip.disk.descriptors import STDERR, is_terminal
from huffzip.disk.inputs import SUFFIX
from huffzip.engines.engine import BEST_LEVEL
from huffzip.errors import UsageError
from huffzip.models.choice import LEVELS
from huffzip.stream.encoding import make_settings


def command(
    files: options.Files,
    output: options.OutputPath = None,
    stdout: options.Stdout = False,
    output_dir: options.OutputDirectory = None,
    suffix: options.Suffix = SUFFIX,
    recursive: options.Recursive = False,
    force: options.Force = False,
    keep: options.Keep = False,
    remove: options.Remove = False,
    scheme: options.SchemeName = "huffman",
    model: options.ModelName = None,
    level: options.Level = None,
    fast: options.Fast = False,
    best: options.Best = False,
    threads: options.Threads = 0,
    engine: options.EngineName = None,
    quiet: options.Quiet = False,
    verbose: options.Verbose = False,
) -> None:
    """Compress each FILE to FILE.hz, and keep FILE.

    With no FILE, or -, it reads standard input.

    Examples:
      huffzip compress -3 notes.txt
      huffzip compress --best --rm book.txt
      huffzip compress -5 -r logs --output-dir archive
      pg_dump shop | huffzip compress -1 -o shop.sql.hz
    """
    placement = parse_placement(output, stdout, output_dir, suffix)
    verbosity = Verbosity.from_options(quiet, verbose)
    batch = BatchOptions(placement, verbosity, force, threads, recursive, remove and not keep)
    raise SystemExit(compress(files, batch, scheme, model, level, best))


def compress(
    files: list[str],
    batch: BatchOptions,
    scheme: str,
    model: str | None,
    level: int | None,
    best: bool,
) -> Status:
    if best and level == BEST_LEVEL and model not in (None, "auto", "lz", "best"):
        raise UsageError(f"--best and --model {model} cannot be used together")
    if level is None and model != "best":
        level = _default_level()
    settings = make_settings(scheme, "auto" if model is None else model, level)
    job = jobs.compression(settings, batch.threads)
    hint = LevelHint(settings)
    if (model, level) == (None, None) and batch.verbosity > Verbosity.QUIET and is_terminal(STDERR):
        job = hint.watching(job)
    name = "best" if (settings.model, settings.level) == ("auto", BEST_LEVEL) else settings.model
    words = f"scheme {scheme}, model {name}, " + (f"level {level}, " if level else "")
    status = run_batch(files, job, batch, words)
    hint.say()
    return status


def _default_level() -> int | None:
    text = os.environ.get("HUFFZIP_LEVEL", "").strip()
    if text and text not in map(str, LEVELS):
        raise UsageError(f"HUFFZIP_LEVEL must be from 1 to {BEST_LEVEL}, not {text!r}")
    return int(text) if text else None
