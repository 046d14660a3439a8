"""Finds the shape of an array from a sample: first the size of a record, and then its fields.

This is the plainest search that does the job. That of the C is quicker, and may find another shape.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from huffzip.engines.engine import Recipe
from huffzip.engines.python.sample import SAMPLE_SIZE, is_text
from huffzip.models.layers.digits import ORDERS, WIDEST_FIELD, Column, estimate_planes, to_planes
from huffzip.models.layers.integers import find_exponent
from huffzip.models.numbers.fields import WIDEST_RECORD
from huffzip.models.numbers.records import Field, split_records

NEEDS_INTEGERS = 64  # in a recipe's field: it has more to it than differences can find

_RECORDS = 1024  # in the sample
_NARROW = 32  # bytes of a record whose fields are looked for at every place, and in any width
_STRIDE_MARGIN = 0.98
_INTEGERS_MARGIN = 9 / 8  # that layer is slower


def propose(chunk: bytes, recipe: Recipe, element_size: int, forced: bool) -> Recipe | None:
    is_message = len(chunk) <= SAMPLE_SIZE and not (forced or element_size)
    if is_message and (not recipe.level or is_text(chunk)):
        return None
    best = recipe._replace(fields=b"\0", promise=len(chunk))
    for stride in sorted({1, _likely_stride(chunk), element_size or 8}):
        if stride <= min(len(chunk) // 16, WIDEST_RECORD):
            other = _best_fields(chunk, recipe._replace(stride=stride))
            best = other if other.promise < _STRIDE_MARGIN * best.promise else best
    return best if forced or best.promise < _STRIDE_MARGIN * len(chunk) else None


def _likely_stride(chunk: bytes) -> int:
    """The least distance at which bytes are about as alike as at any."""
    data = np.frombuffer(chunk[len(chunk) // 4 :][:SAMPLE_SIZE], np.int8)
    strides = range(1, min(len(data) // 8, WIDEST_RECORD) + 2)
    steps = (np.abs((data[each:] - data[:-each]).astype(int)) for each in strides)
    scores = np.array([np.digitize(each, [1, 4, 25]).sum() / (len(each) or 1) for each in steps])
    narrow = scores[:_NARROW]
    scores = scores if scores.min() < 7 / 8 * narrow.min() else narrow
    return 1 + int(np.argmax(scores <= scores.min() + max(np.ptp(scores) / 6, scores.max() / 64)))


def _best_fields(chunk: bytes, recipe: Recipe) -> Recipe:
    """A shortest path through a record, from whichever of its first bytes is best."""
    stride, records = recipe.stride, len(chunk) // recipe.stride
    sample = chunk[max(records - _RECORDS, 0) // 2 * stride :][: (_RECORDS + 1) * stride]
    count = len(sample) // stride - 2
    prices = [[*_prices(sample[at:], stride, count, records)] for at in range(stride)]
    cuts = []
    for lead in range(min(stride, WIDEST_FIELD)):
        best = {0: (0.0, b"")}
        for place in range(stride):
            bits, fields = best[place]
            for more, byte in prices[(lead + place) % stride]:
                end, cut = (
                    place + Field.from_byte(byte).width,
                    (bits + more, fields + bytes([byte])),
                )
                best[end] = min(best.get(end, cut), cut)
        cuts.append((round(best[stride][0]), lead, best[stride][1]))
    bits, lead, fields = min(cuts)
    return recipe._replace(lead=lead, fields=fields, promise=int(bits * records / count / 8))


def _prices(sample: bytes, stride: int, count: int, records: int) -> Iterator[tuple[float, int]]:
    """The fields that could begin each record of the sample, with the bits that they would take."""
    rows = np.frombuffer(sample, np.uint8, count * stride).reshape(count, stride)
    widths = range(1, WIDEST_FIELD + 1) if stride <= _NARROW else (1, 2, 4, 8)
    for width, big_endian in product(widths, (False, True)):
        if width > stride or (big_endian and width == 1):
            continue
        field = Field(width, 0, big_endian)
        (values,) = split_records(rows[:, :width].tobytes(), 0, [field])[1]
        for order in ORDERS:  # a difference must pay for the time that it takes
            planes = [plane[order:] for plane in to_planes(values, width, order)]
            bits = estimate_planes(planes) + order * width * count / 32
            yield bits, field._replace(order=order).byte
        if width in (4, 8) and not big_endian:
            yield (
                _INTEGERS_MARGIN * _as_integers(values, width, records),
                field.byte | NEEDS_INTEGERS,
            )


def _as_integers(values: Column, width: int, records: int) -> float:
    """About the bits under a table, a common divisor or decimals, whichever is least."""
    distinct, counts = np.unique(values, return_counts=True)
    once = int((counts == 1).sum())
    unseen = min(once**2 / (2 * (counts == 2).sum() + 1), records)  # Chao's estimator
    entries = 8 * width * (len(distinct) + unseen) * len(values) / records
    bits = [
        float(counts @ np.log2(len(values) / counts)) + once * np.log2(1 + unseen / (once or 1))
    ]
    bits[0] += entries
    if (exponent := find_exponent(values, width)) is not None:
        floats = values.astype(f"i{width}").view(f"f{width}")
        with np.errstate(all="ignore"):
            spread = float(np.ptp(floats[np.isfinite(floats)])) * 10**exponent
        bits.append(len(values) * np.log2(spread + 1))
    numbers = (values - distinct[0]).view(np.uint64)
    if (step := np.gcd.reduce(numbers)) > 1:
        bits.append(len(values) * np.log2(float(numbers.max() // step) + 1))
    return float(min(bits))
