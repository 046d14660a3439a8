"""The weights for `code build`: from arguments, a table or a text."""

import os
import re
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from string import ascii_lowercase

from huffzip.cli.code.charset import decode_text
from huffzip.cli.code.entries import Entry, is_number, weigh
from huffzip.cli.code.table import read_table
from huffzip.cli.messages import fail
from huffzip.errors import UsageError

_MOST_BYTES = 8_000_000


def gather(
    arguments: list[str], table: str | None, encoding: str | None, text: str | None
) -> tuple[Mapping[str, Fraction | int], list[str]]:
    """Each symbol's weight, and notes on whatever had to be assumed."""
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
            return read_table(decode_text(_read(table), encoding, notes), notes), notes
        except (OSError, UsageError) as error:
            fail(error, "standard input" if table == "-" else table)
    if text == "":
        raise UsageError("the text is empty")
    return Counter(text) if text else weigh(_entries(arguments)), notes


def _read(name: str) -> bytes:
    with open(0 if name == "-" else name, "rb", closefd=name != "-") as file:
        data = file.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise UsageError(f"a table is limited to {_MOST_BYTES // 10**6} MB")
    return data


def _entries(arguments: list[str]) -> list[Entry]:
    entries = []
    named = any("=" in argument for argument in arguments)
    for index, argument in enumerate(arguments):
        place = f"argument {index + 1}"
        symbol, equals, weight = argument.rpartition("=")
        if not named:
            if not is_number(weight) and os.path.isfile(argument):
                raise UsageError(f"{argument} is a file: to read it as a table, use --from")
            symbol = ascii_lowercase[index] if len(arguments) <= 26 else f"s{index + 1}"
        elif not equals:
            raise UsageError(f"{place}: write every weight as SYMBOL=WEIGHT, or none of them")
        elif re.search(r"=[\d.,/%]*\d%?[,;\s]", symbol):
            raise UsageError(f"{place}: give each SYMBOL=WEIGHT as an argument of its own")
        entries.append(Entry(place, symbol, weight.strip().removesuffix(",")))
    return entries
