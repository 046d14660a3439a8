"""The size of a scheme's .hz file, from the counts of its blocks and without coding them."""

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from huffzip.analysis.entropy import Numbers, entropies, tally
from huffzip.analysis.report import Stored
from huffzip.analysis.sampling import WHOLE, EvenSample
from huffzip.codes.schemes import Scheme
from huffzip.engines import find_engine
from huffzip.engines.python.blocks import draft_block
from huffzip.engines.python.plan import LARGEST_BLOCK
from huffzip.format.records import frame_size, largest_body
from huffzip.models import MODELS

CHUNK_SIZE = MODELS["bytes"].chunk_size

_LEVELS_PER_BIT = 8
_BLOCKS_PER_LEVEL = 8


class Blocks:
    """The counts of an input's blocks: all of them, or a sample if the input is large.

    The sample is stratified by entropy, and the size of every level is known exactly. So a little
    data in a sea of zeros, which an even sample would miss, still gets its true weight.
    """

    def __init__(self) -> None:
        self.counts = np.zeros(256, np.int64)
        self._size = 0
        self._engine = find_engine()
        self._chunks: list[Numbers] = []  # a row of counts for each block
        self._levels: defaultdict[int, EvenSample[Numbers]] = defaultdict(
            lambda: EvenSample(_BLOCKS_PER_LEVEL, lambda counts: counts.copy())
        )
        self._level_sizes: Counter[int] = Counter()

    def add(self, chunk: memoryview) -> None:
        self._size += len(chunk)
        blocks = self._plan(chunk)
        self.counts += blocks.sum(axis=0)
        self._chunks.append(blocks)
        while self._size > WHOLE and self._chunks:
            blocks = self._chunks.pop(0)
            levels = np.ceil(entropies(blocks) * _LEVELS_PER_BIT).astype(int).tolist()
            for level, counts in zip(levels, blocks, strict=True):
                self._levels[level].add(counts)
                self._level_sizes[level] += int(counts.sum())

    def stored(self, schemes: Iterable[Scheme]) -> dict[str, Stored]:
        if self._size <= WHOLE:
            return {scheme.name: self._exact(scheme) for scheme in schemes}
        levels = [
            (size, np.array(self._levels[level].take()))
            for level, size in self._level_sizes.items()
        ]
        return {scheme.name: self._estimate(scheme, levels) for scheme in schemes}

    def _plan(self, chunk: memoryview) -> Numbers:
        if self._engine.native or self._size <= WHOLE:
            return np.array(self._engine.plan(chunk), np.int64)
        # Planning in Python is too slow for a large input, and an estimate can do with even blocks.
        data = np.frombuffer(chunk, np.uint8)
        blocks = np.split(data, range(LARGEST_BLOCK, len(data), LARGEST_BLOCK))
        return np.array([tally(block, 256) for block in blocks])

    def _exact(self, scheme: Scheme) -> Stored:
        bodies, payload_bits = [], 0
        for blocks in self._chunks:
            size = int(blocks.sum())
            body, bits = _cost(blocks, scheme, ends_chunk=True)
            if body > largest_body(size):  # the chunk is then one raw block
                body, bits = largest_body(size), 8 * size
            bodies.append(body)
            payload_bits += bits
        return Stored(self._file_size(bodies), -(-payload_bits // 8), estimated=False)

    def _estimate(self, scheme: Scheme, levels: list[tuple[int, Numbers]]) -> Stored:
        body = payload_bits = 0
        for size, blocks in levels:
            sampled = int(blocks.sum())
            stored, bits = _cost(blocks, scheme, ends_chunk=False)
            body += stored * size // sampled
            payload_bits += bits * size // sampled
        chunks = -(-self._size // CHUNK_SIZE)
        body = min(body, self._size + chunks * largest_body(0))
        bodies = ((body + index) // chunks for index in range(chunks))  # these sum to `body`
        return Stored(self._file_size(bodies), payload_bits // 8, estimated=True)

    def _file_size(self, bodies: Iterable[int]) -> int:
        sizes = (min(left, CHUNK_SIZE) for left in range(self._size, 0, -CHUNK_SIZE))
        return frame_size(zip(sizes, bodies, strict=True))


def _cost(blocks: Numbers, scheme: Scheme, ends_chunk: bool) -> tuple[int, int]:
    """The bytes that these blocks take, and the bits of payload within them."""
    drafts = [
        draft_block(counts, scheme, last=ends_chunk and number == len(blocks))
        for number, counts in enumerate(blocks.tolist(), 1)
    ]
    return sum(draft.stored for draft in drafts), sum(draft.payload_bits for draft in drafts)
