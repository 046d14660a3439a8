"""One pass over an input, in flat memory, and the report that comes of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from huffzip.analysis import estimates
from huffzip.analysis.alphabets import ALPHABETS
from huffzip.analysis.arrays import describe_array
from huffzip.analysis.columns import describe_columns
from huffzip.analysis.entropy import Numbers, find_structure
from huffzip.analysis.randomness import Neighbours, measure_randomness
from huffzip.analysis.report import Choice, Models, Report, SchemeFigures, Size, Symbol
from huffzip.analysis.sampling import EvenSample, Sample
from huffzip.analysis.sizes import exact_sizes
from huffzip.analysis.verdict import is_settled
from huffzip.codes import Source
from huffzip.engines.engine import BEST_LEVEL
from huffzip.errors import UsageError
from huffzip.format.records import FRAME_START, LARGEST_CHUNK
from huffzip.models import MODELS, NEVER, PLAIN
from huffzip.models.choice import CHOICES, LEVELS
from huffzip.stream.sources import Readable, read_fully
from huffzip.text.encodings import TextDecoder, require_encoding, symbols_option
from huffzip.text.wording import option

_WINDOW = 128 << 10  # bytes of text that are decoded at a time
_WINDOWS = 128  # of them, that show a text's structure
_GLANCES, _GLANCE = 48, 16 << 10  # as many pieces, of as many bytes, show the structure of bytes

# A model that the yardstick does not try is taken to be too slow for the whole of a large input.
_SLOW_MODELS = [each.name for each in MODELS.values() if estimates.YARDSTICK < each.level < NEVER]
_QUICK_MODELS = [name for name in CHOICES if name not in (*_SLOW_MODELS, PLAIN.name, "best")]


@dataclass(frozen=True)
class SurveyOptions:
    """What to work out. Options that cannot be met raise UsageError at once."""

    schemes: tuple[str, ...]
    unit: str = "bytes"
    encoding: str | None = None
    randomness: bool = False
    thorough: bool = True  # also find the structure, and try the levels
    advise: bool = False  # if not thorough, still try enough levels to recommend one
    every_model: bool = True  # if thorough, also try each model by itself
    threads: int = 1

    def __post_init__(self) -> None:
        if self.unit not in ("bytes", *ALPHABETS):
            choices = ", ".join(("bytes", *ALPHABETS))
            raise UsageError(f"unknown kind of symbol {self.unit!r} (choose from {choices})")
        if self.unit != "bytes" and self.randomness:
            raise UsageError(f"{option('randomness', '--randomness')} tests bytes, not {self.unit}")
        if self.encoding is not None:
            if self.unit == "bytes":
                name, kinds = option("encoding", "--encoding"), map(symbols_option, ALPHABETS)
                raise UsageError(f"{name} is for text: add {' or '.join(kinds)}")
            require_encoding(self.encoding)

    @property
    def quick_choices(self) -> list[Choice]:
        """Those under which the whole input is encoded."""
        models = _QUICK_MODELS if self.thorough and self.every_model else ["auto"]
        return [*models, estimates.YARDSTICK] if self.thorough or self.advise else []


def survey(source: Readable, options: SurveyOptions) -> Report:
    """Read all that is left in `source`."""
    return (_survey_bytes if options.unit == "bytes" else _survey_text)(source, options)


def _survey_bytes(source: Readable, options: SurveyOptions) -> Report:
    sample, neighbours, is_hz = Sample(), Neighbours(), False

    def spans() -> Iterator[memoryview]:
        nonlocal is_hz
        for span in _pieces(source, LARGEST_CHUNK):
            is_hz |= not sample.size and span[: len(FRAME_START)] == FRAME_START
            sample.add(span)
            if options.randomness:
                neighbours.add(span)
            yield span

    plain = estimates.SCHEME_YARDSTICK
    exact = exact_sizes(spans(), [plain, *options.quick_choices], options.threads)
    stored = {name: estimates.scheme_size(name, sample, exact[plain]) for name in options.schemes}
    structure = gzip = randomness = None
    if options.thorough:
        data = sample.whole
        if data is None:
            data = b"".join(window.data[:_GLANCE] for window in sample.spread(_GLANCES))
        structure = find_structure(np.frombuffer(data, np.uint8), 256, sample.whole is not None)
        gzip = estimates.gzip_size(sample)
    counts = {value: count for value, count in enumerate(sample.counts.tolist()) if count}
    if options.randomness:
        randomness = measure_randomness(counts, neighbours)
    models = _models(sample, exact, options) if options.quick_choices else None
    found = *_measure(counts, options, stored), structure, models, randomness
    return Report(sample.size, "bytes", counts, sample.size, *found, is_hz=is_hz, gzip=gzip)


def _models(sample: Sample, exact: dict[Choice, Size], options: SurveyOptions) -> Models:
    """Unless `thorough`, only as much is tried as it takes to know which choice to recommend."""
    exact[PLAIN.name] = exact.pop(estimates.SCHEME_YARDSTICK)
    found = estimates.model_sizes([1], sample, exact)
    if options.thorough or not is_settled({c: found[c].size for c in found}, sample.size):
        found = estimates.model_sizes([*_SLOW_MODELS, 6, "best"], sample, found)
        found[BEST_LEVEL] = found["best"]
    return Models(
        {choice: found[choice].size for choice in (*CHOICES, *LEVELS) if choice in found},
        frozenset(choice for choice in found if found[choice].estimated),
        estimates.sample_size(sample) if sample.whole is None else None,
        describe_array(sample) if options.thorough else None,
        describe_columns(sample.start) if options.thorough else None,
    )


def _survey_text(source: Readable, options: SurveyOptions) -> Report:
    alphabet = ALPHABETS[options.unit]()
    windows: EvenSample[Numbers] = EvenSample(_WINDOWS)
    size, piece = 0, read_fully(source, _WINDOW)
    decoder = TextDecoder(options.encoding, piece)
    while piece:
        size += len(piece)
        following = read_fully(source, _WINDOW) if len(piece) == _WINDOW else b""
        last = not following
        numbers = alphabet.read(decoder.decode(piece, last), last)
        if options.thorough:
            windows.add(numbers)
        piece = following

    counts = alphabet.counts()
    structure = None
    if options.thorough:
        numbers = np.concatenate([np.zeros(0, np.uint8), *windows.take()])
        structure = find_structure(numbers, len(alphabet), windows.whole)
    entropy, schemes = _measure(counts, options, {})
    length = sum(counts.values())
    return Report(
        size, options.unit, counts, length, entropy, schemes, structure, encoding=decoder.encoding
    )


def _pieces(source: Readable, size: int) -> Iterator[memoryview]:
    """Nothing is read after a short piece: a terminal would wait for a second end of file."""
    while piece := read_fully(source, size):
        yield memoryview(piece)
        if len(piece) < size:
            break


def _measure(
    counts: Mapping[Symbol, int], options: SurveyOptions, stored: Mapping[str, Size]
) -> tuple[float, dict[str, SchemeFigures]]:
    """The entropy, and how near to it each scheme comes with one code."""
    if not counts:
        return 0.0, {
            name: SchemeFigures(None, 0, 0.0, 1.0, 0.0, 0, stored.get(name))
            for name in options.schemes
        }
    source, schemes = Source(counts), {}
    for name in options.schemes:
        code = source.code(name)
        measures = source.measure(code)
        schemes[name] = SchemeFigures(
            code,
            int(measures.average_length * source.total),
            float(measures.average_length),
            measures.efficiency,
            measures.redundancy,
            max(map(len, code.codewords.values())),
            stored.get(name),
        )
    return source.entropy, schemes
