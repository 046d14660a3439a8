"""The report's table against Huff0, the Huffman coder in zstd."""

from functools import partial
from statistics import median

from benchmarks import data, peers
from benchmarks.racing import Rows, optional, ratios, time_all, time_apart
from huffzip.engines import available_engines


def huff0() -> Rows:
    texts, binaries = data.texts(), {}
    with optional():
        texts |= data.downloaded("canterbury", ["alice29.txt"])
    with optional():
        texts["Perl's manual"] = b"".join(data.from_debian("perl-doc", "perl[a-f]*.pod").values())
    with optional():
        binaries |= data.downloaded("canterbury", ["kennedy.xls"])
    with optional():
        binaries |= data.executables()
    shared = "one process: encode ×", "decode ×"
    yield ["file", "engine", "size ×", "encode ×", "decode ×", *shared]
    for name, content in (texts | binaries).items():
        for engine in available_engines()[:-2] or available_engines()[:1]:  # the vector ones
            makers = (
                partial(peers.on_engine, engine, model="bytes" if name in binaries else "auto"),
                partial(peers.huff0, len(content)),
            )
            ours, peer = time_all([make() for make in makers], {name: content}, 101).values()
            # Where a process's buffers happen to lie can change a coder's speed for all its life.
            runs = [ratios(*time_apart(makers, content, 15)) for _ in range(7)]
            apart = [_spread([*map(float, each)]) for each in zip(*runs, strict=True)]
            yield [name, engine, f"{ours.stored / peer.stored:.3f}", *apart, *ratios(ours, peer)]


def _spread(figures: list[float]) -> str:
    return f"{median(figures):.2f} ({min(figures):.2f}–{max(figures):.2f})"
