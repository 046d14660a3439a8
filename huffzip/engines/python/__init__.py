"""The bitarray engine: the readable definition of the block format, and the oracle for the C."""

from huffzip.codes.schemes import Scheme
from huffzip.engines.engine import Bytes
from huffzip.engines.python.bits import BitReader, count_bytes
from huffzip.engines.python.blocks import read_block, write_block
from huffzip.engines.python.plan import estimate_payload, plan_blocks


class BitarrayEngine:
    name = "bitarray"
    native = False

    def allocate(self, size: int) -> bytearray:
        return bytearray(size)

    def copy(self, source: Bytes, target: memoryview) -> None:
        target[: len(source)] = source

    def encode(self, stream: Bytes, scheme: Scheme, target: memoryview) -> int:
        stream = bytes(stream)
        start = written = 0
        for counts in plan_blocks(stream):
            end = start + sum(counts)
            block = write_block(stream[start:end], counts, scheme, last=end == len(stream))
            self.copy(block, target[written:])
            start = end
            written += len(block)
        return written

    def decode(self, blocks: Bytes, target: Bytes) -> int:
        reader, target = BitReader(memoryview(blocks)), memoryview(target)
        filled = 0
        while filled < len(target):
            block = read_block(reader, len(target) - filled)
            self.copy(block, target[filled:])
            filled += len(block)
        return reader.position // 8

    def plan(self, stream: Bytes) -> list[list[int]]:
        return list(plan_blocks(bytes(stream)))

    def estimate(self, sample: Bytes) -> tuple[int, int]:
        counts = count_bytes(bytes(sample))
        return estimate_payload(counts), 256 - counts.count(0)
