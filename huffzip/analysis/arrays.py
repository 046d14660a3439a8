"""What kind of array the default has found, in words."""

from collections import Counter

import numpy as np

from huffzip.analysis.entropy import entropies, tally
from huffzip.engines.engine import Recipe
from huffzip.models import MIB, MODELS
from huffzip.models.choice import encode_span
from huffzip.models.numbers.records import Field
from huffzip.models.planes import ROTATED
from huffzip.stream.encoding import make_settings

_COUNTS = "two", "three", "four", "five", "six", "seven", "eight"
_ALIKE = 2  # bits


def describe_array(span: memoryview) -> str | None:
    """Such as "16-bit numbers, two channels", if that is true of most of the span."""
    found: Counter[str | None] = Counter()
    settings = make_settings()
    for chunk in (span[start : start + MIB] for start in range(0, len(span), MIB)):
        name = MODELS[encode_span(chunk, settings)[0].model].name
        model = next(each for each in MODELS.values() if each.name == name)
        recipe = settings.engine.propose(model, chunk, 0, 0, forced=True)
        found[_in_words(chunk, recipe) if recipe and recipe.fields else None] += len(chunk)
    return found.most_common(1)[0][0]


def _in_words(chunk: memoryview, recipe: Recipe) -> str:
    """The bytes of one number vary by different amounts; those of channels, by about the same."""
    size, are_planes = recipe.stride, recipe.model.name == "planes"
    floats = are_planes and recipe.fields[-1] & ROTATED
    big_endian = not are_planes and any(Field.from_byte(byte).big_endian for byte in recipe.fields)
    columns = np.frombuffer(chunk, np.uint8, len(chunk) // size * size).reshape(-1, size).T
    counts = np.array(
        [
            [tally(each, 256) for each in (column, np.diff(column, prepend=column[0]))]
            for column in columns
        ]
    )
    if size == 1 and 5 * counts[0, 0].max() > 3 * len(chunk):
        return "mostly one byte"
    profile = entropies(counts)
    for width in (size,) if floats else (1, 2, 3, 4, 8):
        channels, rest = divmod(size, width)
        if (
            not rest
            and channels <= 8
            and np.ptp(profile.reshape(channels, width, 2), axis=0).max() < _ALIKE
        ):
            kind = "big-endian " * (big_endian and width > 1) + ("floats" if floats else "numbers")
            return f"{8 * width}-bit {kind}" + (
                f", {_COUNTS[channels - 2]} channels" if channels > 1 else ""
            )
    return f"records of {size} bytes"
