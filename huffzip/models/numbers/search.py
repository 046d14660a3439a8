"""Finds the shape of an array from a sample: first the size of a record, and then its fields."""

from math import isqrt
from typing import NamedTuple

from huffzip.engines.engine import Bytes, Engine
from huffzip.engines.native import extension
from huffzip.models.definitions import definition
from huffzip.models.layout import Settings
from huffzip.models.numbers.fields import WIDEST_FIELD, WIDEST_RECORD

FIELD_WINDOW = 16  # records that count; each window has two more before them
FIELD_MARGIN = WIDEST_FIELD - 1  # bytes on each side, for fields that straddle the stride
_MOST_WINDOWS = 32
_FEWEST_WINDOWS = 2


class RecordShape(NamedTuple):
    cost: float  # estimated bits for each byte
    lead: int  # bytes before the first record
    fields: list[int]  # as bytes of the format


PLAIN_BYTES = RecordShape(8, 0, [0])


def field_window_size(stride: int) -> int:
    return (2 + FIELD_WINDOW) * stride + 2 * FIELD_MARGIN


def find_shape(chunk: Bytes, windows: bytes, settings: Settings) -> RecordShape:
    """`windows` are those of `sampling`. Elements of a known size begin with the chunk."""
    unit = settings.element_size or 1
    best = PLAIN_BYTES
    for stride in _likely_strides(windows, unit if unit <= WIDEST_RECORD else 1, settings.engine):
        shape = _best_fields(chunk, stride, settings)
        if shape.cost < 0.98 * best.cost:
            best = shape
    return best


def _likely_strides(windows: bytes, unit: int, engine: Engine) -> list[int]:
    """The least distance at which bytes are about as alike as at any, and its likeliest divisor."""
    if engine.native:
        scores = [0, *extension.numbers_strides(engine.kernels, windows)]
    else:
        scores = [0, *definition("numbers.costs").score_strides(windows)]
    strides = range(unit, WIDEST_RECORD + 1, unit)
    least, most = min(scores[unit::unit]), max(scores[unit::unit])
    good = least + max((most - least) // 6, most // 64, 2 * isqrt(most))  # the last is chance
    first = next(stride for stride in strides if scores[stride] <= good)
    divisors = [each for each in strides[: first // unit // 2] if first % each == 0]
    return [*sorted(divisors, key=scores.__getitem__)[:1], first]


def _best_fields(chunk: Bytes, stride: int, settings: Settings) -> RecordShape:
    size, engine = field_window_size(stride), settings.engine
    first = -FIELD_MARGIN % stride
    count = min((len(chunk) - first) // (size + stride), _MOST_WINDOWS)
    if count < _FEWEST_WINDOWS:
        return PLAIN_BYTES
    step = (len(chunk) - first - size) // (count - 1) // stride * stride
    sample = b"".join([chunk[at : at + size] for at in range(first, first + count * step, step)])
    share = max(min(len(chunk) // stride, 128 * 1024) // (count * FIELD_WINDOW), 1)
    if engine.native:
        candidates = extension.numbers_fields(engine.kernels, sample, stride, share)
    else:
        candidates = definition("numbers.costs").price_fields(sample, stride, share)

    starting: list[list[tuple[int, int, int]]] = [[] for _ in range(stride)]
    leads = {0}
    for each in candidates:
        start, width = each >> 8 & 255, (each & 7) + 1
        starting[start].append((width, each >> 16, each & 255))
        if start + width > stride and not settings.element_size:
            leads.add(start + width - stride)
    cost, lead, fields = min(_cheapest_cut(starting, lead) for lead in leads)
    return RecordShape(cost / (count * FIELD_WINDOW * stride), lead, fields)


def _cheapest_cut(
    starting: list[list[tuple[int, int, int]]], lead: int
) -> tuple[int, int, list[int]]:
    """A shortest path through a record, by the fields that start at each of its bytes."""
    stride = len(starting)
    best: dict[int, tuple[int, list[int]]] = {0: (0, [])}
    for place in range(stride):
        so_far, fields = best[place]
        for width, cost, field in starting[(lead + place) % stride]:
            if (end := place + width) not in best or so_far + cost < best[end][0]:
                best[end] = so_far + cost, [*fields, field]
    return best[stride][0], lead, best[stride][1]
