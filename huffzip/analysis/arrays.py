"""What kind of array the input is, in words. Nothing is claimed that the bytes do not show."""

from collections import Counter

import numpy as np

from huffzip.analysis.entropy import Numbers, entropies, tally
from huffzip.analysis.sampling import Sample, joined
from huffzip.models import MODELS, PLAIN
from huffzip.models.choice import encode_span
from huffzip.stream.encoding import make_settings

_COUNTS = "two", "three", "four", "five", "six", "seven", "eight"
_WINDOWS = 5
_ALIKE = 2  # bits
_EVIDENCE = 0.25  # bits of each byte, that its place in a record or its neighbour must save
_FLOAT_TOPS = range(0x0800, 0x6000)  # the upper 15 bits of a float of any everyday size
_MOST_STRAYS = 0.05  # a share of the numbers


def describe_array(sample: Sample) -> str | None:
    """Such as "16-bit numbers, two channels", if that is true of most of the input."""
    pieces = [joined([window]) for window in sample.spread(_WINDOWS)]
    sizes = Counter[str | None]()
    for piece in filter(None, pieces):
        sizes[_describe(piece)] += len(piece)
    return next((words for words, size in sizes.items() if 2 * size > sizes.total()), None)


def _describe(piece: bytes) -> str | None:
    """The records are those that the default's own model finds."""
    settings, chunk = make_settings(), memoryview(piece)
    name = MODELS[encode_span(chunk, settings)[0].model].name
    model = next(each for each in MODELS.values() if each.name == name)
    if model is PLAIN or not (recipe := settings.engine.propose(model, chunk, 0, 0, forced=True)):
        return None
    size, data = recipe.stride, np.frombuffer(piece, np.uint8)[recipe.lead :]
    columns = data[: len(data) // size * size].reshape(-1, size).T
    counts = np.array([[tally(each, 256), tally(np.diff(each), 256)] for each in columns])
    if size == 1 and 5 * counts[0, 0].max() > 3 * len(data):
        return "mostly one byte"
    profile = entropies(counts)
    if profile.min(axis=1).mean() > entropies(counts[:, 0].sum(axis=0)) - _EVIDENCE:
        return None
    # The bytes of one number vary by different amounts; those of channels, by about the same.
    for width in 1, 2, 3, 4, 8:
        channels, rest = divmod(size, width)
        if rest or channels > 8:
            continue
        if np.ptp(profile.reshape(channels, width, 2), axis=0).max() < _ALIKE:
            kind = _kind(columns[:width], profile[:width, 1].tolist())
            return f"{8 * width}-bit {kind}" + (
                f", {_COUNTS[channels - 2]} channels" if channels > 1 else ""
            )
    return f"records of {size} bytes"


def _kind(columns: Numbers, changes: list[float]) -> str:
    """From the bytes of one number. The most significant changes least."""
    if len(columns) == 1:
        return "numbers"
    big_endian = changes[0] < changes[-1]
    high, low = columns[:2] if big_endian else columns[:-3:-1]
    tops = (high & 0x7F).astype(np.uint16) << 8 | low
    strays = (tops > 0) & (tops < _FLOAT_TOPS.start) | (tops >= _FLOAT_TOPS.stop)
    # A small integer is a stray. Large ones could pass for floats, but not with both signs.
    floats = strays.mean() < _MOST_STRAYS < np.mean(high >> 7) < 1 - _MOST_STRAYS
    return "big-endian " * big_endian + ("floats" if floats else "numbers")
