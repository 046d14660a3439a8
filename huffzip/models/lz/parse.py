"""The plainest parser that does the job. Those in C find other matches, and better ones."""

from collections.abc import Iterator

from huffzip.models.lz.streams import Match

_KEY = 5  # bytes that a match must begin with
_MOST_KEYS = 1 << 17


def find_matches(chunk: bytes) -> Iterator[Match]:
    """Take the latest earlier place that begins alike, and hurry on where there is none."""
    latest: dict[bytes, int] = {}
    at = done = 0
    while at + _KEY <= len(chunk):
        if len(latest) == _MOST_KEYS:
            latest.clear()
        key = chunk[at : at + _KEY]
        source, latest[key] = latest.get(key), at
        if source is None:
            at += 1 + (at - done) // 128
            continue
        length, step = _KEY, 1
        while step:  # by steps that grow while they match, and then shrink
            piece = chunk[at + length : at + length + step]
            if len(piece) == step and chunk.startswith(piece, source + length):
                length, step = length + step, 2 * step
            else:
                step //= 2
        yield Match(at, length, at - source)
        at = done = at + length
