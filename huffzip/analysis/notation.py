"""Codewords, runs of symbols and digits, as people type and read them."""

import json
import re
from collections.abc import Callable, Collection, Sequence
from fractions import Fraction

from huffzip.codes import DecodeError, split
from huffzip.codes.digits import quoted, require_distinct, words_of
from huffzip.codes.tables.entries import unapplied
from huffzip.errors import UsageError

_QUOTED = r"""(?:"[^"]*"|'[^']*'|“[^”]*”|‘[^’]*’)"""
_MARK = r"\s*(?:=>|->|[=:→↦])\s*"
# A set, list or dictionary, perhaps with a name, or with its braces escaped for TeX.
_BRACKETED = re.compile(r"(?s)(?:\w+\s*=\s*)?(?:\\?\{(.*?)\\?\}|\[(.*)\]|\((.*)\))\.?")
_ITEM = re.compile(rf"(?s)(?:({_QUOTED}|[^\s,;]+?|[,;]){_MARK})?({_QUOTED}|[^\s,;]+)")
_NOTATION = re.compile(r"""[][{}()<>"'`“”‘’=:;|/\\→↦…$]|(?<=\d)\.|\.(?=\d)|\.\.\.""")


def read_codewords(arguments: list[str], literal: bool) -> tuple[list[str], list[str]]:
    """The symbols, if they are named, and the words. Notation is never taken for digits unless
    the words are `literal`, or are nothing but signs."""
    if "" in arguments:
        raise UsageError("a codeword is empty")
    text = " ".join(arguments).strip()
    if not re.search(r"\w", text):  # such as Morse, or brackets themselves
        inner = re.fullmatch(r"\{([^{}]*,[^{}]*)\}|\[([^][]*,[^][]*)\]", text)
        text = inner[1] or inner[2] if inner else text
        return [], list(map(_unquoted, text.replace(",", " ").split()))
    if not literal:  # as in a sentence: `0, 10 and 11.`, or `a 0 b 10`
        text = re.sub(r"(?<=\d)\.$", "", re.sub(r"(?<=\d),? and (?![=:→-])", " ", text))
        if re.fullmatch(r"([^\W\d]\w* \d+[,;]?(?: |$)){2,}", text):
            text = re.sub(r" (?=\d)", "=", text)
    named = [re.fullmatch(r"(?s)(.|[^\s,;=:{(\[]+)=([\w.-]+(?<!\d\.))", each) for each in arguments]
    if all(named):
        pairs = [(pair[1], pair[2]) for pair in named if pair]
    else:
        if inner := _BRACKETED.fullmatch(text):
            text = "".join(inner.groups(""))
        pairs = [(_unquoted(symbol), _unquoted(word)) for symbol, word in _ITEM.findall(text)]
    symbols, words = [symbol for symbol, _ in pairs if symbol], [word for _, word in pairs]
    if len(symbols) == len(words) and words_of(dict(pairs)) == symbols:
        symbols, words = words, symbols  # a table for decoding
    if 0 < len(symbols) < len(words):
        raise UsageError("write every codeword as SYMBOL=CODEWORD, or none")
    require_distinct(symbols := unapplied(symbols))
    if not literal and any(map(str.isalnum, "".join(words))):
        for word in words:
            if sign := _NOTATION.search(word):
                raise UsageError(
                    f"{quoted(word)}: is {quoted(sign[0])} a digit? "
                    "If so give --radix, and if not, write the words as in: 0 10 11"
                )
    return symbols, words


def _unquoted(word: str) -> str:
    return word[1:-1] if re.fullmatch(_QUOTED, word) else word


def read_symbols(message: str, symbols: Collection[str]) -> list[str]:
    """The symbols of a message, which has spaces or commas between them, or nothing."""
    for separator in (" ", ","):
        if separator not in symbols:
            parts = [part for piece in message.split(separator) if (part := piece.strip(" "))]
            if parts and all(part in symbols for part in parts):
                return parts
    try:
        return split(list(symbols), message)
    except DecodeError as error:
        where = f"position {error.position + 1}"
        if error.readings:
            cause = f"the symbols from {where} read two ways: put spaces or commas between them"
        else:
            single = all(len(symbol) == 1 for symbol in symbols)
            rest = message[error.position] if single else message[error.position :]
            cause = f"{quoted(rest)}, at {where}, is not a symbol that has a codeword"
        raise UsageError(f"--encode: {cause}") from None


def read_names(typed: str, count: int | Fraction) -> list[str]:
    """A list of `count` symbols, which may be run together if each is one character."""
    names = list(map(_unquoted, re.findall(rf"{_QUOTED}|[^\s,;{{}}[\]]+", typed)))
    return list(typed) if len(names) != count == len(typed) else names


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
