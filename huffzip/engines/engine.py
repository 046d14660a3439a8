"""What every engine offers, and the plain data that passes to and from one."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from huffzip.codes.schemes import Scheme
from huffzip.errors import UsageError

Bytes = bytes | bytearray | memoryview  # contiguous, with items of one byte

LONGEST_CODEWORD = 63
BEST_LEVEL = 9


class Model(NamedTuple):
    """A line of the table in `models/__init__.py`."""

    name: str
    number: int  # in .hz files
    module: str  # of `huffzip.models`: its definition, which is loaded only if it is needed
    chunk_size: int  # a power of two, from 1 MiB to 8
    level: int = 0  # the lowest at which it is tried; 0 is no level at all
    margin: float = 0  # the share of its size by which it must win, if it is slow to decode
    appetite: int = 16  # bytes of memory that it may take to encode one


class Recipe(NamedTuple):
    """How to store a chunk.

    A model for arrays takes it for `lead` bytes and then records of `stride` bytes. What the
    `fields` mean is that model's own affair.
    """

    model: Model
    level: int = 0
    stride: int = 1
    lead: int = 0
    fields: bytes = b""
    promise: int = 0  # the size that the model's search expects, if a sample cannot show it
    par: int = 0  # for a recipe that is tried first: a size that no other model is likely to reach


class Body(NamedTuple):
    """A chunk of `size` bytes, as it is stored."""

    model: int
    size: int
    data: Bytes
    digest: int  # the costly part of its check, which does not depend on where the chunk goes


class Engine(Protocol):
    name: str

    def encode(self, chunk: Bytes, recipe: Recipe, scheme: Scheme) -> Body:
        """The chunk by that recipe, or as one raw block if that is smaller."""

    def decode(self, model: Model, body: Bytes, target: memoryview) -> int:
        """Fill `target` from all of a body, and return the digest."""

    def measure(self, chunk: Bytes, recipe: Recipe, scheme: Scheme) -> tuple[int, int]:
        """The size that `encode` would give, and how many bits of it are the blocks' payload.

        Where `encode` would keep the best of several parses, this makes only the first.
        """

    def propose(
        self, model: Model, chunk: Bytes, level: int, element_size: int, forced: bool
    ) -> Recipe | None:
        """The model's recipe for the chunk, if it is worth trying or is `forced`."""

    def probe(self, chunk: Bytes, recipe: Recipe, expected: int, target: int) -> bool | None:
        """Whether the recipe may take under `target` bytes, although a sample suggests `expected`.

        None if a sample shows all that the model gains.
        """

    def prepare(self, models: Iterable[Model]) -> None:
        """Import now whatever these models would need: an exiting Python can import nothing."""

    def compress(self, data: Bytes, level: int) -> bytes | None:
        """A frame under `bytes` or, at a level, `lz`; None if the engine has no call for that."""

    def decompress(self, data: Bytes, limit: int) -> bytes | None:
        """The original of an intact file, if it is within the limit and the engine has a call for
        that. None leaves the file to the parser, to read or to explain."""

    def decode_stream(self, blocks: Bytes, target: memoryview) -> int:
        """Fill `target` from the blocks at the start of `blocks`, and return their size."""

    def is_text(self, data: Bytes) -> bool:
        """Whether a sample of the data is printable, and made as text is."""

    def count(self, data: Bytes) -> list[int]:
        """How often each byte value occurs, in up to 128 KiB."""

    def hash(self, data: Bytes, seed: int) -> int:
        """The 64-bit XXH3."""

    def allocate(self, size: int) -> memoryview:
        """Writable room, of undefined content. Once it is filled, `bytes(room.obj)` is cheap."""

    def join(self, pieces: Iterable[Bytes], most: int) -> bytes:
        """The pieces end to end, which come to `most` bytes or fewer. None is held on to."""


def code_lengths(scheme: Scheme, weights: list[int]) -> list[int]:
    """The scheme's lengths for two weights or more, if a block can hold them."""
    lengths = scheme.lengths(weights)
    if len(lengths) != len(weights) or not 1 <= min(lengths) <= max(lengths) <= LONGEST_CODEWORD:
        raise UsageError(f"{scheme.name} must give each symbol from 1 to {LONGEST_CODEWORD} bits")
    if is_oversubscribed(lengths):
        raise UsageError(f"{scheme.name} gave lengths that no prefix code has")
    return lengths


def is_oversubscribed(lengths: Iterable[int]) -> bool:
    """Each codeword takes 2^-length of all bit strings. A sum of 1 is a complete code. Less is an
    incomplete one, which is legal. More is oversubscribed: no prefix code has such lengths."""
    return sum([1 << LONGEST_CODEWORD - length for length in lengths]) > 1 << LONGEST_CODEWORD


def varints(numbers: Iterable[int]) -> bytes:
    """Each number in 7-bit groups, the lowest first, with bit 7 set on all but its last byte."""
    digits = []
    for number in numbers:
        while number > 0x7F:
            digits.append(number & 0x7F | 0x80)
            number >>= 7
        digits.append(number)
    return bytes(digits)
