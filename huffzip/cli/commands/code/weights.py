"""The three ways to give weights, and the options that the `code` commands share."""

import os
import re
from collections import Counter
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from huffzip.cli.display.messages import fail
from huffzip.disk.descriptors import STDIN
from huffzip.errors import UsageError

if TYPE_CHECKING:
    from huffzip.codes.tables.entries import Weights

TablePath = Annotated[
    str | None,
    typer.Option("--from", metavar="FILE", help="Read a table of weights (- is standard input)."),
]
Encoding = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Read the table in this encoding, if it is not Unicode."),
]
Sample = Annotated[
    str | None, typer.Option("--text", metavar="TEXT", help="Count the characters of a text.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of the report.")]
Radix = Annotated[int, typer.Option(metavar="R", help="Use R digits, from 2 to 36.")]
Encode = Annotated[str | None, typer.Option(metavar="MESSAGE", help="Encode a message.")]
Tree = Annotated[bool, typer.Option("--tree", help="Draw the code's tree.")]

T = TypeVar("T")


def read_file(
    table: str | None, encoding: str | None, read: Callable[[str, list[str]], T], notes: list[str]
) -> T | None:
    """What `read` finds in the file that --from names, if there is one."""
    from huffzip.codes.tables.charset import load_text

    if table is None:
        if encoding is not None:
            raise UsageError("--encoding goes with --from")
        return None
    try:
        return read(load_text(STDIN if table == "-" else table, encoding, notes), notes)
    except (OSError, UsageError) as error:
        fail(error, "standard input" if table == "-" else table)


def gather(
    arguments: list[str],
    table: str | None,
    encoding: str | None,
    text: str | None,
    whole: bool = False,
) -> tuple["Weights", list[str]]:
    """Each symbol's weight, and notes on whatever had to be assumed. If the numbers are known to
    be small and `whole`, a comma always parts two, and they may be in C's hexadecimal."""
    from huffzip.codes.tables import read_arguments, read_table
    from huffzip.codes.tables.entries import Weights

    def plain(typed: str) -> str:
        if whole:
            typed = re.sub(
                r"\b0[xX][\da-fA-F]{1,8}\b(?!\s*[=:])", lambda n: str(int(n[0], 16)), typed
            )
        return re.sub(r"(?<=\d),(?=\d)", ", ", typed) if whole else typed

    ways = bool(arguments) + (table is not None) + (text is not None)
    if ways != 1:
        raise UsageError(
            f"give {'only one of ' if ways else ''}weights (a=.4 b=.6), --from FILE or --text TEXT"
        )
    notes: list[str] = []
    if found := read_file(
        table, encoding, lambda typed, said: read_table(plain(typed), said), notes
    ):
        return found, notes
    if text == "":
        raise UsageError("the text is empty")
    if text:
        if os.path.isfile(text):
            notes.append(f"--text counted the file's name, not its contents: {_for_file(text)}")
        return Weights(Counter(text)), notes
    try:
        return read_arguments(list(map(plain, arguments)), notes), notes
    except UsageError:
        if file := next(filter(os.path.isfile, arguments), None):
            raise UsageError(f"{file} is a file: {_for_file(file)}") from None
        if not any(each.isnumeric() or each in "=:" for each in "".join(arguments)):
            raise UsageError(
                "there is no weight here, such as a=.4: to code a text's characters, use --text"
            ) from None
        raise


def _for_file(name: str) -> str:
    return f"use --from for a table, or huffzip stats --symbols chars --table {name} for a text"
