"""`huffzip compress`."""

from huffzip.cli.commands import options
from huffzip.cli.commands.batch import BatchOptions, run_batch
from huffzip.cli.display.messages import Status
from huffzip.cli.display.summary import Verbosity
from huffzip.disk import jobs
from huffzip.errors import UsageError
from huffzip.stream.encoding import make_settings


def command(
    files: options.Files = None,
    output: options.OutputPath = None,
    stdout: options.Stdout = False,
    output_dir: options.OutputDirectory = None,
    recursive: options.Recursive = False,
    force: options.Force = False,
    keep: options.Keep = False,
    remove: options.Remove = False,
    scheme: options.SchemeName = "huffman",
    model: options.ModelName = None,
    best: options.Best = False,
    threads: options.Threads = 0,
    engine: options.EngineName = None,
    quiet: options.Quiet = False,
    verbose: options.Verbose = False,
) -> None:
    """Compress each FILE to FILE.hz, and keep FILE.

    Examples:
      huffzip compress notes.txt
      huffzip compress --best --rm book.txt
      huffzip compress -r logs --output-dir archive
      pg_dump shop | huffzip compress -o shop.sql.hz
    """
    placement = options.parse_placement(output, stdout, output_dir)
    verbosity = Verbosity.from_options(quiet, verbose)
    batch = BatchOptions(placement, verbosity, force, threads, recursive, remove and not keep)
    raise SystemExit(compress(files, batch, scheme, model, best))


def compress(
    files: list[str] | None, batch: BatchOptions, scheme: str, model: str | None, best: bool
) -> Status:
    if model is None:
        model = "best" if best else "auto"
    if best and model != "best":
        raise UsageError(f"--best and --model {model} cannot be used together")
    job = jobs.compression(make_settings(scheme, model), batch.threads)
    return run_batch(files, job, batch, f"scheme {scheme}, model {model}, ")
