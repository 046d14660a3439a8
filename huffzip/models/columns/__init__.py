"""The `columns` model: a text as records, each a template whose holes draw on columns.

    {"shop":"north","sum":17.50}        template  {"shop":"◆","sum":◆}
    {"shop":"south","sum":9.25}         columns   north, south   and   17.50, 9.25

A column, or a pool of short ones, is stored as its distinct values, the entries, and as references
to them. The reader knows nothing of tables, JSON or logs: only `records.py` does.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import islice

import numpy as np

from huffzip.engines.engine import Recipe
from huffzip.engines.python.body import LEAST_SAVING, BodyReader, BodyWriter, Restore
from huffzip.engines.python.sample import SAMPLE_SIZE
from huffzip.models import LZ, lz
from huffzip.models.columns.entries import Entries, Texts, read_entries, write_entries, write_texts
from huffzip.models.columns.records import MOST_COLUMNS, Step, Template, cut_records, find_tokenizer
from huffzip.models.columns.references import (
    Series,
    read_count,
    read_references,
    require,
    write_references,
)
from huffzip.models.layers.integers import checked_indexes, read_integers, write_integers

LARGEST_CHUNK = 4 << 20
_SHORTEST_ALONE = 256  # values: shorter columns share a pool


@dataclass(frozen=True)
class Pool:
    columns: range
    series: Series
    entries: Entries
    stored: int  # bytes of the body, besides its texts


@dataclass(frozen=True)
class Contents:
    """A body, read as far as is needed to find all its parts."""

    texts: Texts
    templates: list[Template]
    records: Series
    counts: Counter[int]  # of each column's values
    pools: list[Pool]


def read(reader: BodyReader, size: int) -> Restore:
    contents = read_contents(reader, size)
    return lambda: _fill_in(contents, size)


def read_contents(reader: BodyReader, size: int) -> Contents:
    require(size <= LARGEST_CHUNK)
    with reader.part("texts"):
        texts = Texts(reader, size)
    last = read_count(reader, "columns", 0, MOST_COLUMNS)
    with reader.part("templates"):
        templates = _read_templates(reader, texts, last, size)
    with reader.part("records"):
        records = read_references(reader, read_count(reader, "records", 1, size), [])
    require(records.entries == len(templates))
    counts = Counter[int]()
    for number, uses in Counter(records.numbers()).items():
        counts.update({step.column: uses for step in templates[number]})
    require(counts.total() <= size)
    pools: list[Pool] = []
    while (first := pools[-1].columns.stop if pools else 1) <= last:
        left, earlier = len(reader.rest), [records, *(pool.series for pool in pools)]
        with reader.part(f"column {first}"):
            width = read_count(reader, "columns in the pool", 1, last + 1 - first)
            columns = range(first, first + width)
            series = read_references(reader, sum(counts[each] for each in columns), earlier)
            entries = read_entries(reader, texts, series.entries)
        pools.append(Pool(columns, series, entries, left - len(reader.rest)))
    require(texts.all_taken)
    return Contents(texts, templates, records, counts, pools)


def _read_templates(reader: BodyReader, texts: Texts, last: int, size: int) -> list[Template]:
    steps = read_references(reader, read_count(reader, "steps", 1, size), [])
    literals = read_entries(reader, texts, steps.entries).values()
    with reader.part("columns"):
        columns = checked_indexes(read_integers(reader, steps.entries)(), last + 1)
    pieces = [*map(Step, literals, columns.tolist())]
    templates: list[Template] = []
    open_steps: dict[int, Step] = {}
    for step in map(pieces.__getitem__, steps.numbers()):
        require(step.column not in open_steps)
        open_steps[step.column] = step
        if not step.column:
            templates.append(tuple(open_steps.values()))
            open_steps = {}
    require(not open_steps)
    return templates


def column_values(contents: Contents) -> dict[int, list[bytes]]:
    columns = {}
    for pool in contents.pools:
        values = map(pool.entries.values().__getitem__, pool.series.numbers())
        for column in pool.columns:
            columns[column] = [*islice(values, contents.counts[column])]
    return columns


def _fill_in(contents: Contents, size: int) -> bytearray:
    columns = {column: iter(values) for column, values in column_values(contents).items()}
    columns[0] = iter(bytes, None)  # which is empty for ever
    chunk = bytearray()
    for number in contents.records.numbers():
        for literal, column in contents.templates[number]:
            chunk += literal
            chunk += next(columns[column])
            require(len(chunk) <= size)
    require(len(chunk) == size)
    return chunk


def propose(chunk: bytes, recipe: Recipe, element_size: int, forced: bool) -> Recipe | None:
    """A sample has too few records to show what their columns gain, so the whole is tried."""
    if forced:
        return recipe
    fits = not element_size and len(chunk) > SAMPLE_SIZE and find_tokenizer(chunk)
    return recipe._replace(par=1) if fits else None


def write(writer: BodyWriter, chunk: bytes, recipe: Recipe) -> None:
    """A chunk that is past a limit of the format is left to `lz`."""
    writer.least_saving = LEAST_SAVING
    marker = next((bytes([byte]) for byte in range(256) if byte not in chunk), None)
    if marker:
        rest, texts = writer.draft(), list[bytes]()
        steps = _write_records(rest, texts, *cut_records(chunk))
        if max(steps, len(joined := marker.join([*texts, b""]))) <= len(chunk):
            write_texts(writer, marker, joined)
            writer.extend(rest)
            return
    writer.model = LZ.number
    lz.write(writer, chunk, recipe)


def _write_records(
    writer: BodyWriter, texts: list[bytes], records: list[Template], values: dict[int, list[bytes]]
) -> int:
    """Returns how many steps the records have in all."""
    pools = [[column] for column in values if len(values[column]) >= _SHORTEST_ALONE]
    if short := [column for column in values if len(values[column]) < _SHORTEST_ALONE]:
        pools.append(short)
    order = [0, *(column for pool in pools for column in pool)]
    numbers = {column: number for number, column in enumerate(order)}
    steps = [step for template in dict.fromkeys(records) for step in template]
    writer.varints(len(values), len(steps))
    pieces = write_references(writer, steps, [])
    write_entries(writer, texts, [piece.literal for piece in pieces])
    write_integers(writer, np.array([numbers[piece.column] for piece in pieces], np.int64))
    writer.varints(len(records))
    write_references(writer, records, earlier := list[list[int]]())
    for pool in pools:
        writer.varints(len(pool))
        series = [value for column in pool for value in values[column]]
        write_entries(writer, texts, write_references(writer, series, earlier))
    return sum(map(len, records))
