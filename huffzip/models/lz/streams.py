"""From matches to the ten streams, and from those back to the chunk. This is the definition.

A match has a run of literals before it, a length and an offset. Its token holds the size of the
offset's number, and the run and the length if they are small; extras add the rest.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from huffzip.engines.engine import Bytes
from huffzip.errors import DamagedError

LITERALS, TOKENS, LONG_EXTRAS, RUN_EXTRAS, LENGTH_EXTRAS = range(5)
SHORT_BYTES, NEAR_HIGH_BYTES, FAR_HIGH_BYTES, FAR_MIDDLE_BYTES, LOW_BYTES = range(5, 10)
STREAM_NAMES = (
    *("literals", "tokens", "long extras", "run extras", "length extras"),
    *("short", "near high", "far high", "far middle", "low"),
)

# For a number of each size, the streams of its bytes, the lowest first.
NUMBER_STREAMS = (
    (),
    (SHORT_BYTES,),
    (LOW_BYTES, NEAR_HIGH_BYTES),
    (LOW_BYTES, FAR_MIDDLE_BYTES, FAR_HIGH_BYTES),
)
SHORTEST_MATCH = 3
RUN_ESCAPE, LENGTH_ESCAPE, EXTRA_ESCAPE = 3, 15, 255
REPEATS = 4  # numbers below this repeat an earlier match's offset


class Match(NamedTuple):
    start: int
    length: int
    offset: int


def to_streams(chunk: bytes, matches: Iterable[Match]) -> list[bytearray]:
    streams = [bytearray() for _ in range(LOW_BYTES + 1)]

    def field(value: int, escape: int, extras: int) -> int:
        if (extra := value - escape) >= 0:
            streams[extras].append(min(extra, EXTRA_ESCAPE))
            if extra >= EXTRA_ESCAPE:
                streams[LONG_EXTRAS] += (extra - EXTRA_ESCAPE).to_bytes(3, "little")
        return min(value, escape)

    offsets, done = deque([0] * REPEATS, REPEATS), 0
    for start, length, offset in matches:
        number = offsets.index(offset) if offset in offsets else offset + REPEATS - 1
        offsets.appendleft(offset)
        size = (number.bit_length() + 7) // 8
        for stream, byte in zip(NUMBER_STREAMS[size], number.to_bytes(size, "little"), strict=True):
            streams[stream].append(byte)
        token = size << 6 | field(start - done, RUN_ESCAPE, RUN_EXTRAS) << 4
        streams[TOKENS].append(token | field(length - SHORTEST_MATCH, LENGTH_ESCAPE, LENGTH_EXTRAS))
        streams[LITERALS] += chunk[done:start]
        done = start + length
    streams[LITERALS] += chunk[done:]
    return streams


def from_streams(streams: Sequence[Bytes], size: int) -> bytearray:
    damage = DamagedError("its matches do not add up to the chunk")
    taken = [0] * len(streams)

    def take(stream: int, count: int = 1) -> Bytes:
        taken[stream] += count
        if taken[stream] > len(streams[stream]):
            raise damage
        return streams[stream][taken[stream] - count : taken[stream]]

    def field(value: int, escape: int, extras: int) -> int:
        extra = take(extras)[0] if value == escape else 0
        if extra == EXTRA_ESCAPE:
            extra += int.from_bytes(take(LONG_EXTRAS, 3), "little")
        return value + extra

    chunk, offsets = bytearray(), deque([0] * REPEATS, REPEATS)
    for token in take(TOKENS, len(streams[TOKENS])):
        chunk += take(LITERALS, field(token >> 4 & 3, RUN_ESCAPE, RUN_EXTRAS))
        length = SHORTEST_MATCH + field(token & 15, LENGTH_ESCAPE, LENGTH_EXTRAS)
        number = int.from_bytes(b"".join(map(take, NUMBER_STREAMS[token >> 6])), "little")
        offset = offsets[number] if number < REPEATS else number - (REPEATS - 1)
        offsets.appendleft(offset)
        if not 0 < offset <= len(chunk) or len(chunk) + length > size:
            raise damage
        # A match may be longer than its offset, and then repeats its own beginning.
        period = chunk[len(chunk) - offset : len(chunk) - offset + length]
        chunk += (period * -(-length // offset))[:length]
    chunk += take(LITERALS, size - len(chunk))
    if taken != list(map(len, streams)):
        raise damage
    return chunk
