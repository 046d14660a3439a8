"""The report's tables for short messages, each of which is a call of its own."""

from collections.abc import Callable
from functools import partial
from statistics import median

from benchmarks import data, peers
from benchmarks.racing import Rows, optional, ratios, time_call
from huffzip.analysis.timing import Coder, Timing, our_coder

COUNT = 200  # of different messages. If one were repeated, the CPU would learn its branches.
ROUNDS = 51


def messages() -> Rows:
    kinds = {"text": b"".join(data.texts().values())}
    with optional():
        kinds |= data.executables()
    coders = our_coder("the default"), our_coder('`model="bytes"`', model="bytes")
    yield ["4 KB pieces of", "huffzip with", "size ×", "encode ×", "decode ×"]
    for name, whole in kinds.items():
        for coder in coders:
            yield [name, coder.name, *_race(coder, peers.huffman_only(), _cut(whole, 4096))]


def level_messages() -> Rows:
    coders, files = (our_coder("huffzip", level=3), peers.zstd(3)), data.mixed()
    yield ["message", "pieces of", "size ×", "encode ×", "decode ×"]
    for name, size in ("256 B", 256), ("4 KB", 4096), ("64 KB", 65536):
        for kind in "text", "JSON", "logs", "executables":
            if pieces := _cut(b"".join(files[kind].values()), size):
                yield [name, kind, *_race(*coders, pieces)]


def _cut(whole: bytes, size: int) -> list[bytes]:
    step = max(len(whole) // COUNT, size)
    return [whole[at : at + size] for at in range(0, len(whole) - size, step)]


def _race(ours: Coder, peer: Coder, pieces: list[bytes]) -> list[str]:
    """The ratios of size, encoding speed and decoding speed."""
    packed, jobs = [], []
    for coder in ours, peer:
        packed.append([*map(coder.encode, pieces)])
        assert [*map(coder.decode, packed[-1])] == pieces
        jobs += partial(_each, coder.encode, pieces), partial(_each, coder.decode, packed[-1])
    rounds = [[time_call(job) for job in jobs] for _ in range(ROUNDS)]
    seconds = [median(column) for column in zip(*rounds, strict=True)]
    size, our_size, peer_size = (sum(map(len, each)) for each in (pieces, *packed))
    timings = Timing(size, our_size, *seconds[:2]), Timing(size, peer_size, *seconds[2:])
    return [f"{our_size / peer_size:.2f}", *ratios(*timings)]


def _each(call: Callable[[bytes], object], inputs: list[bytes]) -> None:
    for each in inputs:
        call(each)
