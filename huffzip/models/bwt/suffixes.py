"""The plain way to sort suffixes, for the bitarray engine: by prefixes that double in length."""

import numpy as np


def sort_suffixes(chunk: bytes) -> memoryview:
    size, known = len(chunk), 1
    ranks = np.frombuffer(chunk, np.uint8).astype(np.int64) + 1  # by the first `known` bytes
    while True:
        keys = ranks << 32
        keys[: max(size - known, 0)] |= ranks[known:]  # a suffix that has ended keeps 0
        rows = keys.argsort()
        ranks[rows] = np.cumsum(np.diff(keys[rows], prepend=0) > 0)
        if ranks[rows[-1]] == size:
            return rows.astype(np.intc).data
        known *= 2
