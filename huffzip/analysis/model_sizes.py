"""What each model and level achieves, found by compressing with it."""

from collections.abc import Iterable

from huffzip.analysis.arrays import describe_array
from huffzip.analysis.report import Choice, Models
from huffzip.analysis.sampling import WHOLE
from huffzip.analysis.verdict import is_settled
from huffzip.engines.engine import BEST_LEVEL
from huffzip.format.records import frame_size
from huffzip.models import MIB
from huffzip.models.choice import CHOICES, encode_span, span_size
from huffzip.stream.encoding import make_settings

_ALL: list[Choice] = [*CHOICES, 1, 3, 6]
_SLOW: list[Choice] = ["bwt", "best", 6]
_BRIEF: list[Choice] = ["bytes", "auto", 1, 3]
_YARDSTICK = 3

Chunks = dict[Choice, list[tuple[int, int]]]  # the original and stored size of each


def model_sizes(spans: list[memoryview], size: int, plain_size: int, thorough: bool) -> Models:
    """`spans` are an input of `size` bytes or a sample of it; `plain_size` is its `bytes` file's.

    A span is as long as the longest chunk, so each model finds the repeats that it really would.
    Unless `thorough`, only as much is tried as it takes to know which choice to recommend.
    """
    sample = sum(map(len, spans)) if size > WHOLE else None

    def scaled(sizes: dict[Choice, int]) -> dict[Choice, int]:
        if not sample:
            return sizes
        # A saving over `bytes` might grow with the input or with the `bytes` file. The two agree
        # if the sample is typical, and if it is not, the lesser promises less.
        plain, scale = sizes["bytes"], min(size / sample, plain_size / sizes["bytes"])
        return {name: plain_size - round((plain - each) * scale) for name, each in sizes.items()}

    def tried(choices: list[Choice]) -> dict[Choice, int]:
        return _file_sizes([_chunks(span, choices) for span in spans], choices)

    if not thorough and is_settled(sizes := scaled(tried(_BRIEF)), size):
        return Models(sizes, sample, None)
    array = describe_array(max(spans, key=len)[: 4 * MIB]) if spans and thorough else None
    found = scaled(_sample_sizes(spans)) if sample else tried(_ALL)
    sizes = {name: found[name] for name in _ALL}
    if sample:
        sizes["best"] = min(sizes.values())
    return Models(sizes | {BEST_LEVEL: sizes["best"]}, sample, array)


def _sample_sizes(spans: list[memoryview]) -> dict[Choice, int]:
    """The slow choices run on the most typical span, and are scaled by how a quick one does."""
    quick = [choice for choice in _ALL if choice not in _SLOW]
    results = [_chunks(span, quick) for span in spans]
    sizes = _file_sizes(results, quick)
    mean = sizes[_YARDSTICK] / sum(map(len, spans))

    def oddness(place: int) -> tuple[int, float]:
        length = len(spans[place])
        return -length, abs(frame_size(results[place][_YARDSTICK]) / length - mean)

    spans[:] = [spans[place := min(range(len(spans)), key=oddness)]]  # frees the others
    slow = _file_sizes([_chunks(spans[0], _SLOW)], _SLOW)
    scale = sizes[_YARDSTICK] / frame_size(results[place][_YARDSTICK])
    return sizes | {name: round(size * scale) for name, size in slow.items()}


def _file_sizes(spans: list[Chunks], choices: Iterable[Choice]) -> dict[Choice, int]:
    return {name: frame_size(each for span in spans for each in span[name]) for name in choices}


def _chunks(span: memoryview, choices: Iterable[Choice]) -> Chunks:
    chunks: Chunks = {}
    for name in choices:
        settings = make_settings(level=name) if isinstance(name, int) else make_settings(model=name)
        step = span_size(settings)
        parts = (encode_span(span[at : at + step], settings) for at in range(0, len(span), step))
        chunks[name] = [(body.size, len(body.data)) for bodies in parts for body in bodies]
    return chunks
