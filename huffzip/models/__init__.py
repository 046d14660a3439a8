"""Models rearrange a chunk, reversibly, into streams that a prefix code does well on.

A new model is one file in this package, and one line in `MODELS`, which enters it into `best`.
"""

from collections.abc import Callable
from typing import NamedTuple

from huffzip.engines.engine import Bytes, Engine
from huffzip.errors import UsageError
from huffzip.models import bwt, detect, plain, planes
from huffzip.models.layout import BodyReader, Layout

MIB = 1 << 20

# From a chunk and, if known, the size of its elements, to the layouts that are worth trying.
Split = Callable[[Bytes, Engine, int | None], list[Layout]]


class Model(NamedTuple):
    name: str
    number: int  # its id in .hz files
    chunk_size: int
    split: Split
    join: Callable[[BodyReader, memoryview], None]


class Attempt(NamedTuple):
    """One way to cut the input into chunks, and the ways to lay each out: the smallest is kept."""

    chunk_size: int
    splits: tuple[Split, ...]


MODELS = {
    model.name: model
    for model in (
        Model("bytes", 0, MIB, plain.split, plain.join),
        Model("planes", 1, MIB, detect.split_planes, planes.join),
        Model("bwt", 2, 8 * MIB, bwt.split, bwt.join),
    )
}

# What `model=` accepts. Of several attempts, the first has the largest chunks, and the smallest
# result is kept.
CHOICES = {
    "auto": [Attempt(MIB, (detect.split_auto,))],
    **{name: [Attempt(model.chunk_size, (model.split,))] for name, model in MODELS.items()},
    "best": [
        Attempt(size, tuple(model.split for model in MODELS.values() if model.chunk_size == size))
        for size in sorted({model.chunk_size for model in MODELS.values()}, reverse=True)
    ],
}


def find_attempts(choice: str) -> list[Attempt]:
    if choice not in CHOICES:
        raise UsageError(f"unknown model {choice!r} (choose from {', '.join(CHOICES)})")
    return CHOICES[choice]
