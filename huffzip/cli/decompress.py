"""`huffzip decompress`."""

from typing import Annotated

import typer

from huffzip.cli import options
from huffzip.cli.conversion import Coder, Habits, convert
from huffzip.cli.expansion import Expander
from huffzip.cli.inputs import Input, Reader
from huffzip.cli.outputs import Output
from huffzip.cli.placement import Placement
from huffzip.cli.summary import Verbosity
from huffzip.errors import UsageError

Range = Annotated[
    str | None,
    typer.Option(
        "--range",
        metavar="START:END",
        help="Only these bytes of the original, END excluded, to standard output or -o.",
    ),
]
Salvage = Annotated[
    bool, typer.Option("--salvage", help="Keep every intact chunk of a damaged file.")
]


def command(
    files: options.Files = None,
    output: options.OutputPath = None,
    stdout: options.Stdout = False,
    output_dir: options.OutputDirectory = None,
    recursive: options.Recursive = False,
    force: options.Force = False,
    keep: options.Keep = False,
    remove: options.Remove = False,
    max_size: options.MaxSize = None,
    span: Range = None,
    salvage: Salvage = False,
    threads: options.Threads = 0,
    engine: options.EngineName = None,
    quiet: options.Quiet = False,
    verbose: options.Verbose = False,
) -> None:
    """Restore each FILE.hz to FILE, and keep FILE.hz.

    Examples:
      huffzip decompress notes.txt.hz
      huffzip decompress -c server.log.hz | grep ERROR
      huffzip decompress --range 1G:1025M disk.img.hz -o piece
      huffzip decompress --max-size 10G upload.hz
      huffzip decompress --salvage damaged.hz
    """
    placement = Placement.from_options(output, stdout, output_dir)
    expander = Expander(threads, options.parse_limit(max_size))
    if span is None:
        coder = _salvage_coder(expander) if salvage else make_coder(expander)
    elif salvage or output_dir is not None:
        other = "--salvage" if salvage else "--output-dir"
        raise UsageError(f"--range and {other} cannot be used together")
    else:  # a part must not pass for the original by taking its name
        placement = Placement(placement.path or "-", None)
        coder = _range_coder(expander, *options.parse_range(span))
    verbosity = Verbosity.from_options(quiet, verbose)
    habits = Habits(placement, recursive, force, remove and not keep, verbosity)
    raise SystemExit(convert(files, coder, habits))


def make_coder(expander: Expander) -> Coder:
    def run(source: Input, reader: Reader, output: Output) -> None:
        output.write(expander.whole(reader))

    return Coder(compressing=False, run=run, settings=expander.settings)


def _salvage_coder(expander: Expander) -> Coder:
    return Coder(compressing=False, run=expander.salvage, settings=expander.settings, whole=False)


def _range_coder(expander: Expander, start: int, end: int | None) -> Coder:
    def run(source: Input, reader: Reader, output: Output) -> None:
        output.write(expander.part(reader, start, end))

    return Coder(compressing=False, run=run, settings=expander.settings, whole=False, seeks=True)
