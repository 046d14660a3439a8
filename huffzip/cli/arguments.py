"""Reads a command line: gzip's habits first, and then any valid line, with no wait for Typer."""

import os
from collections.abc import Iterator
from functools import partial
from itertools import islice
from types import FunctionType
from typing import get_args

from huffzip.cli.commands import COMMANDS, Call, find_command, is_completing, options
from huffzip.errors import UsageError

# The flags that take a value, which is never taken for a command or a level. `stats` adds two.
VALUED = {"--symbols", "--encoding"}.union(
    *(
        each.flags.split()
        for each in map(options.option_in, vars(options).values())
        if each and each.metavar
    )
)

_SYNONYMS = {
    "--fast": ["--level=1"],
    "--best": ["--best", "--level=9"],
    "--to-stdout": ["--stdout"],
    "--uncompress": ["--decompress"],
    "--silent": ["--quiet"],
    # A .hz file stores no name or time, and no line ends are ever converted.
    **{option: [] for option in ("-n", "--no-name", "-a", "--ascii")},
}
_REFUSALS = {
    ("-N", "--name"): "a .hz file stores no name or time: it only takes its source's name and "
    "times (-o gives another name)",
    ("--rsyncable",): "chunks end at fixed places, so rsync can reuse them only where no byte has "
    "been added or removed before (leave it out)",
    ("-L", "--license"): "huffzip is under the MIT licence (see its LICENSE file)",
    ("-Z", "--lzw", "-b", "--bits"): "huffzip has no LZW mode (-1 to -9 set the effort)",
}


def in_typer_form(words: list[str]) -> list[str]:
    """Put the command first, if options came before it, as in `huffzip -T4 compress`. Where gzip's
    options apply, spell them out: `-9c` becomes `--level=9 -c`, so that the last level wins."""
    place = _place_of_first_name(words)
    if place and words[place] in COMMANDS:
        _refuse_doubt(words[place], words)
        words = [words[place], *words[:place], *words[place + 1 :]]
    if words and words[0] in COMMANDS and words[0] not in ("compress", "decompress"):
        return words
    result = []
    for first, *rest in _items(words):
        for flags, reason in _REFUSALS.items():
            if first in flags:
                raise UsageError(f"{first}: {reason}")
        result += [f"--level={first[1:]}"] if _is_level(first) else _SYNONYMS.get(first, [first])
        result += rest
    return result


def read_call(arguments: list[str]) -> Call | None:
    """The call that Typer would make of these arguments, or None if only Typer can tell."""
    command, words = find_command(arguments)
    if is_completing() or not isinstance(command, FunctionType):
        return None
    flags, names = dict(_flags_of(command)), []
    given: dict[str, object] = {}
    for first, *rest in _items(words):
        if first == "--" or not _is_option(first):
            names += rest if first == "--" else [first]
            continue
        flag, *values = _detach_value(first)
        name, meaning = flags.get(flag, ("", None))
        match values + rest:
            case [] if isinstance(meaning, bool):
                given[name] = meaning
            case [text] if meaning in (str, str | None):
                given[name] = text
            case [text] if meaning in (int, int | None) and _is_number(text):
                given[name] = int(text)
            case _:
                return None
    return partial(command, names, **given)


def _flags_of(command: FunctionType) -> Iterator[tuple[str, tuple[str, object]]]:
    """Each flag's parameter, and what it means: a switch's setting, or the type of a value."""
    for name, annotation in command.__annotations__.items():
        if option := options.option_in(annotation):
            on, _, off = option.flags.partition("/")
            meaning = get_args(annotation)[0] if option.metavar else True
            yield from ((flag, (name, meaning)) for flag in on.split())
            yield from ((flag, (name, False)) for flag in off.split())


def _detach_value(word: str) -> list[str]:
    """`--threads=4` and `-T4` each become a flag and a value."""
    if word.startswith("--"):
        return word.split("=", 1)
    return [word[:2], word[2:]] if word[2:] else [word]


def _is_option(word: str) -> bool:
    return word.startswith("-") and word != "-"


def _is_level(word: str) -> bool:
    return word.startswith("-") and word.isascii() and word[1:].isdecimal()


def _is_number(text: str) -> bool:
    """Signs, spaces and numbers too long to be meant are left to Typer."""
    return text.isascii() and text.isdecimal() and len(text) < 10


def _place_of_first_name(words: list[str]) -> int | None:
    """The first word that is neither an option nor its value. No later one can be a command."""
    is_value = False
    for place, word in enumerate(words):
        if not is_value and (word == "--" or not _is_option(word)):
            return place
        is_value = not is_value and _uncluster(word)[-1] in VALUED
    return None


def _refuse_doubt(command: str, words: list[str]) -> None:
    """`huffzip -r test src` may be meant to compress both, and must not just verify one."""
    recursive = any(item in (["-r"], ["--recursive"]) for item in _items(words))
    if os.path.isfile(command) or (recursive and os.path.isdir(command)):
        raise UsageError(
            f"{command}: is both a command and a path"
            f" (put it before the options for the command, or write ./{command} for the path)"
        )


def _items(words: list[str]) -> Iterator[list[str]]:
    """Each option with its value, each name, and `--` with all that follows it."""
    rest = iter(words)
    for word in rest:
        *flags, last = _uncluster(word)
        yield from ([flag] for flag in flags)
        yield [last, *islice(rest, None if last == "--" else int(last in VALUED))]


def _uncluster(word: str) -> list[str]:
    if not _is_option(word) or word.startswith("--"):
        return [word]
    flags: list[str] = []
    for place, letter in enumerate(word[1:], 1):
        if letter == "-":  # which is no flag, and must not pass for `--`
            return [word]
        if f"-{letter}" in VALUED:
            return [*flags, f"-{word[place:]}"]
        if flags and _is_level(flags[-1] + letter):
            flags[-1] += letter
        else:
            flags.append(f"-{letter}")
    return flags
