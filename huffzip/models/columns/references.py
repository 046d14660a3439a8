"""How a series of values says which of its entries each one is.

Most series have a byte for each value: it is what its context predicts, or the next entry not yet
seen, or an index. This writer takes the context that predicts best, and does not use ranks.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import TypeVar

import numpy as np

from huffzip.engines.python.body import BodyReader, BodyWriter
from huffzip.errors import DamagedError
from huffzip.models.layers.integers import checked_indexes, read_integers, write_integers
from huffzip.models.layers.packing import read_packing, write_packed

ALL_NEW, RANKS, FROM_OLDEST, FROM_NEWEST = range(4)  # kinds
PREDICTED, NEW_ENTRY, FIRST_INDEX, FAR_INDEX = 0, 1, 2, 255  # codes
NO_CONTEXT, OWN_CONTEXT, FIRST_SERIES = range(3)

_KINDS = "all new", "ranks", "indexes from the oldest", "indexes from the newest"
_MOST_TRIED = 16  # earlier series, as contexts
_SAMPLED = 2048  # values

Value = TypeVar("Value", bound=Hashable)


@dataclass(frozen=True)
class Series:
    count: int
    entries: int
    numbers: Callable[[], Sequence[int]]  # of each value's entry
    kind: int
    context: int = NO_CONTEXT
    predicted: int = 0  # values


def require(condition: object) -> None:
    if not condition:
        raise DamagedError("its templates and columns do not fit together")


def read_count(reader: BodyReader, name: str, least: int, most: int) -> int:
    require(least <= (count := reader.varint(name)) <= most)
    return count


def read_references(reader: BodyReader, count: int, earlier: Sequence[Series]) -> Series:
    with reader.part("references"):
        require((kind := reader.byte("the kind")) <= FROM_NEWEST)
        reader.explain(f"{_KINDS[kind]}, n = {count:,}")
        if kind == ALL_NEW:
            return Series(count, count, lambda: range(count), kind)
        if kind == RANKS:
            entries, ranks = read_count(reader, "entries", 0, count), read_integers(reader, count)
            return Series(
                count, entries, cache(lambda: checked_indexes(ranks(), entries).tolist()), kind
            )
        context = read_count(reader, "the context", 0, FIRST_SERIES + len(earlier) - 1)
        source = earlier[context - FIRST_SERIES] if context >= FIRST_SERIES else None
        require(not source or abs(source.count - count) <= 1)
        with reader.part("codes"):
            codes = bytes(read_packing(reader, count)()())
        require(codes[:1] == bytes([NEW_ENTRY]))
        entries, far = codes.count(NEW_ENTRY), list[int]()
        if FAR_INDEX in codes:
            with reader.part("far indexes"):
                far = checked_indexes(
                    read_integers(reader, codes.count(FAR_INDEX))(), entries
                ).tolist()
    numbers = cache(partial(_follow, codes, far, kind, context, source))
    return Series(count, entries, numbers, kind, context, codes.count(PREDICTED))


def _follow(
    codes: bytes, far: list[int], kind: int, context: int, source: Series | None
) -> list[int]:
    keys = [*source.numbers(), 0] if source else []
    latest: dict[int, int] = {}  # by key
    numbers, far_indexes, seen, number = [], iter(far), 0, 0
    for place, code in enumerate(codes):
        key = keys[place] if source else number if context == OWN_CONTEXT else 0
        if code == PREDICTED:
            number = latest.get(key, 0)
        elif code == NEW_ENTRY:
            number, seen = seen, seen + 1
        else:
            index = next(far_indexes) if code == FAR_INDEX else code - FIRST_INDEX
            number = seen - 1 - index if kind == FROM_NEWEST else index
        latest[key] = number
        numbers.append(number)
    checked_indexes(np.array([min(numbers), max(numbers)]), seen)
    return numbers


def write_references(
    writer: BodyWriter, values: Sequence[Value], earlier: list[list[int]]
) -> list[Value]:
    """Returns the entries, and adds the series to the `earlier` ones."""
    entries: dict[Value, int] = {}
    numbers = [entries.setdefault(value, len(entries)) for value in values]
    keys = {NO_CONTEXT: [0] * len(numbers), OWN_CONTEXT: [0, *numbers]}
    for context, other in [*enumerate(earlier, FIRST_SERIES)][-_MOST_TRIED:]:
        if abs(len(other) - len(numbers)) <= 1:
            keys[context] = [*other, 0]
    earlier.append(numbers)
    if len(entries) == len(numbers):
        writer.parameters([ALL_NEW])
        return [*entries]
    best = max(keys, key=lambda context: sum(_predict(numbers[:_SAMPLED], keys[context])))
    plans = (NO_CONTEXT, [False] * len(numbers)), (best, _predict(numbers, keys[best]))
    kinds = FROM_OLDEST, FROM_NEWEST
    writer.smallest(*(partial(_write, numbers, kind, *plan) for plan in plans for kind in kinds))
    return [*entries]


def _predict(numbers: list[int], keys: list[int]) -> list[bool]:
    latest: dict[int, int] = {}
    hits = []
    for number, key in zip(numbers, keys, strict=False):
        hits.append(latest.get(key, 0) == number)
        latest[key] = number
    return hits


def _write(
    numbers: list[int], kind: int, context: int, hits: list[bool], writer: BodyWriter
) -> None:
    values = np.array(numbers, np.int64)
    seen = np.maximum.accumulate(values) + 1
    indexes = seen - 1 - values if kind == FROM_NEWEST else values
    codes = np.minimum(indexes + FIRST_INDEX, FAR_INDEX).astype(np.uint8)
    codes[hits] = PREDICTED
    codes[np.diff(seen, prepend=0) > 0] = NEW_ENTRY
    writer.parameters([kind])
    writer.varints(context)
    write_packed(writer, codes.tobytes())
    if len(far := indexes[codes == FAR_INDEX]):
        write_integers(writer, far)
