"""`huffzip code`: build, check and draw prefix codes."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated

import typer

from huffzip.cli.display.messages import fail
from huffzip.codes.schemes import SCHEMES
from huffzip.disk.descriptors import STDIN
from huffzip.errors import UsageError

if TYPE_CHECKING:
    from fractions import Fraction

command = typer.Typer(help="Build, check and draw prefix codes.", no_args_is_help=True)

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of the report.")]


@command.command(context_settings={"ignore_unknown_options": True})  # so that -7 is a weight
def build(
    weights: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[WEIGHT]...",
            help="Such as a=.13 b=.87, or bare: 15 7 6, 1/3, 12%.",
            show_default=False,
        ),
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(
            "--from", metavar="FILE", help="Read a table of symbol, weight (- is standard input)."
        ),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The table's encoding, if not Unicode.")
    ] = None,
    text: Annotated[
        str | None, typer.Option("--text", metavar="TEXT", help="Count the characters of a text.")
    ] = None,
    schemes: Annotated[
        list[str] | None,
        typer.Option(
            "--scheme", "-s", metavar="NAME", help=f"Only these (repeatable): {', '.join(SCHEMES)}."
        ),
    ] = None,
    radix: Annotated[int, typer.Option(metavar="R", help="Use R digits, from 2 to 36.")] = 2,
    extend: Annotated[int, typer.Option(metavar="N", help="Code blocks of N symbols.")] = 1,
    canonical: Annotated[
        bool, typer.Option("--canonical", help="Show canonical codewords of the same lengths.")
    ] = False,
    steps: Annotated[bool, typer.Option("--steps", help="Show each merge or cut.")] = False,
    tree: Annotated[bool, typer.Option("--tree", help="Draw each code's tree.")] = False,
    dot: Annotated[
        bool, typer.Option("--dot", help="Print only the tree, for Graphviz (default: huffman's).")
    ] = False,
    encode: Annotated[
        str | None, typer.Option(metavar="MESSAGE", help="Encode a message with each code.")
    ] = None,
    decode: Annotated[
        str | None, typer.Option(metavar="DIGITS", help="Decode digits (default: with huffman).")
    ] = None,
    as_json: Json = False,
) -> None:
    """Build a code under each scheme, and compare them with the entropy."""
    from huffzip.analysis.comparison import CodeOptions, compare_codes

    try:
        for word in weights or []:
            if re.fullmatch(r"--[^=]+(=.*)?|-[a-zA-Z][^=]*", word):
                raise UsageError(f"No such option: {word} (see huffzip code build --help)")
        if dot and (as_json or steps or tree or encode is not None or decode is not None):
            raise UsageError(
                "--dot prints only a graph: drop --json, --steps, --tree, --encode and --decode"
            )
        if as_json and tree:
            raise UsageError("--tree is a drawing, and has no place in --json: try --steps")
        given, notes = _gather(weights or [], table, encoding, text)
        options = CodeOptions(
            schemes or [], radix, extend, canonical, steps, tree, dot, encode, decode
        )
        comparison = compare_codes(given, notes, options)
    except UsageError as error:
        fail(error)

    from huffzip.cli.display.code.build import show_comparison

    show_comparison(comparison, as_json)


def _gather(
    arguments: list[str], table: str | None, encoding: str | None, text: str | None
) -> tuple[Mapping[str, "Fraction | int"], list[str]]:
    """Each symbol's weight, and notes on whatever had to be assumed."""
    from huffzip.codes.tables import load_table
    from huffzip.codes.tables.arguments import read_arguments

    ways = bool(arguments) + (table is not None) + (text is not None)
    if ways != 1:
        raise UsageError(
            f"give {'only one of ' if ways else ''}weights (a=.4 b=.6), --from FILE or --text TEXT"
        )
    if encoding is not None and table is None:
        raise UsageError("--encoding goes with --from")
    notes: list[str] = []
    if table is not None:
        try:
            return load_table(STDIN if table == "-" else table, encoding, notes), notes
        except (OSError, UsageError) as error:
            fail(error, "standard input" if table == "-" else table)
    if text == "":
        raise UsageError("the text is empty")
    return Counter(text) if text else read_arguments(arguments), notes


@command.command()
def check(
    codewords: Annotated[
        list[str],
        typer.Argument(metavar="CODEWORD...", help="Such as 0 10 11.", show_default=False),
    ],
    radix: Annotated[
        int | None,
        typer.Option(metavar="R", help="The number of digits (default: the least that fits)."),
    ] = None,
    decode: Annotated[
        str | None, typer.Option(metavar="DIGITS", help="Cut a message into codewords.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Say whether codewords are a prefix code, uniquely decodable, and complete."""
    from huffzip import codes
    from huffzip.analysis.notation import bare_digits, read_codewords
    from huffzip.cli.display.code.check import Decoded, show_check

    words = read_codewords(codewords)
    verdict, message = codes.check(words, radix), bare_digits(decode or "", words)
    decoded: Decoded
    try:
        decoded = None if decode is None else codes.split(words, message)
    except codes.DecodeError as error:
        decoded = error
    show_check(words, verdict, message, decoded, as_json)
    if isinstance(decoded, codes.DecodeError):
        raise decoded
