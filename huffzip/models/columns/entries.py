"""The distinct values of a series: each is a text, or a number printed into a shape.

A shape such as `0000-00-00` has a slot for each digit, so signs, points and leading zeros all come
back, and no float is parsed. This writer has no shapes in hex, and shares no starts of texts.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from huffzip.engines.engine import BEST_LEVEL, Recipe
from huffzip.engines.python.body import BodyReader, BodyWriter
from huffzip.models import PLAIN, bwt
from huffzip.models.columns.references import read_count, require
from huffzip.models.layers.integers import Values, read_integers, write_integers
from huffzip.models.layers.packing import read_packing, write_packed

FIRST_SHAPE = 128  # a code below this is how many bytes a text shares with the one before
WIDEST_SHAPE = 64
SLOT = ord("0")
# By their numbers in the format: the digits, and how many of them one integer has.
ALPHABETS = (b"0123456789", 19), (b"0123456789ABCDEF", 16), (b"0123456789abcdef", 16)

_FEWEST_NUMBERS = 24  # that pay for a column of integers
_TO_SHAPE = bytes.maketrans(b"123456789", b"0" * 9)


class Texts:
    """All the texts of a body, which its entries take in turn."""

    def __init__(self, reader: BodyReader, size: int) -> None:
        left, marker = len(reader.rest), reader.parameters(1, "the marker")
        total = read_count(reader, "bytes", 1, size)
        is_sorted = read_count(reader, "0 packed, 1 bwt", 0, 1)
        restore = bwt.read(reader, total) if is_sorted else read_packing(reader, total)()
        *self._all, self._unended = bytes(restore()).split(marker)
        self.size, self.stored = total, left - len(reader.rest)
        self._taken, self._room = 0, size

    @property
    def all_taken(self) -> bool:
        return self._taken == len(self._all) and not self._unended

    def take(self, count: int) -> list[bytes]:
        self._taken += count
        require(self._taken <= len(self._all))
        return self._all[self._taken - count : self._taken]

    def put_together(self, size: int) -> None:
        """The entries that are more than a text may not be longer, in all, than their chunk."""
        self._room -= size
        require(self._room >= 0)


@dataclass(frozen=True)
class Entries:
    values: Callable[[], list[bytes]]
    shapes: dict[bytes, int]  # and how many entries have each
    texts: list[bytes]


def _slots(shape: bytes, most: int) -> list[list[int]]:
    """The places of each integer's digits. Both count from the end."""
    places = [place for place, byte in enumerate(shape) if byte == SLOT][::-1]
    return [places[first : first + most] for first in range(0, len(places), most)]


def read_entries(reader: BodyReader, texts: Texts, count: int) -> Entries:
    with reader.part("entries"):
        require((digits := reader.byte("the digits: 0 decimal, 1 HEX, 2 hex")) < len(ALPHABETS))
        alphabet, most = ALPHABETS[digits]
        with reader.part("codes"):
            codes = bytes(read_packing(reader, count)()())
        counts = np.bincount(np.frombuffer(codes, np.uint8), minlength=256).tolist()
        printers: dict[int, Callable[[], Iterator[bytes]]] = {}
        shapes: dict[bytes, int] = {}
        for code in filter(counts.__getitem__, range(FIRST_SHAPE, 256)):
            [shape] = texts.take(1)
            require(0 < len(shape) <= WIDEST_SHAPE)
            texts.put_together(counts[code] * len(shape))
            with reader.part(f"shape {code - FIRST_SHAPE}"):
                parts = [
                    (each, read_integers(reader, counts[code])) for each in _slots(shape, most)
                ]
            printers[code] = partial(_print, shape, counts[code], alphabet, parts)
            shapes[shape] = counts[code]
    own = texts.take(sum(counts[:FIRST_SHAPE]))

    def values() -> list[bytes]:
        sources = {code: printer() for code, printer in printers.items()}
        extended = _extend(own, codes.translate(None, bytes(range(FIRST_SHAPE, 256))), texts)
        return [next(sources.get(code, extended)) for code in codes]

    return Entries(values, shapes, own)


def _print(
    shape: bytes, count: int, alphabet: bytes, parts: list[tuple[list[int], Values]]
) -> Iterator[bytes]:
    rows = np.tile(np.frombuffer(shape, np.uint8), (count, 1))
    for places, integers in parts:
        numbers = integers().view(np.uint64)
        for place in places:
            numbers, digits = np.divmod(numbers, np.uint64(len(alphabet)))
            rows[:, place] = np.frombuffer(alphabet, np.uint8)[digits]
    return map(bytes, rows)


def _extend(rests: list[bytes], codes: bytes, texts: Texts) -> Iterator[bytes]:
    text = b""
    for rest, shared in zip(rests, codes, strict=True):
        require(shared <= len(text))
        text = text[:shared] + rest
        texts.put_together(len(text) if shared else 0)
        yield text


def write_entries(writer: BodyWriter, texts: list[bytes], entries: list[bytes]) -> None:
    """Adds to the `texts`, which are written once all are known."""
    own = [entry.translate(_TO_SHAPE) for entry in entries]
    counts = Counter(shape for shape in own if SLOT in shape and len(shape) <= WIDEST_SHAPE)
    common = counts.most_common()[: 256 - FIRST_SHAPE]
    shapes = [shape for shape, count in common if count >= _FEWEST_NUMBERS]
    code_of = {shape: code for code, shape in enumerate(shapes, FIRST_SHAPE)}
    codes = bytes([code_of.get(shape, 0) for shape in own])
    dealt: dict[int, list[bytes]] = {code: [] for code in (0, *code_of.values())}
    for code, entry in zip(codes, entries, strict=True):
        dealt[code].append(entry)
    texts += shapes + dealt[0]
    writer.parameters([0])
    write_packed(writer, codes)
    for shape, code in code_of.items():
        rows = np.frombuffer(b"".join(dealt[code]), np.uint8).reshape(-1, len(shape))
        for places in _slots(shape, ALPHABETS[0][1]):
            powers = 10 ** np.arange(len(places), dtype=np.uint64)
            write_integers(writer, ((rows[:, places] - SLOT) @ powers).view(np.int64))


def write_texts(writer: BodyWriter, marker: bytes, texts: bytes) -> None:
    def packed(writer: BodyWriter) -> None:
        writer.varints(0)
        write_packed(writer, texts)

    def sorted_first(writer: BodyWriter) -> None:
        writer.varints(1)
        bwt.write(writer, texts, Recipe(PLAIN))

    writer.parameters(marker)
    writer.varints(len(texts))
    writer.smallest(packed, *[sorted_first] * (writer.level == BEST_LEVEL))
