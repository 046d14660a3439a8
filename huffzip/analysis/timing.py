"""Sizes and speeds of several coders on the same data, with every round trip verified."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from statistics import median
from time import perf_counter
from typing import Any

from huffzip.codes.schemes import SCHEMES
from huffzip.errors import HuffzipError
from huffzip.models.choice import CHOICES
from huffzip.stream.decoding import decompress
from huffzip.stream.encoding import compress

_SHORTEST_TIMING = 0.002  # seconds; quicker calls are repeated


@dataclass(frozen=True)
class Coder:
    name: str
    encode: Callable[[Any], Any]  # gives something whose length is the compressed size
    decode: Callable[[Any], Any]  # gives a buffer
    prepare: Callable[[bytes], Any] | None = None  # makes each input to `encode`, off the clock


@dataclass(frozen=True)
class Timing:
    """A coder's totals. A time is the median of its rounds."""

    size: int = 0
    stored: int = 0
    encode_seconds: float = 0
    decode_seconds: float = 0

    def __add__(self, other: "Timing") -> "Timing":
        return Timing(
            self.size + other.size,
            self.stored + other.stored,
            self.encode_seconds + other.encode_seconds,
            self.decode_seconds + other.decode_seconds,
        )

    @property
    def encode_speed(self) -> float:
        return self.size / self.encode_seconds

    @property
    def decode_speed(self) -> float:
        return self.size / self.decode_seconds


def our_coder(name: str, threads: int = 1, **settings: Any) -> Coder:
    encode = partial(compress, threads=threads, **settings)
    return Coder(name, encode, partial(decompress, threads=threads))


def our_coders() -> list[Coder]:
    """Some levels and each model with Huffman's code, then each other scheme by default."""
    levels = [our_coder(f"huffzip -{level}", level=level) for level in (1, 3, 6, 8)]
    models = [our_coder(f"huffzip --model {name}", model=name) for name in CHOICES]
    schemes = [name for name in SCHEMES if name != "huffman"]
    return levels + models + [our_coder(f"huffzip -s {name}", scheme=name) for name in schemes]


def _huffman_only(data: bytes) -> bytes:
    compressor = zlib.compressobj(strategy=zlib.Z_HUFFMAN_ONLY)
    return compressor.compress(data) + compressor.flush()


def standard_coders() -> list[Coder]:
    """The standard library's. Python can be built without bz2 and lzma."""
    coders = [
        Coder("zlib Huffman-only", _huffman_only, zlib.decompress),
        Coder("zlib", zlib.compress, zlib.decompress),
    ]
    for name in "bz2", "lzma":
        with suppress(ImportError):
            module = __import__(name)
            coders.append(Coder(name, module.compress, module.decompress))
    return coders


def time_coders(
    coders: Sequence[Coder],
    data: bytes,
    rounds: int,
    patience: float = float("inf"),
    on_turn: Callable[[], None] = lambda: None,
) -> dict[str, Timing]:
    """The coders take turns, so that a noisy machine slows them alike.

    A coder sits out the remaining rounds once it has had `patience` seconds.
    """
    turns: dict[str, list[Timing]] = {coder.name: [] for coder in coders}
    spent = dict.fromkeys(turns, 0.0)
    for coder in coders:
        _round_trip(coder, data[:4096])  # pays for imports and first calls
    for _ in range(rounds):
        for coder in coders:
            if spent[coder.name] <= patience:
                start = perf_counter()
                turns[coder.name].append(_turn(coder, data))
                spent[coder.name] += perf_counter() - start
            on_turn()
    return {name: _typical(results) for name, results in turns.items()}


def _turn(coder: Coder, data: bytes) -> Timing:
    def round_trips() -> Iterator[Timing]:
        deadline = perf_counter() + _SHORTEST_TIMING
        yield _round_trip(coder, data)
        while perf_counter() < deadline:
            yield _round_trip(coder, data)

    return _typical(list(round_trips()))


def _round_trip(coder: Coder, data: bytes) -> Timing:
    given = coder.prepare(data) if coder.prepare else data
    start = perf_counter()
    packed = coder.encode(given)
    middle = perf_counter()
    restored = coder.decode(packed)
    end = perf_counter()
    # This compares as quickly as `==` on two `bytes`, and copies no other kind of buffer.
    if memoryview(restored).nbytes != len(data) or not data.startswith(restored):
        raise HuffzipError(f"{coder.name} did not give the data back")
    return Timing(len(data), len(packed), middle - start, end - middle)


def _typical(results: list[Timing]) -> Timing:
    return Timing(
        results[0].size,
        results[0].stored,
        median(result.encode_seconds for result in results),
        median(result.decode_seconds for result in results),
    )
