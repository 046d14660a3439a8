"""The small sample by which a chunk or a stream is judged."""

from huffzip.engines.engine import Bytes, Engine

WINDOW = 512
WINDOWS = 16


def windows_of(chunk: Bytes) -> bytes:
    """Windows spread over a chunk, in step with elements of any width."""
    if len(chunk) <= WINDOWS * WINDOW:
        return bytes(chunk)
    step = (len(chunk) - WINDOW) // (WINDOWS - 1) // 8 * 8
    return b"".join([chunk[at : at + WINDOW] for at in range(0, WINDOWS * step, step)])


def estimate_bits(stream: Bytes, engine: Engine, windows: bytes | None = None) -> int:
    """About what the stream's codewords take. `windows` are its own, if they are at hand."""
    if not stream:
        return 0
    windows = windows or windows_of(stream)
    return engine.estimate(windows)[0] * len(stream) // len(windows)
