"""The report's tables for the library. Each yields its rows, the headings first."""

import random
from statistics import geometric_mean

from benchmarks import arrays, data, peers
from benchmarks.racing import Rows, installed, optional, ratios, speeds, time_all
from huffzip.analysis.timing import Timing, our_coder
from huffzip.engines import available_engines


def levels() -> Rows:
    files = data.everyday()
    yield ["level", "against", "size ×", "encode ×", "decode ×", "encode MB/s", "decode MB/s"]
    for level, theirs, rounds in (1, 1, 21), (3, 3, 21), (6, 7, 9), (8, 16, 3), (9, 19, 1):
        coders = [our_coder("huffzip", level=level), peers.zstd(theirs)]
        ours, peer = time_all(coders, files, rounds).values()
        size = f"{ours.stored / peer.stored:.3f}"
        yield [f"`-{level}`", f"`{coders[1].name}`", size, *ratios(ours, peer), *speeds(ours)]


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
        file = {name: content}
        results = time_all(coders[:3], file, 5) | time_all(coders[3:], file, 1)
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
        ours, pcodec, *blosc = time_all(coders, {name: array.tobytes()}, 11).values()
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
    sets = {"text": data.downloaded("large"), "books": data.downloaded("canterbury", data.ENGLISH)}
    for name, unit in ("one byte", b"a"), ("the alphabet", b"abcdefghijklmnopqrstuvwxyz"):
        sets[f"{name}, repeated to 50 MB"] = {name: data.grown(unit, 50_000_000)}
    yield ["data", "against", "size ×", "encode ×", "decode ×"]
    for name, files in sets.items():
        other = peers.zstd(19) if "repeated" in name else peers.standard("bz2")
        ours, peer = time_all([our_coder("best", model="best"), other], files, 9).values()
        yield [name, other.name, f"{ours.stored / peer.stored:.3f}", *ratios(ours, peer)]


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
            results[coder.name] += time_all([coder], {kind: content}, 3)[coder.name]
        for name, result in results.items():
            lead = ["", ""] if name == "huffzip" else ratios(results["huffzip"], result)
            yield [kind, name, f"{result.stored / result.size:.4f}", *speeds(result), *lead]


def comparisons() -> Rows:
    texts = data.texts()
    large = data.grown(b"".join(texts.values()), 50_000_000)
    yield ["speed of", "against", "encode ×", "decode ×"]
    for ours, peer, rounds in (
        (our_coder("`shannon-fano`", scheme="shannon-fano"), peers.huffman_only(), 15),
        (our_coder("`auto`, on text"), our_coder("`bytes`", model="bytes"), 201),
    ):
        yield [ours.name, peer.name, *ratios(*time_all([ours, peer], texts, rounds).values())]
    for name, model, content, rounds in (
        ("two threads, 50 MB", "auto", large, 31),
        ("`best`, two threads, 32 MiB", "best", large[: 32 << 20], 3),
    ):
        pair = [our_coder(str(threads), threads, model=model) for threads in (2, 1)]
        results = time_all(pair, {name: content}, rounds, one_thread=False)
        yield [name, "one", *ratios(*results.values())]
