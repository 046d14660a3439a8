"""The sizes that would take too long to find exactly, from the real encoders run on a sample.

A sample says little about a size, since it may be untypical and holds no far repeats. It says much
about the ratio of two sizes. So each estimate is scaled by a yardstick, whose size is known.
"""

import math
import zlib
from collections.abc import Collection, Mapping

import numpy as np

from huffzip.analysis.report import Choice, Size
from huffzip.analysis.sampling import Excerpt, Sample, joined
from huffzip.analysis.sizes import exact_sizes
from huffzip.format.records import LARGEST_CHUNK
from huffzip.models.choice import LEVELS

YARDSTICK = 3  # a level, for the models and the other levels
SCHEME_YARDSTICK = "huffman"

_SCHEME_WINDOWS = 3
_FEW_WINDOWS, _MANY_WINDOWS = 4, 24
_LITTLE_GAIN = 0.95  # of the yardstick's size: a model that gains no more needs no larger sample
_FLATTENING = 0.85  # each later doubling of a chunk gains about this much of what the sample's did

_GZIP_LEVEL = 6
_GZIP_FRAMING = 18  # bytes, with no name stored
_GZIP_WINDOWS = 40
_GZIP_TAIL = 6 << 10  # bytes of a window that are deflated; the rest is their history
_GZIP_RUN = 1029  # bytes of a run that deflate to one


def scheme_size(name: str, sample: Sample, yardstick: Size) -> Size:
    """A scheme's code depends on one block alone, so each window can be coded by itself."""
    if name == SCHEME_YARDSTICK:
        return yardstick
    if sample.whole is not None:
        return exact_sizes([sample.whole], [name])[name]
    sums = np.ones((2, 2))  # and so the ratios are 1 if all is runs, which no scheme codes
    for window, weight in sample.weighted(_SCHEME_WINDOWS):
        found = exact_sizes([window.data], [name, SCHEME_YARDSTICK]).values()
        sums += [(weight * each.payload, weight * each.header) for each in found]
    payload, header = map(round, sums[0] / sums[1] * (yardstick.payload, yardstick.header))
    return Size(payload + header, payload, estimated=True)


def model_sizes(
    choices: Collection[Choice], sample: Sample, known: Mapping[Choice, Size]
) -> dict[Choice, Size]:
    """The `known` sizes, and those of the other `choices`."""
    rest, sizes = [choice for choice in choices if choice not in known], dict(known)
    if sample.whole is not None:
        return sizes | exact_sizes([sample.whole], rest)
    for choice in rest:
        if choice != "best":
            ratio = _ratio_in_chunks(choice, sample)
            sizes[choice] = Size(round(ratio * known[YARDSTICK].size), estimated=True)
    if "best" in rest:  # it gains a little on the best of the others
        leader = min(sizes, key=lambda choice: sizes[choice].size)
        ratio = _ratio("best", leader, _windows(sample, _FEW_WINDOWS))
        sizes["best"] = Size(round(min(ratio, 1) * sizes[leader].size), estimated=True)
    return sizes


def sample_size(sample: Sample) -> int:
    """The most bytes that `model_sizes` takes for an estimate."""
    return sum(len(window.data) for window in _windows(sample, _MANY_WINDOWS))


def _ratio_in_chunks(choice: Choice, sample: Sample) -> float:
    """A slow choice gains more from a long chunk than the yardstick does. The sample's halves show
    how much one doubling adds, and that is carried on to the length of a real chunk."""
    if choice not in LEVELS:  # which are quick where they gain nothing
        ratio = _ratio(choice, YARDSTICK, _windows(sample, _FEW_WINDOWS))
        if ratio > _LITTLE_GAIN:
            return ratio
    windows = _windows(sample, _MANY_WINDOWS)
    ratio = _ratio(choice, YARDSTICK, windows)
    in_halves = _ratio(choice, YARDSTICK, windows[::2], windows[1::2])
    doublings = math.log2(min(sample.varied or sample.size, LARGEST_CHUNK) / sample_size(sample))
    return float(ratio * min(ratio / in_halves, 1) ** (_FLATTENING * doublings))


def _windows(sample: Sample, count: int) -> list[Excerpt]:
    return sample.spread(count, runs=not sample.varied)


def _ratio(choice: Choice, yardstick: Choice, *groups: list[Excerpt]) -> float:
    """Of the two sizes, when each group of windows is one chunk."""
    sizes = exact_sizes(map(joined, groups), [choice, yardstick])
    return sizes[choice].size / sizes[yardstick].size


def gzip_size(sample: Sample) -> Size:
    """It sees no further than a window, and needs no yardstick."""
    if sample.whole is not None:
        return Size(_GZIP_FRAMING + _deflated(sample.whole))
    size = _GZIP_FRAMING + (sample.size - sample.varied) / _GZIP_RUN
    for (_, data), weight in sample.weighted(_GZIP_WINDOWS):
        history, tail = data[:-_GZIP_TAIL], data[-_GZIP_TAIL:]
        size += weight * _deflated(tail, history) * len(data) / len(tail)
    return Size(round(size), estimated=True)


def _deflated(data: bytes, history: bytes = b"") -> int:
    deflate = zlib.compressobj(_GZIP_LEVEL, wbits=-zlib.MAX_WBITS, zdict=history)
    return len(deflate.compress(data)) + len(deflate.flush())
