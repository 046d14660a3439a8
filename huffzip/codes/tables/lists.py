"""Weights in a run of text, as an exercise prints them or a program lists them."""

import json
import re
from contextlib import suppress
from functools import partial

from huffzip.codes.digits import quoted
from huffzip.codes.tables.entries import Row, Weights, counts_up, is_number, require_rows, weigh
from huffzip.codes.tables.readings import settle, shown
from huffzip.errors import UsageError

MARK = r"(?:=>|->|[=:→])"
_QUOTED = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"""
_NAME = r"(?:\w+(?:\(\w+\))? ?= ?|Counter|(?:np\.)?array)"
_BRACKETED = re.compile(
    rf"(?:\s|[#/`].*\n)*{_NAME}?\(?\\?[\[{{(]((?s:.*?))\\?[\]}})]\)?[.;]?[\s`]*"
)
_GROUP = re.compile(r"[\[{(]([^][{}()=:]*?)\\?[\]})](?! ?=)")
_WORD = re.compile(
    rf"{_QUOTED}|{MARK}|(?:(?<=\w)(?:\([^()]*\)|\[[^][]*\])"
    rf"|(?!{MARK})[^\s,;]|(?<=\d),(?=\.?\d+(?!\d|{MARK})))+"
)
# (a, 1) among other pairs, or a(1) before no mark
_PAIR = re.compile(
    rf"[\[(]({_QUOTED}|\w+), ?([\d./%]+)[\])](?=\s*(?:,?\s*[\[(]|]))"
    rf"|\b(\w+) ?\((\d*[.,/]?\d+%?)\)(?!\s*{MARK}|\^)"
)
_PREAMBLE = re.compile(r"(?i)symbols|letters|characters|messages")  # "A source has the symbols"
_PROSE = re.compile(
    r"(?i)and|&|with|have|are|the|respective(ly)?\.?|probabilit(y|ies)|frequencies|weights|counts"
)


def as_list(arguments: list[str]) -> str:
    """The arguments as one text. If each has several words, each may be a row."""
    if len(arguments) == 1 and re.search(r"\n|\\\\", arguments[0]):
        return arguments[0]
    return f"[{('; ' if all(' ' in each for each in arguments) else ' ').join(arguments)}]"


def argument_entries(arguments: list[str]) -> list[Row]:
    """The entries, if each argument is exactly one."""
    rows = []
    for number, word in enumerate(arguments, 1):
        pair = re.fullmatch(r"(?s)(.+)[=:]([^=:]*?)[,;\s]*", word)
        if pair and is_number(pair[2].strip()) and not re.search(r"[=:].*[,;\s]\S|\) ?=", pair[1]):
            symbol = _unquoted(pair[1].strip(" ") or " ")
            rows.append(Row(f"argument {number}", [symbol, pair[2]]))
        elif len(arguments) > 1 and is_number(word) and "," not in word:
            rows.append(Row(f"argument {number}", [word]))
        else:
            return []
    return rows


def is_list(text: str) -> bool:
    if len(text.strip().splitlines()) == 1:
        return bool(re.search(r"\d%?[,;\s].*\d|=.*=", text) or _BRACKETED.fullmatch(text))
    equations = re.search(r"(?m)^\w[^=\n]*= ?([\w.].*[\w)] ?= ?[\d./%]+[,;]?|[\d./%]+,)\r?$", text)
    return bool(equations or _BRACKETED.fullmatch(text))


def grouped_rows(text: str, pairs: bool = True) -> list[Row]:
    """The rows of `X = {1, 2}, P = {.5, .5}`, `[[.9, .1], [.4, .6]]` or `a b; 1 2`."""
    text = _PAIR.sub(":", text) if pairs else text
    inner = _unbracketed(text)
    if re.search(rf"""{MARK}\s*[\w.'"]""", inner):
        return []
    if len(parts := _GROUP.findall(re.sub(r"\^[({].*?[)}]", _bare, text))) < 2:
        parts = [part.strip() for part in inner.split(";") if part.strip()]
        if all(map(is_number, parts)):
            return []
    cells = [found if (found := words(part))[1:] else part.split(",") for part in parts]
    if len(cells) < 2 or min(map(len, cells)) < 2 or sum(map(is_number, cells[-1])) < 2:
        return []
    return [Row(f"row {n}", list(map(_unquoted, row))) for n, row in enumerate(cells, 1)]


def _bare(exponent: re.Match[str]) -> str:
    return f"^{exponent[0][2:-1]}"


def words(text: str) -> list[str]:
    """The symbols, numbers and marks, without a sentence's full stop."""
    text = re.sub(r"(?<=\d) ?([/^×]) ?(?=-?\d)|(?<=\d) (%)", r"\1\2", _unbracketed(text))
    return _WORD.findall(re.sub(r"(?<=[\d%)}¼-¾⅐-⅞])\.\s*$", "", text))


def _unbracketed(text: str) -> str:
    """Without the brackets around the whole, unlike those of `(1/2)^2 (1/2)`."""
    while (inner := _BRACKETED.fullmatch(text)) and not re.match(r"[^(]*\)[\^/]", inner[1]):
        text = inner[1]
    return text


def read_list(text: str, notes: list[str]) -> Weights:
    """Such as `1, 2`, `a 1 b 2`, `a=1, b=c=2`, `[("a", 1), ("b", 2)]` or a JSON object."""
    if gap := re.search(r"([^\s,;[]+)= +\w+=\S", text):
        raise UsageError(f"{quoted(gap[1])} has no weight")
    found = words(_PAIR.sub(r"\1\3:\2\4 ", text))
    if all(re.fullmatch(r"[^\W\d]\w*[-–][\d.][^-–]*", word) for word in found):  # a-45 b-13
        found = [part for word in found for part in re.split("[-–]", word)]
    if not _alternates(found):
        found = _without_prose(found)
    if any(re.fullmatch(MARK, word) for word in found):
        weights = weigh(_marked_entries(found))
    else:
        weights = _read_unmarked(found, notes)
    if any(re.fullmatch(r"[\d.,/%]+,\d.*", word) for word in found):
        notes.insert(0, f"commas between digits are ambiguous: this is read as {shown(weights)}")
    return weights


def _read_unmarked(found: list[str], notes: list[str]) -> Weights:
    """A comma between digits may part two numbers, or be within one."""
    parted = [part for word in found for part in word.split(",")]
    likely, unlikely = [found, parted], []
    if len(found) == 1:  # 0,5,0,5
        likely = [parted]
        unlikely = [re.findall(r"0,\d+|[^,]+", found[0])]
    elif all(re.fullmatch(r"[^,]*|0,\d+|\d+(,\d{3})+|\d+,\d+%", word) for word in found):
        likely = [found]
    half = len(found) // 2
    for symbols, numbers in (found[::2], found[1::2]), (found[:half], found[half:]):
        if len(symbols) == len(numbers) and counts_up(symbols):  # 0 .9 1 .1, or 0 1 .9 .1
            pairs = zip(symbols, numbers, strict=True)
            unlikely.append([word for symbol, number in pairs for word in (f"'{symbol}'", number)])
    return settle(
        [partial(_weigh_words, each) for each in likely],
        [partial(_weigh_words, each) for each in unlikely],
        notes,
        "use decimal points, and put a space after each weight",
    )


def _weigh_words(found: list[str], notes: list[str]) -> Weights:
    names = next(
        (at for at, word in enumerate(found) if re.match(r"[-+.]?\d", word) or is_number(word)), 0
    )
    if _alternates(found) or (names == 1 and not any(map(is_number, found[::2]))):
        cells = [[*found[at : at + 2], ""][:2] for at in range(0, len(found), 2)]
    elif names > 1:  # a b c 1 2 3
        if len(found) != 2 * names:
            raise UsageError(f"{names} symbols are followed by {len(found) - names} weights")
        cells = [list(pair) for pair in zip(found, found[names:], strict=False)]
    else:
        cells = [[word] for word in found]
    return weigh(_numbered(cells))


def _alternates(found: list[str]) -> bool:
    return len(found) % 2 == 0 and all(is_number(word) == at % 2 for at, word in enumerate(found))


def _without_prose(found: list[str]) -> list[str]:
    """Without words such as "and", or the dash of `a - 1`. A word before a mark is a symbol."""
    kept: list[str] = []
    for word, after in zip(found, [*found[1:], ""], strict=False):
        dash = word in ("-", "–", "—") and kept and kept[-1].isalnum() and not is_number(kept[-1])
        if re.fullmatch(MARK, after):
            kept.append(word)
        elif _PREAMBLE.fullmatch(word) and not any(map(is_number, kept)):
            kept.clear()
        elif not (dash or _PROSE.fullmatch(word)):
            kept.append(word)
    return kept


def _marked_entries(found: list[str]) -> list[Row]:
    """Each run of words that marks join is some symbols, and then their weight."""
    runs: list[list[str]] = []
    joined = False
    for word in found:
        if is_mark := bool(runs and re.fullmatch(MARK, word)) and not joined:
            runs[-1].append("")
        elif joined:
            runs[-1][-1] = word
        else:
            runs.append([word])
        joined = is_mark
    rows: list[Row] = []
    for place, (*symbols, weight) in _numbered(runs):
        if not symbols:
            raise UsageError(
                f"{place}, {quoted(weight)}: write every weight as SYMBOL=WEIGHT, or none"
            )
        if stray := next(filter(is_number, symbols[1:]), None):
            raise UsageError(f"{place}: is the weight {quoted(stray)} or {quoted(weight)}?")
        rows += (Row(place, [symbol, weight]) for symbol in symbols)
    return rows


def _numbered(cells: list[list[str]]) -> list[Row]:
    return require_rows(
        Row(f"entry {n}", list(map(_unquoted, each))) for n, each in enumerate(cells, 1)
    )


def _unquoted(word: str) -> str:
    with suppress(ValueError):
        word = f"'{json.loads(word)}'" if word.startswith('"') else word
    return word[1:-1] if len(word) > 2 and word[0] + word[-1] in ("''", '""', "“”", "‘’") else word
