"""`huffzip compress`."""

from huffzip.cli import options
from huffzip.cli.conversion import Coder, Habits, convert
from huffzip.cli.inputs import Input, Reader
from huffzip.cli.outputs import Output
from huffzip.cli.placement import Placement
from huffzip.cli.summary import Verbosity
from huffzip.errors import UsageError
from huffzip.stream.encoding import encode_file, make_settings
from huffzip.stream.pipeline import thread_count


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
    placement = Placement.from_options(output, stdout, output_dir)
    verbosity = Verbosity.from_options(quiet, verbose)
    habits = Habits(placement, recursive, force, remove and not keep, verbosity)
    raise SystemExit(convert(files, make_coder(scheme, model, best, threads), habits))


def make_coder(scheme: str, model: str | None, best: bool, threads: int) -> Coder:
    if model is None:
        model = "best" if best else "auto"
    if best and model != "best":
        raise UsageError(f"--best and --model {model} cannot be used together")
    settings, threads = make_settings(scheme, model), thread_count(threads)

    def run(source: Input, reader: Reader, output: Output) -> None:
        output.write(encode_file(reader, settings, threads))

    words = f"scheme {scheme}, model {model}, engine {settings.engine.name}, threads {threads}"
    return Coder(compressing=True, run=run, settings=words)
