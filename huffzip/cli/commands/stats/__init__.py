"""`huffzip stats`: how well prefix codes do on a file, and why."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Annotated

from huffzip.cli.commands.schemes import with_schemes
from huffzip.cli.display.messages import fail
from huffzip.codes.schemes import SCHEMES, scheme_names
from huffzip.engines import find_engine
from huffzip.errors import UsageError
from huffzip.stream.threads import thread_count

if TYPE_CHECKING:
    import typer

    from huffzip.cli.commands import options


@with_schemes
def command(
    files: options.Files,
    schemes: options.Schemes = None,
    symbols: Annotated[
        str, typer.Option(metavar="KIND", help="Choose what to count: bytes, chars or words.")
    ] = "bytes",
    encoding: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Read text in this encoding (default: UTF-8, or what a BOM says)."
        ),
    ] = None,
    sizes: Annotated[
        bool,
        typer.Option("--sizes", help="Also show the size under every model, level and scheme."),
    ] = False,
    table: Annotated[
        bool, typer.Option("--table", help="List every symbol with its count and codewords.")
    ] = False,
    tree: Annotated[
        bool, typer.Option("--tree", help="Draw the code's tree (default: huffman's).")
    ] = False,
    canonical: Annotated[
        bool, typer.Option("--canonical", help="Draw the canonical tree, which a .hz file uses.")
    ] = False,
    randomness: Annotated[
        bool,
        typer.Option("--randomness", help="Also show chi-square, mean and serial correlation."),
    ] = False,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print a line of JSON for each file instead.")
    ] = False,
) -> None:
    """Say whether a file will compress, by how much, with which command, and why.

    A FILE may be a directory. With no FILE, or -, it reads standard input.

    Examples:
      huffzip stats notes.txt
      huffzip stats logs/ a.bin b.bin
      huffzip stats --symbols words --table notes.txt
      tar c src | huffzip stats --json
    """
    # Importing numpy would start a thread for each core, for algebra that is never used here.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from huffzip.analysis.survey import SurveyOptions
    from huffzip.cli.commands.stats.running import View, run

    try:
        chosen = scheme_names(schemes or ())
        if as_json and (tree or canonical):
            raise UsageError("--tree cannot be shown with --json (--table can)")
        names = chosen or tuple(SCHEMES)
        wanted = SurveyOptions(names, symbols, encoding, randomness, threads=thread_count(0))
        find_engine()  # a bad HUFFZIP_ENGINE is one mistake, not one for each file
    except UsageError as error:
        fail(error)
    status = run(
        files or ["-"], wanted, chosen, View(sizes, table, tree or canonical, canonical, as_json)
    )
    raise SystemExit(status)
