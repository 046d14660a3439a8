"""Weights as they are typed on a command line: `a=.4 b=.6`, or bare."""

import os
import re
from fractions import Fraction
from string import ascii_lowercase

from huffzip.codes.tables.entries import Entry, is_number, weigh
from huffzip.errors import UsageError


def read_arguments(arguments: list[str]) -> dict[str, Fraction | int]:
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
    return weigh(entries)
