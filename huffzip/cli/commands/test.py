"""`huffzip test`."""

import time
from collections.abc import Iterable

from huffzip.cli.commands import options
from huffzip.cli.commands.inputs import find_inputs, for_each, total_size
from huffzip.cli.commands.values import parse_limit
from huffzip.cli.display.messages import Status
from huffzip.cli.display.progress import Progress
from huffzip.cli.display.summary import Summary, Verbosity
from huffzip.disk import jobs
from huffzip.disk.inputs import SUFFIX, InputFile, Suffixes
from huffzip.engines.engine import Bytes


def command(
    files: options.Files,
    recursive: options.Recursive = False,
    max_size: options.MaxSize = None,
    threads: options.Threads = 0,
    engine: options.EngineName = None,
    quiet: options.Quiet = False,
    verbose: options.Verbose = False,
) -> None:
    """Verify every byte of each .hz FILE, and write nothing.

    With no FILE, or -, it reads standard input.

    Examples:
      huffzip test backup.tar.hz
      huffzip test -qr archive || echo "something is damaged"
    """
    job = jobs.decompression(threads, parse_limit(max_size))
    raise SystemExit(
        verify_all(files, job, recursive, SUFFIX, Verbosity.from_options(quiet, verbose))
    )


def verify_all(
    files: list[str], job: jobs.Job, recursive: bool, suffix: Suffixes, verbosity: Verbosity
) -> Status:
    quiet = verbosity == Verbosity.QUIET
    inputs, status = find_inputs(files, recursive, quiet=quiet, suffix=suffix)
    summary = Summary(len(inputs), verbosity, compressing=False)

    def verify(file: InputFile) -> None:
        file.refuse_terminal()
        start, size = time.perf_counter(), 0

        def count(pieces: Iterable[Bytes]) -> None:
            nonlocal size
            size += sum(map(len, pieces))

        job.run(file, count)
        summary.add(f"{file.source.name} OK", file.consumed, size, start)

    with Progress(total_size(inputs), quiet=quiet) as progress:
        status = max(status, for_each(inputs, verify, progress))
    summary.say_total(" OK")
    return status
