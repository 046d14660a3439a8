"""The habits of gzip's command line that Typer lacks, as a rewriting of the arguments."""

import os
from collections.abc import Collection, Iterator
from itertools import islice

from huffzip.errors import UsageError
from huffzip.models.choice import LEVELS

# The options that take a value, which is never taken for a command or a level.
VALUED = {
    *("-o", "--output", "--output-dir", "-S", "--suffix", "-T", "--threads", "--engine"),
    *("-s", "--scheme", "--model", "--level", "--max-size", "--range", "--sample"),
    *("--symbols", "--encoding"),
}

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
# The options that `tar -I 'huffzip -3'` gives. Each is one word, and stands for one argument.
_PLAIN = {"-d": ("expand", True), **{f"--level={level}": ("level", level) for level in LEVELS}}


def in_typer_form(words: list[str], commands: Collection[str]) -> list[str]:
    """Put the command first, if options came before it, as in `huffzip -T4 compress`. Where gzip's
    options apply, spell them out: `-9c` becomes `--level=9 -c`, so that the last level wins."""
    place = _place_of_first_name(words)
    if place and words[place] in commands:
        _refuse_doubt(words[place], words)
        words = [words[place], *words[:place], *words[place + 1 :]]
    if words and words[0] in commands and words[0] not in ("compress", "decompress"):
        return words
    result = []
    for first, *rest in _items(words):
        for options, reason in _REFUSALS.items():
            if first in options:
                raise UsageError(f"{first}: {reason}")
        result += [f"--level={first[1:]}"] if _is_level(first) else _SYNONYMS.get(first, [first])
        result += rest
    return result


def take_plain_options(
    words: list[str], names: Collection[str]
) -> tuple[dict[str, int], list[str]]:
    """The arguments of these names that need no parser, and the other words.

    If an option with a value is among those, the result is void: its value may have been taken.
    """
    end = words.index("--") if "--" in words else len(words)
    plain = [word for word in words[:end] if word in _PLAIN and _PLAIN[word][0] in names]
    others = [word for word in words[:end] if word not in plain]
    return dict(_PLAIN[word] for word in plain), others + words[end:]


def options_in(words: list[str]) -> set[str]:
    """Without their values, and with `-dc` as `-d` and `-c`."""
    return {first for first, *_ in _items(words) if is_option(first)}


def is_option(word: str) -> bool:
    return word.startswith("-") and word != "-"


def _is_level(word: str) -> bool:
    return word.startswith("-") and word.isascii() and word[1:].isdecimal()


def _place_of_first_name(words: list[str]) -> int | None:
    """The first word that is neither an option nor its value. No later one can be a command."""
    is_value = False
    for place, word in enumerate(words):
        if not is_value and (word == "--" or not is_option(word)):
            return place
        is_value = not is_value and _uncluster(word)[-1] in VALUED
    return None


def _refuse_doubt(command: str, words: list[str]) -> None:
    """`huffzip -r test src` may be meant to compress both, and must not just verify one."""
    recursive = options_in(words) & {"-r", "--recursive"}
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
    if not is_option(word) or word.startswith("--"):
        return [word]
    options: list[str] = []
    for place, letter in enumerate(word[1:], 1):
        if f"-{letter}" in VALUED:
            return [*options, f"-{word[place:]}"]
        if options and _is_level(options[-1] + letter):
            options[-1] += letter
        else:
            options.append(f"-{letter}")
    return options
