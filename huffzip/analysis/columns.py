"""Which columns or keys of a text the compressed bytes go to, from the body that level 3 writes."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from huffzip.analysis.report import ColumnStats
from huffzip.engines.python.body import BodyReader
from huffzip.models import MODELS
from huffzip.models.choice import encode_span
from huffzip.models.columns import Contents, Pool, column_values, read_contents
from huffzip.stream.encoding import make_settings

_LEVEL = 3
_KEY = re.compile(rb'"((?:[^"\\]|\\.){1,200})" ?:[\s\["]*\Z')
_NUMBER = re.compile(rb"[-+\d.,:/ eE]*")
_WORDS = re.compile(rb"(?<![^\W_])[A-Za-z]{2}.{0,18}\Z")  # at the end of a literal

Values = Mapping[int, Sequence[bytes]]


def describe_columns(start: bytes) -> list[ColumnStats] | None:
    """The largest first. None unless level 3 takes the input's start for records."""
    settings = make_settings(level=_LEVEL)
    body = encode_span(memoryview(start), settings)[0] if start else None
    if not body or MODELS[body.model].name != "columns":
        return None
    contents = read_contents(BodyReader(body.data, settings.engine), body.size)
    columns = measure_columns(contents, len(body.data)).values()
    return sorted(columns, key=lambda column: column.share, reverse=True)


def measure_columns(contents: Contents, stored: int) -> dict[int, ColumnStats]:
    """By their numbers. Those that are stored together are charged by what each puts in."""
    values = column_values(contents)
    names, columns = _names(contents, values), {}
    for pool in contents.pools:
        texts = sum(len(text) + 1 for text in pool.entries.texts)
        share = (pool.stored + contents.texts.stored * texts / contents.texts.size) / stored
        distinct = {column: {*values[column]} for column in pool.columns if values[column]}
        weights = {each: len(values[each]) + sum(map(len, distinct[each])) for each in distinct}
        total, stored_as = sum(weights.values()), ", ".join(_storage(pool, contents, names))
        for each, weight in weights.items():
            counts = len(values[each]), len(distinct[each])
            columns[each] = ColumnStats(names[each], share * weight / total, *counts, stored_as)
    return columns


def _storage(pool: Pool, contents: Contents, names: Mapping[int, str]) -> Iterator[str]:
    series, shapes = pool.series, Counter(pool.entries.shapes)
    if len(pool.columns) > 1:
        yield "pooled with other short columns"
        return
    if 2 * shapes.total() > series.entries:
        yield f"numbers like {_text(shapes.most_common(1)[0][0]).strip()}"
    else:
        yield "a dictionary" if 2 * series.entries <= series.count else "text"
    if 2 * series.predicted > series.count:
        ways = ["in runs", "predicted by the value before", "predicted by the kind of record"]
        ways += (f"predicted by {names.get(each.columns[0])}" for each in contents.pools)
        yield ways[series.context]


def _names(contents: Contents, values: Values) -> dict[int, str]:
    """A key of JSON, or a heading, or the words that come before, or else the place in a record."""
    keys: dict[int, str] = {}
    others: dict[int, str] = {}
    for number, _ in Counter(contents.records.numbers()).most_common():
        for place, (literal, column) in enumerate(contents.templates[number], 1):
            if key := _KEY.search(literal[-256:]):
                keys.setdefault(column, _text(key[1]))
            words = _WORDS.search(literal[-32:])
            others.setdefault(column, f"{_text(words[0])}..." if words else f"field {place}")
    return others | (keys or _headings(contents, values))


def _headings(contents: Contents, values: Values) -> dict[int, str]:
    """The first record with the usual columns is a header, if it is words that do not recur."""
    numbers = contents.records.numbers()
    [(usual, _)] = Counter(numbers).most_common(1)
    wanted, used = {step.column for step in contents.templates[usual]}, Counter[int]()
    for number in numbers:
        columns = [step.column for step in contents.templates[number][:-1]]
        if wanted <= {0, *columns}:
            break
        used.update(columns)
    cells = {column: cell for column in columns if (cell := values[column][used[column]]).strip()}
    if any(values[each].count(cell) > 1 for each, cell in cells.items()):
        return {}
    if 2 * sum(bool(_NUMBER.fullmatch(cell)) for cell in cells.values()) > len(cells):
        return {}
    return {column: _text(cell).strip('\ufeff" ') for column, cell in cells.items()}


def _text(data: bytes) -> str:
    return data.decode(errors="replace")
