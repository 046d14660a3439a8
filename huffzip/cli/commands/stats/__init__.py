"""`huffzip stats`: how well prefix codes do on a file, and why."""

import os
from typing import Annotated

import typer

from huffzip.cli.display.messages import fail
from huffzip.codes.schemes import SCHEMES
from huffzip.engines import find_engine
from huffzip.errors import UsageError


def command(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FILE]...",
            help="Files or folders. With none, or -, read standard input.",
            show_default=False,
        ),
    ] = None,
    schemes: Annotated[
        list[str] | None,
        typer.Option(
            "--scheme", "-s", metavar="NAME", help=f"Only these (repeatable): {', '.join(SCHEMES)}."
        ),
    ] = None,
    symbols: Annotated[
        str, typer.Option(metavar="KIND", help="Count bytes, or the chars or words of a text.")
    ] = "bytes",
    encoding: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The text's encoding, if not UTF-8 or marked by a BOM."),
    ] = None,
    table: Annotated[
        bool, typer.Option("--table", help="List every symbol with its count and codewords.")
    ] = False,
    tree: Annotated[
        bool, typer.Option("--tree", help="Draw the code's tree (default: huffman's).")
    ] = False,
    randomness: Annotated[
        bool, typer.Option("--randomness", help="Add chi-square, mean and serial correlation.")
    ] = False,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print a line of JSON for each file instead.")
    ] = False,
) -> None:
    """Show a file's entropy, what each scheme and model makes of it, and which would do best."""
    # Importing numpy would start a thread for each core, for algebra that is never used here.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from huffzip.analysis.survey import SurveyOptions
    from huffzip.cli.commands.stats.running import run

    chosen = tuple(dict.fromkeys(schemes or ()))
    try:
        if as_json and tree:
            raise UsageError("--tree is a drawing, and has no place in --json: try --table")
        options = SurveyOptions(chosen or tuple(SCHEMES), symbols, encoding, randomness)
        find_engine()  # a bad HUFFZIP_ENGINE is one mistake, not one for each file
    except UsageError as error:
        fail(error)
    status = run(files or ["-"], options, chosen, table, tree, as_json)
    raise SystemExit(status)
