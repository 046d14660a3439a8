"""One pass over an input, in flat memory, and the report that comes of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from huffzip.analysis.alphabets import ALPHABETS
from huffzip.analysis.decoding import TextDecoder, require_encoding
from huffzip.analysis.entropy import Numbers, find_structure
from huffzip.analysis.randomness import Neighbours, measure_randomness
from huffzip.analysis.report import Report, SchemeFigures, Stored, Symbol
from huffzip.analysis.sampling import WHOLE, Sample, set_aside
from huffzip.analysis.stored import CHUNK_SIZE, Blocks
from huffzip.analysis.trial import try_models
from huffzip.codes import Source
from huffzip.codes.schemes import find_scheme
from huffzip.errors import UsageError
from huffzip.format.records import FRAME_START
from huffzip.stream.sources import Readable, read_fully

_WINDOW = 128 << 10  # bytes in each piece of the sample that shows the input's structure


@dataclass(frozen=True)
class Request:
    """What to work out. A request that cannot be met raises UsageError when it is made."""

    schemes: tuple[str, ...]
    unit: str = "bytes"
    encoding: str | None = None
    randomness: bool = False
    thorough: bool = True  # also find the structure, and try the models

    def __post_init__(self) -> None:
        for name in self.schemes:
            find_scheme(name)
        if self.unit not in ("bytes", *ALPHABETS):
            choices = ", ".join(("bytes", *ALPHABETS))
            raise UsageError(f"unknown symbols {self.unit!r} (choose from {choices})")
        if self.unit != "bytes" and self.randomness:
            raise UsageError(f"--randomness tests bytes, not {self.unit}")
        if self.encoding is not None:
            if self.unit == "bytes":
                raise UsageError("--encoding is for text: add --symbols chars or --symbols words")
            require_encoding(self.encoding)


def survey(source: Readable, request: Request) -> Report:
    """Read all that is left in `source`."""
    return (_survey_bytes if request.unit == "bytes" else _survey_text)(source, request)


def _survey_bytes(source: Readable, request: Request) -> Report:
    blocks, neighbours = Blocks(), Neighbours()
    windows = Sample(WHOLE // _WINDOW, set_aside)
    chunks = Sample(WHOLE // CHUNK_SIZE, set_aside)  # a model needs long runs of its input
    size, is_hz = 0, False
    for chunk in _pieces(source, CHUNK_SIZE):
        is_hz |= not size and chunk.startswith(FRAME_START)
        size += len(chunk)
        blocks.add(chunk)
        if request.randomness:
            neighbours.add(chunk)
        if request.thorough:
            chunks.add(view := memoryview(chunk))
            for start in range(0, len(chunk), _WINDOW):
                windows.add(view[start : start + _WINDOW])

    counts = {value: count for value, count in enumerate(blocks.counts.tolist()) if count}
    wanted = {*request.schemes, "huffman"} if request.thorough else request.schemes
    stored = blocks.stored(map(find_scheme, wanted))
    structure = models = None
    if request.thorough:
        data = b"".join(chunks.take())
        structure = find_structure(
            np.frombuffer(b"".join(windows.take()), np.uint8), 256, windows.whole
        )
        models = try_models(data, size, stored["huffman"].size)
    entropy, schemes = _measure(counts, request, stored)
    randomness = measure_randomness(counts, neighbours) if request.randomness else None
    return Report(
        size, "bytes", counts, size, entropy, schemes, structure, models, randomness, is_hz=is_hz
    )


def _survey_text(source: Readable, request: Request) -> Report:
    alphabet = ALPHABETS[request.unit]()
    windows: Sample[Numbers] = Sample(WHOLE // _WINDOW)
    size, piece = 0, read_fully(source, _WINDOW)
    decoder = TextDecoder(request.encoding, piece)
    while piece:
        size += len(piece)
        following = read_fully(source, _WINDOW) if len(piece) == _WINDOW else b""
        last = not following
        numbers = alphabet.read(decoder.decode(piece, last), last)
        if request.thorough:
            windows.add(numbers)
        piece = following

    counts = alphabet.counts()
    structure = None
    if request.thorough:
        numbers = np.concatenate([np.zeros(0, np.uint8), *windows.take()])
        structure = find_structure(numbers, len(alphabet), windows.whole)
    entropy, schemes = _measure(counts, request, {})
    length = sum(counts.values())
    return Report(
        size, request.unit, counts, length, entropy, schemes, structure, encoding=decoder.encoding
    )


def _pieces(source: Readable, size: int) -> Iterator[bytes]:
    """Nothing is read after a short piece: a terminal would wait for a second end of file."""
    while piece := read_fully(source, size):
        yield piece
        if len(piece) < size:
            break


def _measure(
    counts: Mapping[Symbol, int], request: Request, stored: Mapping[str, Stored]
) -> tuple[float, dict[str, SchemeFigures]]:
    """The entropy, and how near to it each scheme comes with one code."""
    if not counts:
        return 0.0, {
            name: SchemeFigures(None, 0, 0.0, 1.0, 0.0, 0, stored.get(name))
            for name in request.schemes
        }
    source, schemes = Source(counts), {}
    for name in request.schemes:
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
