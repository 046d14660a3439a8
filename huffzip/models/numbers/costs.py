"""What a sample would cost in various shapes. In integers, and mirrored by `costs.c`."""

from collections import Counter
from itertools import product

from huffzip.engines.python.plan import entropy_bits
from huffzip.models.numbers.fields import ORDERS, WIDEST_FIELD, WIDEST_RECORD, Field, to_digits
from huffzip.models.numbers.search import FIELD_MARGIN, FIELD_WINDOW, field_window_size
from huffzip.models.sampling import WINDOW

_STEP_SCORES = [(step > 0) + (step > 3) + (step > 24) for step in (*range(128), *range(128, 0, -1))]


def score_strides(sample: bytes) -> list[int]:
    """For each stride, how unlike the bytes that far apart are, in each window's second half."""
    ends = range(WINDOW, len(sample) + 1, WINDOW)
    places = [at for end in ends for at in range(end - WINDOW // 2, end)]
    return [
        sum([_STEP_SCORES[sample[at] - sample[at - stride]] for at in places])
        for stride in range(1, WIDEST_RECORD + 1)
    ]


def price_fields(sample: bytes, stride: int, table_share: int) -> list[int]:
    """The fields that are worth considering, each as its cost << 16 | its start << 8 | its byte.

    A field grows from its lowest byte for as long as the next byte is cheaper in it than alone.
    """
    windows = range(FIELD_MARGIN, len(sample), field_window_size(stride))

    def price_top(start: int, field: Field) -> int:
        planes = (to_digits(sample, stride, at + start, field, 2 + FIELD_WINDOW) for at in windows)
        counts = Counter(b"".join(each[0 if field.big_endian else -1][2:] for each in planes))
        size = FIELD_WINDOW * len(windows)
        bits = entropy_bits(list(counts.values()), size)
        bits += 3 * len(counts) // 4 + (96 + 3 * len(counts)) // table_share
        # What is nearly noise is stored raw. A difference must also pay for the time that it takes.
        return (bits if 4 * bits < 31 * size else 8 * size) + field.order * size // 32

    alone = [[price_top(low, Field(1, order, False)) for order in ORDERS] for low in range(stride)]
    found = [
        (alone[low][order], low, Field(1, order, False))
        for low in range(stride)
        for order in ORDERS
    ]
    for low, order, big_endian in product(range(stride), ORDERS, (False, True)):
        cost = alone[low][order]
        for width in range(2, min(stride, WIDEST_FIELD) + 1):
            top = low - (width - 1) if big_endian else low + (width - 1)
            more = price_top(min(low, top), field := Field(width, order, big_endian))
            # So cheap a byte is likely to be the top of a number: it gets the benefit of the doubt.
            more -= more // 24 if more < 3 * len(windows) * FIELD_WINDOW else 0
            if more >= min(alone[top % stride]):
                break
            cost += more
            found.append((cost, min(low, top) % stride, field))
    return [cost << 16 | start << 8 | field.byte for cost, start, field in found]
