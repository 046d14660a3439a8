"""The report's tables for the library. Each yields its rows, the headings first."""

import os
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from statistics import geometric_mean

from benchmarks import arrays, data, peers
from benchmarks.chart import draw_chart
from benchmarks.data import MissingError
from huffzip.analysis.timing import (
    Coder,
    Timing,
    our_coder,
    our_coders,
    standard_coders,
    time_coders,
)
from huffzip.engines import available_engines

Rows = Iterator[list[str]]

left_out: set[str] = set()


@contextmanager
def optional() -> Iterator[None]:
    try:
        yield
    except MissingError as error:
        left_out.add(str(error))


@contextmanager
def one_core() -> Iterator[None]:
    """Cores differ, so the coders that are compared get the same one."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def installed(*makers: Callable[[], Coder]) -> list[Coder]:
    coders = []
    for maker in makers:
        with optional():
            coders.append(maker())
    return coders


def time_all(coders: list[Coder], files: dict[str, bytes], rounds: int) -> dict[str, Timing]:
    timings = [time_coders(coders, content, rounds) for content in files.values()]
    os.environ.pop("HUFFZIP_ENGINE", None)
    return {coder.name: sum((each[coder.name] for each in timings), Timing()) for coder in coders}


def speeds(result: Timing) -> list[str]:
    both = result.encode_speed / 1e6, result.decode_speed / 1e6
    return [f"{speed:,.0f}" if speed >= 100 else f"{speed:.1f}" for speed in both]


def ratios(result: Timing, peer: Timing) -> list[str]:
    both = result.encode_speed / peer.encode_speed, result.decode_speed / peer.decode_speed
    return [f"{ratio:.2f}" for ratio in both]


def huff0() -> Rows:
    binaries = {}
    with optional():
        binaries |= data.downloaded("canterbury", ["kennedy.xls", "ptt5"])
    with optional():
        binaries |= data.shared_library()
    yield ["file", "engine", "size ×", "encode ×", "decode ×", "encode MB/s", "decode MB/s"]
    for name, content in (data.texts() | binaries).items():
        model = "bytes" if name in binaries else "auto"
        for engine in available_engines()[:-2] or available_engines()[:1]:  # the vector ones
            coders = [peers.on_engine(engine, model=model), peers.huff0(len(content))]
            with one_core():
                ours, peer = time_all(coders, {name: content}, 201).values()
            size = f"{ours.stored / peer.stored:.3f}"
            yield [f"`{name}`", engine, size, *ratios(ours, peer), *speeds(ours)]


def field() -> Rows:
    files = data.texts()
    coders = our_coders() + standard_coders()
    largest = max(map(len, files.values()))
    coders += installed(
        lambda: peers.huff0(largest), peers.lz4, lambda: peers.zstd(1), lambda: peers.zstd(3)
    )
    with one_core():
        results = time_all(coders, files, 5)
    yield ["coder", "bytes", "bits/symbol", "encode MB/s", "decode MB/s"]
    for name, result in results.items():
        yield [
            name,
            f"{result.stored:,}",
            f"{8 * result.stored / result.size:.3f}",
            *speeds(result),
        ]
    draw_chart(results, data.ROOT / "docs" / "chart.svg")


def levels() -> Rows:
    kinds = data.mixed()
    yield [
        "level",
        "against",
        "files",
        "share of the size",
        "size ×",
        "encode ×",
        "decode ×",
        "encode MB/s",
        "decode MB/s",
    ]
    for level, theirs, rounds in (1, 1, 21), (3, 3, 21), (6, 7, 9), (8, 16, 3), (9, 19, 1):
        coders = [our_coder("huffzip", level=level), peers.zstd(theirs)]
        with one_core():
            results = {
                kind: [*time_all(coders, files, rounds).values()]
                for kind, files in kinds.items()
                if files
            }
        total = [sum(each, Timing()) for each in zip(*results.values(), strict=True)]
        for kind, (ours, peer) in ({"all": total} | (results if level == 3 else {})).items():
            sizes = f"{ours.stored / ours.size:.4f}", f"{ours.stored / peer.stored:.3f}"
            yield [
                f"`-{level}`",
                f"`{coders[1].name}`",
                kind,
                *sizes,
                *ratios(ours, peer),
                *speeds(ours),
            ]


def hard_inputs() -> Rows:
    size, generator = 50_000_000, random.Random(0)
    shorter, word = b"a", b"ab"
    while len(word) < size:
        shorter, word = word, word + shorter
    files = {
        "one byte": bytes(size),
        "a period of 7": data.grown(b"abcdefg", size),
        "two-letter noise": generator.randbytes(size).translate(b"ab" * 128),
        "a Fibonacci word": word[:size],
        "noise": generator.randbytes(size),
    }
    with optional():
        files["float32 weights"] = data.weights()["float32"][:size]
    coders = [
        our_coder("no level"),
        *(our_coder(f"`-{level}`", level=level) for level in (1, 3, 6, 8)),
    ]
    yield ["50 MB of", *(coder.name for coder in coders)]
    for name, content in files.items():
        with one_core():
            results = time_coders(coders[:3], content, 5) | time_coders(coders[3:], content, 1)
        yield [name, *(speeds(result)[0] for result in results.values())]


def numbers() -> Rows:
    yield [
        "array",
        "share of the size",
        *(
            f"{peer} {what} ×"
            for peer in ("Blosc2", "pcodec")
            for what in ("size", "encode", "decode")
        ),
    ]
    rows = []
    for name, array in (arrays.real() | arrays.generated()).items():
        size = arrays.record_size(array)
        coders = [
            our_coder("huffzip"),
            peers.pcodec(array.dtype, size // array.itemsize),
            peers.blosc2(size, False),
            peers.blosc2(size, True),
        ]
        with one_core():
            ours, pcodec, *blosc = time_coders(coders, array.tobytes(), 11).values()
        row = []
        for peer in min(blosc, key=lambda result: result.stored), pcodec:
            row += (
                ours.stored / peer.stored,
                ours.encode_speed / peer.encode_speed,
                ours.decode_speed / peer.decode_speed,
            )
        rows.append(row)
        yield [name, f"{ours.stored / ours.size:.3f}", *(f"{ratio:.2f}" for ratio in row)]
    yield [
        "**geometric mean**",
        "",
        *(f"{geometric_mean(column):.2f}" for column in zip(*rows, strict=True)),
    ]


def engines() -> Rows:
    coders = [*map(peers.on_engine, available_engines()), peers.plain_bitarray()]
    yield ["engine", "encode MB/s", "decode MB/s"]
    for name, result in time_all(coders, data.texts(), 5).items():
        yield [name, *speeds(result)]


def best() -> Rows:
    sets = {"the large set": data.downloaded("large")}
    sets |= {
        f"`{name}`": {name: text}
        for name, text in data.downloaded("canterbury", data.ENGLISH).items()
    }
    for name, unit in ("one byte", b"a"), ("the alphabet", b"abcdefghijklmnopqrstuvwxyz"):
        sets[f"{name}, repeated to 50 MB"] = {name: data.grown(unit, 50_000_000)}
    yield ["data", "bytes", "size ×", "encode ×", "decode ×", "encode MB/s", "decode MB/s"]
    for name, files in sets.items():
        coders = [our_coder("best", model="best"), peers.standard("bz2")]
        with one_core():
            ours, peer = time_all(coders, files, 1 if "repeated" in name else 9).values()
        size = f"{ours.stored / peer.stored:.3f}"
        yield [name, f"{ours.stored:,}", size, *ratios(ours, peer), *speeds(ours)]


def weights() -> Rows:
    files = data.weights()
    yield [
        "weights",
        "coder",
        "share of the size",
        "encode MB/s",
        "decode MB/s",
        "encode ×",
        "decode ×",
    ]
    for kind, content in files.items():
        others = installed(lambda kind=kind: peers.zipnn(kind), lambda: peers.zstd(3))
        coders = [our_coder("huffzip"), *others]
        results = {coder.name: Timing() for coder in coders}
        for coder in coders * 3:  # thrice a turn, so that the median is on memory in recent use
            results[coder.name] += time_coders([coder], content, 3)[coder.name]
        for name, result in results.items():
            lead = ["", ""] if name == "huffzip" else ratios(results["huffzip"], result)
            yield [kind, name, f"{result.stored / result.size:.4f}", *speeds(result), *lead]


def _messages(whole: bytes) -> dict[str, bytes]:
    return {str(at): whole[at : at + 4096] for at in range(0, len(whole) - 4096, len(whole) // 20)}


def comparisons() -> Rows:
    text = b"".join(data.texts().values())
    large = data.grown(text, 50_000_000)
    auto, zlib = our_coder("auto"), peers.standard("zlib Huffman-only")
    yield ["speed of", "against", "encode ×", "decode ×"]

    def compare(first: Coder, second: Coder, files: dict[str, bytes], rounds: int) -> list[str]:
        return ratios(*time_all([first, second], files, rounds).values())

    yield ["4 KB messages of text", zlib.name, *compare(auto, zlib, _messages(text), 21)]
    with optional():
        (binary,) = data.shared_library().values()
        yield ["4 KB messages of a binary", zlib.name, *compare(auto, zlib, _messages(binary), 21)]
    shannon_fano = our_coder("ours", scheme="shannon-fano")
    yield ["`shannon-fano`", zlib.name, *compare(shannon_fano, zlib, data.texts(), 15)]
    plain = our_coder("bytes", model="bytes")
    yield ["`auto`, on text", "`bytes`", *compare(auto, plain, data.texts(), 201)]
    yield ["two threads, 50 MB", "one", *compare(our_coder("two", 2), auto, {"": large}, 31)]
    pair = [our_coder(str(threads), threads, model="best") for threads in (2, 1)]
    yield ["`best`, two threads, 32 MiB", "one", *compare(*pair, {"": large[: 32 << 20]}, 3)]
