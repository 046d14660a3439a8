"""`huffzip decompress`."""

from typing import TYPE_CHECKING

from huffzip.cli.commands import options
from huffzip.cli.commands.batch import BatchOptions, run_batch
from huffzip.cli.commands.values import parse_limit, parse_placement, parse_range
from huffzip.cli.display.messages import Status, remark
from huffzip.cli.display.summary import Verbosity
from huffzip.disk import jobs
from huffzip.disk.inputs import SUFFIX, InputFile
from huffzip.errors import UsageError

if TYPE_CHECKING:
    from huffzip.stream.salvage import Loss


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
    sparse: options.Sparse = True,
    max_size: options.MaxSize = None,
    span: options.Range = None,
    salvage: options.Salvage = False,
    threads: options.Threads = 0,
    engine: options.EngineName = None,
    quiet: options.Quiet = False,
    verbose: options.Verbose = False,
) -> None:
    """Restore each FILE.hz to FILE, and keep FILE.hz.

    With no FILE, or -, it reads standard input.

    Examples:
      huffzip decompress notes.txt.hz
      huffzip decompress -c server.log.hz | grep ERROR
      huffzip decompress --range 1G:1025M disk.img.hz -o piece
      huffzip decompress --max-size 10G upload.hz
      huffzip decompress --salvage damaged.hz
    """
    placement = parse_placement(output, stdout, output_dir, suffix)
    limit, status = parse_limit(max_size), Status.SUCCESS

    def on_loss(file: InputFile, loss: "Loss") -> None:
        nonlocal status
        status = Status.DAMAGED
        remark(file.source.name, str(loss))

    if span is None:
        job = jobs.recovery(on_loss, limit) if salvage else jobs.decompression(threads, limit)
    elif salvage or output_dir is not None:
        other = "--salvage" if salvage else "--output-dir"
        raise UsageError(f"--range and {other} cannot be used together")
    else:  # a part must not pass for the original by taking its name
        placement = placement._replace(path=placement.path or "-")
        job = jobs.extraction(*parse_range(span), threads, limit)
    verbosity = Verbosity.from_options(quiet, verbose)
    batch = BatchOptions(
        placement, verbosity, force, threads, recursive, remove and not keep, sparse=sparse
    )
    raise SystemExit(max(run_batch(files, job, batch), status))
