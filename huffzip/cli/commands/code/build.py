"""`huffzip code build`."""

import re
from typing import Annotated

import typer

from huffzip.cli.commands.code.weights import (
    Encode,
    Encoding,
    Json,
    Radix,
    Sample,
    TablePath,
    Tree,
    gather,
)
from huffzip.cli.commands.options import Schemes
from huffzip.errors import UsageError

_PICTURES = "--dot", "--svg"
# Each option, those that it cannot go with, and why.
_CLASHES = [
    *(
        (flag, f"--json --steps --tree --encode --decode {other}", "prints only a graph")
        for flag, other in (_PICTURES, _PICTURES[::-1])
    ),
    ("--tree", "--json", "cannot be shown as JSON (--steps can)"),
    ("--canonical", "--swap-digits", "assigns the digits itself"),
    *(
        (
            flag,
            f"--text --scheme --extend --ties --textbook --swap-digits --max-length {other}",
            "builds only the canonical code for those lengths",
        )
        for flag, other in (("--lengths", "--length-counts"), ("--length-counts", ""))
    ),
]


def build(
    weights: Annotated[list[str], "[WEIGHT]..."],
    table: TablePath = None,
    encoding: Encoding = None,
    text: Sample = None,
    lengths: Annotated[
        bool,
        typer.Option(
            "--lengths",
            help="Take the numbers as codeword lengths, and build their canonical code.",
        ),
    ] = False,
    length_counts: Annotated[
        bool,
        typer.Option(
            "--length-counts",
            help="Take the numbers as how many codewords have length 1, 2, 3..., as JPEG does.",
        ),
    ] = False,
    symbols: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="Name the symbols of --length-counts, in order."),
    ] = None,
    schemes: Schemes = None,
    radix: Radix = 2,
    extend: Annotated[int, typer.Option(metavar="N", help="Code blocks of N symbols.")] = 1,
    ties: Annotated[
        str | None,
        typer.Option(
            metavar="RULE", help="Break Huffman's ties for min-variance (default) or max-variance."
        ),
    ] = None,
    textbook: Annotated[
        bool, typer.Option("--textbook", help="Follow Huffman's procedure as it is done on paper.")
    ] = False,
    swap_digits: Annotated[
        bool, typer.Option("--swap-digits", help="Write 1 for 0, and 0 for 1.")
    ] = False,
    max_length: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="Build the best code with no codeword longer than N digits."
        ),
    ] = None,
    canonical: Annotated[
        bool, typer.Option("--canonical", help="Show canonical codewords of the same lengths.")
    ] = False,
    steps: Annotated[
        bool, typer.Option("--steps", help="Show each merge or cut, and each tie.")
    ] = False,
    tree: Tree = False,
    svg: Annotated[
        bool, typer.Option("--svg", help="Print only the tree, as a picture (default: huffman's).")
    ] = False,
    dot: Annotated[
        bool, typer.Option("--dot", help="Print only the tree, in Graphviz's language.")
    ] = False,
    encode: Encode = None,
    decode: Annotated[
        str | None, typer.Option(metavar="DIGITS", help="Decode digits (default: with huffman).")
    ] = None,
    as_json: Json = False,
) -> None:
    """Build a code under each scheme, and compare them with the entropy.

    A WEIGHT is a symbol and a number, as in a=.13, or only a number: 15, 1/3 or 12%.

    Examples:
      huffzip code build a=.13 b=.1 c=.03 d=.15 e=.18 f=.41
      huffzip code build .4 .2 .2 .1 .1 -s huffman --textbook --steps
      huffzip code build --text abracadabra --svg > tree.svg
      huffzip code build --from letters.csv --max-length 7
      huffzip code build --lengths 3 3 3 3 3 2 4 4
      huffzip code build --length-counts 0 1 5 2 --symbols FABCDEGH
    """
    from huffzip.analysis.comparison import CodeOptions, compare_codes
    from huffzip.cli.display.code.build import show_comparison

    for word in weights:
        if re.fullmatch(r"--[^=]+(=.*)?|-[a-zA-Z][^=]*", word):
            raise UsageError(f"No such option: {word} (see huffzip code build --help)")
    options = CodeOptions(
        schemes or [],
        radix=radix,
        extend=extend,
        ties=ties,
        textbook=textbook,
        swap_digits=swap_digits,
        max_length=max_length,
        canonical=canonical,
        steps=steps,
        tree=tree,
        svg=svg,
        dot=dot,
        encode=encode,
        decode=decode,
        text=text is not None,
        lengths=lengths or length_counts,
        length_counts=length_counts,
        symbols=symbols,
    )
    values = vars(options) | {
        "json": as_json,
        "scheme": schemes,
        "extend": extend != 1,
        "lengths": lengths,
    }
    given = {
        f"--{k.replace('_', '-')}" for k, v in values.items() if v is not None and v is not False
    }
    for flag, others, why in _CLASHES:
        if flag in given and (clashing := sorted(given.intersection(others.split()))):
            raise UsageError(f"{flag} {why}: drop {' and '.join(clashing)}")
    if symbols is not None and not length_counts:
        raise UsageError("--symbols goes with --length-counts: name a weight as in a=.4")
    found, notes = gather(weights, table, encoding, text, whole=options.lengths)
    show_comparison(compare_codes(found, notes, options), as_json)
