"""Codewords, runs of symbols and digits, as people type and read them."""

import json
from collections.abc import Callable, Collection, Sequence

from huffzip.codes import DecodeError, split
from huffzip.codes.digits import quoted
from huffzip.errors import UsageError


def read_codewords(arguments: list[str]) -> list[str]:
    # Pasted lists come with commas, which would otherwise pass for one more digit.
    words = [word for argument in arguments for word in argument.replace(",", " ").split()]
    if "" in arguments:
        raise UsageError("a codeword is empty")
    if named := [word for word in words if "=" in word[1:-1]]:
        raise UsageError(f"{quoted(named[0])}: give the codewords alone, without their symbols")
    return words


def read_symbols(message: str, symbols: Collection[str]) -> list[str]:
    """The symbols of a message, which has spaces or commas between them, or nothing."""
    for separator in (" ", ","):
        if separator not in symbols:
            parts = [part for piece in message.split(separator) if (part := piece.strip(" "))]
            if parts and all(part in symbols for part in parts):
                return parts
    try:
        return split(symbols, message)
    except DecodeError as error:
        where = f"position {error.position + 1}"
        if error.readings:
            cause = f"the symbols from {where} read two ways: put spaces or commas between them"
        else:
            single = all(len(symbol) == 1 for symbol in symbols)
            rest = message[error.position] if single else message[error.position :]
            cause = f"{quoted(rest)}, at {where}, is not a symbol that has a codeword"
        raise UsageError(f"--encode: {cause}") from None


def joiner(symbols: Collection[str]) -> Callable[[Sequence[str]], str]:
    """A way to write a run of these symbols, so that different runs stay different."""
    if all(len(symbol) == 1 for symbol in symbols):
        return "".join
    for separator in " ,|":
        if not any(separator in symbol for symbol in symbols):
            return separator.join
    return lambda run: json.dumps(run, ensure_ascii=False)


def bare_digits(typed: str, codewords: Collection[str]) -> str:
    """Digits without the spaces, commas and dashes that people put between them."""
    separators = {"-", ","} - set("".join(codewords))
    return "".join(digit for digit in typed if digit not in separators and not digit.isspace())
