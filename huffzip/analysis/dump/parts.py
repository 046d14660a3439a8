"""What `dump` finds in a file."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class BitField:
    bit: int  # where it starts, counted from the start of the file
    size: int  # in bits
    meaning: str
    value: bytes | str  # whole bytes, or bits in the order that they are read; up to MOST_BITS
    path: Sequence[str] = ()  # of a parameter: the layers that it is within, from the outermost


Kind = Literal[
    "frame",
    "chunk",
    "parameters",
    "stream",
    "block",
    "template",
    "column",
    "checked",
    "end",
    "fault",
]


@dataclass(frozen=True)
class Part:
    kind: Kind
    offset: int  # in the file
    stored: int | None  # its bytes in the file, if those are known when it is met
    facts: Mapping[str, Any]  # docs/dump.md lists them for each kind
    fields: Sequence[BitField] = ()


Show = Callable[[Part], None]

MOST_BITS = 512  # of one field's value


def whole_bytes(offset: int, data: bytes | memoryview, meaning: str, *path: str) -> BitField:
    return BitField(8 * offset, 8 * len(data), meaning, bytes(data[: MOST_BITS // 8]), path)
