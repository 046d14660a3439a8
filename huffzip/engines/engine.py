"""What every engine offers."""

from typing import Protocol

from huffzip.codes.schemes import Scheme

Bytes = bytes | bytearray | memoryview  # contiguous, with items of one byte


def stream_bound(size: int) -> int:
    """The room that `Engine.encode` needs: a header for each raw block, and space to overshoot."""
    return size + size // 4096 + 128


class Engine(Protocol):
    name: str
    native: bool  # whether the models should use their C too

    def allocate(self, size: int) -> bytes | bytearray:
        """Room for output, of undefined content. Only this engine can write to it, or to views."""

    def copy(self, source: Bytes, target: memoryview) -> None:
        """Put `source` at the start of `target`."""

    def encode(self, stream: Bytes, scheme: Scheme, target: memoryview) -> int:
        """Write the stream's blocks at the start of `target`, and return their size."""

    def decode(self, blocks: Bytes, target: Bytes) -> int:
        """Fill `target` from the blocks at the start of `blocks`, and return their size."""

    def plan(self, stream: Bytes) -> list[list[int]]:
        """The 256 counts of each block that `encode` would make of the stream."""

    def estimate(self, sample: Bytes) -> tuple[int, int]:
        """About how many bits the codewords of up to 128 KiB take, and how many symbols occur."""
