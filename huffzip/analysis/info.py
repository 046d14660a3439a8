"""What the headers of a .hz file say."""

from dataclasses import asdict, dataclass
from typing import Any

from huffzip.format.parser import Parser
from huffzip.models import lz
from huffzip.stream.decoding import read_header, skip_body
from huffzip.stream.sources import Data, Readable, is_seekable, opened


@dataclass(frozen=True)
class Info:
    """The result of `info`. The attributes are the keys of `huffzip info --json`."""

    file: str
    original_size: int
    compressed_size: int
    ratio: float | None  # None if the original is empty
    bits_per_symbol: float | None
    frames: int
    chunks: int
    schemes: list[str]
    models: list[str]
    levels: list[int]  # at which its `lz` chunks were parsed

    def to_dict(self) -> dict[str, Any]:
        """Exactly what `huffzip info --json` prints."""
        return asdict(self)


def info(source: Data) -> Info:
    """Describe a .hz file from its headers, which is quick at any size.

    `source` is a path, a binary file, or the file's bytes. A file that is cut short, or whose
    chunks are missing or out of order, raises `DamagedError`. No chunk is decoded, so damage within
    one goes unseen.
    """
    with opened(source) as (name, file):
        return read_info(name, file)


def read_info(name: str, file: Readable) -> Info:
    parser, seekable = Parser(), is_seekable(file)
    schemes, models, levels = set(), set(), set()
    while header := read_header(file, parser):
        schemes.add(header.scheme)
        models.add(header.model)
        if first := skip_body(file, header, seekable, peek=int(header.model == "lz")):
            levels.add(lz.level_of(first))
    ratio = parser.offset / parser.size if parser.size else None
    sizes = parser.size, parser.offset, ratio, ratio and 8 * ratio
    return Info(
        name, *sizes, parser.frames, parser.chunks, sorted(schemes), sorted(models), sorted(levels)
    )
