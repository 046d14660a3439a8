"""`huffzip test`."""

import time

from huffzip.cli.commands import options
from huffzip.cli.commands.inputs import find_inputs, for_each, total_size
from huffzip.cli.display.progress import Progress
from huffzip.cli.display.summary import Summary, Verbosity
from huffzip.disk import jobs
from huffzip.disk.inputs import SUFFIX, InputFile


def command(
    files: options.Files = None,
    recursive: options.Recursive = False,
    max_size: options.MaxSize = None,
    threads: options.Threads = 0,
    engine: options.EngineName = None,
    quiet: options.Quiet = False,
    verbose: options.Verbose = False,
) -> None:
    """Verify every byte of each .hz FILE, and write nothing.

    Examples:
      huffzip test backup.tar.hz
      huffzip test -qr archive || echo "something is damaged"
    """
    job = jobs.decompression(threads, options.parse_limit(max_size))
    inputs, status = find_inputs(files, recursive, quiet=quiet, suffix=SUFFIX)
    summary = Summary(len(inputs), Verbosity.from_options(quiet, verbose), compressing=False)

    def verify(file: InputFile) -> None:
        file.refuse_terminal()
        start = time.perf_counter()
        size = sum(map(len, job.run(file)))
        summary.add(f"{file.source.name} OK", file.consumed, size, start)

    with Progress(total_size(inputs), quiet=quiet) as progress:
        status = max(status, for_each(inputs, verify, progress))
    summary.say_total(" OK")
    raise SystemExit(status)
