"""Cuts a text into records. Any cut is valid, so a wrong guess costs only size.

A tokenizer says where the values lie, and names the column of each. These are the plain cousins of
those in the C, which know more kinds of table, and the places of keys in JSON.
"""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import NamedTuple

MOST_COLUMNS = 4096

_EXCERPT = 1 << 14  # bytes from the middle of a chunk, by which it is judged
_TAIL = 7  # bytes of a literal that name the column after it
_TELLING = 5  # bytes: after a shorter literal, the column before is part of the name
_JSON = re.compile(rb'"((?:[^"\\\n]|\\.){0,4096})"( ?:)?|([^\s",:\[\]{}]+)')
_WORD = re.compile(rb"[-./:\w]+|\n")
_DIGIT = re.compile(rb"\d")

# A value's start and end, and its column's name. With no name, it is the end of a record.
Tokens = Iterator[tuple[int, int, Hashable | None]]


class Step(NamedTuple):
    literal: bytes
    column: int  # that the hole after it draws on; 0 for none, which ends a template


Template = tuple[Step, ...]


def find_tokenizer(chunk: bytes) -> Callable[[bytes], Tokens] | None:
    """None for prose, and for what is no text."""
    excerpt = chunk[max(len(chunk) - _EXCERPT, 0) // 2 :][:_EXCERPT]
    lines = [line for line in excerpt.split(b"\n")[1:-1] if line.strip()]
    words = sum(line.lstrip()[:1].isalpha() or line[:1].isdigit() for line in lines)
    if 4 * words <= len(lines) and 512 * len(re.findall(rb'":|[]}],', excerpt)) > len(excerpt):
        return _cut_json
    if not lines or 64 * excerpt.count(0) > len(excerpt):
        return None
    for separator in b"\t", b"|", b";", b",":
        widths = Counter(len([*_cut_table(separator, line + b"\n")]) - 1 for line in lines)
        width, usual = widths.most_common()[0]
        if width > 1 and 4 * usual >= 3 * len(lines):
            return partial(_cut_table, separator)
    return _cut_lines if 32 * len(_DIGIT.findall(excerpt)) > len(excerpt) else None


def _cut_table(separator: bytes, text: bytes) -> Tokens:
    """A quote counts only if its field ends with the one that closes it."""
    field = rb'(?:"((?:[^"]|""){0,4096})"(?=[%b\r\n])|((?:[^%b\r\n]|\r(?!\n))*))([%b]|\r?\n|\Z)'
    place = 0
    for match in re.finditer(field % ((separator,) * 3), text):
        if match.end() > match.start():
            yield *match.span(2 if match[1] is None else 1), place
        place = place + 1 if match[3] == separator else 0
        if match[3].endswith(b"\n"):
            yield match.end(), match.end(), None


def _cut_json(text: bytes) -> Tokens:
    """A key is data until it has been seen before."""
    key, seen = b"", set[bytes]()
    for match in _JSON.finditer(text):
        if not match[2]:
            yield *match.span(3 if match[1] is None else 1), key
        elif match[1] in seen:
            key = match[1]
        else:
            seen.add(match[1])
            yield *match.span(1), 0


def _cut_lines(text: bytes) -> Tokens:
    """A value is a word that holds a digit."""
    done, name = 0, b""
    for match in _WORD.finditer(text):
        start, end = match.span()
        if match[0] == b"\n":
            done, name = end, b""
            yield end, end, None
        elif _DIGIT.search(match[0]):
            name = name[-64:] + b"0" if start - done < _TELLING else b""
            name, done = name + text[max(done, start - _TAIL) : start], end
            yield start, end, name


def cut_records(chunk: bytes) -> tuple[list[Template], dict[int, list[bytes]]]:
    """Each record's template, and each column's values.

    A record draws on no column twice, so a list of any length is many short records.
    """
    records: list[Template] = []
    values: dict[int, list[bytes]] = {}
    columns: dict[Hashable, int] = {}
    known: dict[Template, Template] = {}
    steps: dict[int, Step] = {}

    def close_record(literal: bytes) -> None:
        template = *steps.values(), Step(literal, 0)
        records.append(known.setdefault(template, template))
        steps.clear()

    done = 0
    for start, end, name in (find_tokenizer(chunk) or _cut_lines)(chunk):
        if name is None:
            close_record(chunk[done:start])
        else:
            column = columns.setdefault(name, min(len(columns) + 1, MOST_COLUMNS))
            if column in steps:
                close_record(b"")
            steps[column] = Step(chunk[done:start], column)
            values.setdefault(column, []).append(chunk[start:end])
        done = end
    if steps or done < len(chunk):
        close_record(chunk[done:])
    return records, values
