"""The totals of a .hz file's headers.

They are apart from `Info` since `dataclasses` takes longer to import than `huffzip info` to run.
"""

from typing import NamedTuple

from huffzip.format.parser import Parser
from huffzip.stream.decoding import read_header, skip_body
from huffzip.stream.sources import Readable, is_seekable


class Totals(NamedTuple):
    original_size: int
    compressed_size: int
    frames: int
    chunks: int
    schemes: list[str]
    models: list[str]
    levels: list[int]


def read_totals(file: Readable) -> Totals:
    parser, seekable = Parser(), is_seekable(file)
    schemes, models, levels = set(), set(), set()
    while header := read_header(file, parser):
        schemes.add(header.scheme)
        models.add(header.model.name)
        if first := skip_body(file, header, seekable, peek=int(header.model.name == "lz")):
            levels.add(first[0])  # the level at which it was parsed
    counts = parser.size, parser.offset, parser.frames, parser.chunks
    return Totals(*counts, sorted(schemes), sorted(models), sorted(levels))
