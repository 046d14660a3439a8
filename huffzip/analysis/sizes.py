"""The size of the .hz file under each model, level and scheme, from the encoder itself."""

from collections.abc import Collection, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from huffzip.analysis.report import Choice, Size
from huffzip.codes.schemes import SCHEMES
from huffzip.engines.engine import Bytes, Recipe
from huffzip.format.records import Frame
from huffzip.models import PLAIN
from huffzip.models.choice import Settings, encode_span, span_size
from huffzip.stream.encoding import encoding_memory, make_settings
from huffzip.stream.pipeline import Pipeline


class _Chunk(NamedTuple):
    choice: Choice
    size: int
    stored: int
    payload_bits: int  # known for a scheme only


def exact_sizes(
    spans: Iterable[Bytes], choices: Collection[Choice], threads: int = 1
) -> dict[Choice, Size]:
    """Encode the input under each choice, or under a scheme by its name, and keep only the sizes.

    Each span begins a chunk. So these are the real chunks if it is as long as the longest can be.
    """
    settings = {choice: _settings(choice) for choice in choices}

    def jobs() -> Iterator[partial[list[_Chunk]]]:
        for span in spans:
            for choice, each in settings.items():
                for start in range(0, len(span), step := span_size(each)):
                    yield partial(_encode, memoryview(span)[start : start + step], choice, each)

    frames, bits = {choice: Frame() for choice in choices}, dict.fromkeys(choices, 0)
    memory = max(map(encoding_memory, settings.values()), default=0)
    for chunks in Pipeline[list[_Chunk]](threads, memory).run(jobs()):
        for choice, size, stored, payload_bits in chunks:
            frames[choice].add_chunk(0, 0, size, stored, 0)
            bits[choice] += payload_bits
    return {
        choice: Size(frame.offset + len(frame.end_marker()), -(-bits[choice] // 8))
        for choice, frame in frames.items()
    }


def _settings(choice: Choice) -> Settings:
    if isinstance(choice, int):
        return make_settings(level=choice)
    return make_settings(choice, PLAIN.name) if choice in SCHEMES else make_settings(model=choice)


def _encode(span: memoryview, choice: Choice, settings: Settings) -> list[_Chunk]:
    if choice in SCHEMES:
        stored, bits = settings.engine.measure(span, Recipe(PLAIN), settings.scheme)
        return [_Chunk(choice, len(span), stored, bits)]
    return [_Chunk(choice, body.size, len(body.data), 0) for body in encode_span(span, settings)]
