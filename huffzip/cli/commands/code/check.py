"""`huffzip code check`."""

from typing import Annotated

import typer

from huffzip.cli.commands.code.weights import (
    Encode,
    Encoding,
    Json,
    Sample,
    TablePath,
    Tree,
    gather,
)
from huffzip.errors import UsageError


def check(
    codewords: Annotated[list[str], "[SYMBOL=]CODEWORD..."],
    weights: Annotated[
        list[str] | None,
        typer.Option(
            "--weights",
            "-w",
            metavar="LIST",
            help='Grade the code against these weights, such as "a=2 b=1".',
        ),
    ] = None,
    table: TablePath = None,
    encoding: Encoding = None,
    text: Sample = None,
    radix: Annotated[
        int | None,
        typer.Option(metavar="R", help="Assume R digits (default: the fewest that fit)."),
    ] = None,
    steps: Annotated[
        bool, typer.Option("--steps", help="Show the sets of the Sardinas-Patterson test.")
    ] = False,
    tree: Tree = False,
    encode: Encode = None,
    decode: Annotated[
        str | None, typer.Option(metavar="DIGITS", help="Split digits into codewords and symbols.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Say whether codewords are a prefix code, uniquely decodable, and complete.

    With weights, also say how good the code is, and whether it is optimal.

    Examples:
      huffzip code check 0 01 11 --steps
      huffzip code check a=0 b=10 c=11 --weights "a=.2 b=.3 c=.5"
      huffzip code check 01 102 111 202 --decode 11110201
      huffzip code check a=0 b=10 c=11 --encode cab --tree
    """
    if not codewords:
        raise UsageError("give some codewords, such as 0 10 11 (see huffzip code check --help)")
    if tree and as_json:
        raise UsageError("--tree cannot be shown as JSON: drop --json")
    from huffzip.analysis.examination import examine
    from huffzip.cli.display.code.check import show_check

    weighed = any(each is not None for each in (weights, table, encoding, text))
    given, notes = gather(weights or [], table, encoding, text) if weighed else (None, [])
    found = examine(codewords, radix, given, notes, steps, decode, encode, tree)
    show_check(found, as_json)
    if isinstance(found.decoded, Exception):
        raise found.decoded
