"""`-1` to `-9`, which Typer cannot parse as they stand."""

import re
from collections.abc import Collection, Iterator
from itertools import islice
from typing import Any

from typer.core import TyperCommand

_NAMED = {"--fast": "--level=1", "--best": "--level=9"}


class LevelledCommand(TyperCommand):
    """A command in which `-9c` is `--level=9 -c`. The last level wins, however it is written."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        flags = {flag: each for each in self.params for flag in each.opts}
        if "--level" in flags:
            valued = {flag for flag, each in flags.items() if not getattr(each, "is_flag", True)}
            args = list(_spell_out(args, valued))
        return super().parse_args(ctx, args)


def _spell_out(words: list[str], valued: Collection[str]) -> Iterator[str]:
    """`valued` are the options that take a value, which is left as it is."""
    rest = iter(words)
    for word in rest:
        if word == "--":
            yield from (word, *rest)
            return
        parts = list(_uncluster(word, valued)) if re.match("-[^-]", word) else [word]
        yield from parts
        if word in _NAMED:
            yield _NAMED[word]
        elif parts[-1] in valued:
            yield from islice(rest, 1)


def _uncluster(word: str, valued: Collection[str]) -> Iterator[str]:
    for part in re.finditer(r"(?s)([0-9]+)|.", word[1:]):
        if f"-{part[0]}" in valued:
            yield f"-{word[1 + part.start() :]}"
            return
        yield f"--level={part[1]}" if part[1] else f"-{part[0]}"
