"""Models rearrange a chunk, reversibly, into streams that a prefix code does well on.

A new model is one file in this package, and one line in `MODELS`, which enters it into `best`.
`choice.py` chooses among them.
"""

from collections.abc import Callable
from typing import NamedTuple

from huffzip.engines.engine import Bytes
from huffzip.models import bwt, detect, lz, numbers, plain, planes
from huffzip.models.layout import MIB, BodyReader, Layout, Records, Settings

# From a chunk to the layouts that are worth trying.
Split = Callable[[Bytes, Settings], list[Layout]]


class Model(NamedTuple):
    name: str
    number: int  # its id in .hz files
    chunk_size: int  # a power of two
    split: Split
    join: Callable[[BodyReader, memoryview], None]
    records_of: Callable[[Bytes], Records] | None = None  # from a body, if it is for arrays


MODELS = {
    model.name: model
    for model in (
        Model("bytes", 0, MIB, plain.split, plain.join),
        Model("planes", 1, MIB, detect.split_planes, planes.join, planes.records_of),
        Model("bwt", 2, 8 * MIB, bwt.split, bwt.join),
        Model("lz", 3, 4 * MIB, lz.split, lz.join),
        Model("numbers", 4, MIB, numbers.split, numbers.join, numbers.records_of),
    )
}
