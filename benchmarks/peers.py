"""Other coders, each at its best. A function raises `MissingError` if its peer is not installed."""

import ctypes
import importlib
import os
import subprocess
from collections import Counter
from functools import cache, partial
from pathlib import Path
from types import ModuleType

import numpy
from bitarray import bitarray, decodetree
from bitarray.util import huffman_code

from benchmarks.data import BUILD, MissingError
from huffzip.analysis.timing import Coder, our_coder, standard_coders


def imported(name: str) -> ModuleType:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise MissingError(f"{name} (pip install {name.partition('.')[0]})") from error


def standard(name: str) -> Coder:
    return next(coder for coder in standard_coders() if coder.name == name)


def huffman_only() -> Coder:
    return standard("zlib Huffman-only")


def on_engine(engine: str, **settings: str) -> Coder:
    def choose(data: bytes) -> bytes:
        os.environ["HUFFZIP_ENGINE"] = engine
        return data

    ours = our_coder(engine, **settings)
    return Coder(engine, ours.encode, ours.decode, choose)


@cache
def _huff0_library() -> ctypes.CDLL:
    BUILD.mkdir(exist_ok=True)
    source, library = Path(__file__).with_name("huff0.c"), BUILD / "huff0.so"
    try:
        command = ["cc", "-O2", "-shared", "-fPIC", source, "-l:libzstd.a", "-o", library]
        subprocess.run(command, check=True, capture_output=True)
        return ctypes.CDLL(str(library))
    except (OSError, subprocess.CalledProcessError) as error:
        raise MissingError("Huff0 (it needs libzstd.a 1.5.4 or later, from libzstd-dev)") from error


def huff0(largest: int) -> Coder:
    """It computes no checksum, and writes to buffers that are made once and stay warm."""
    library = _huff0_library()
    library.huff0_encode.restype = library.huff0_decode.restype = ctypes.c_size_t
    packed = ctypes.create_string_buffer(largest + largest // 1000 + (128 << 10))
    restored = ctypes.create_string_buffer(largest)
    size = ctypes.c_size_t()

    def encode(data: bytes) -> memoryview:
        size.value = len(data)
        return memoryview(packed)[: library.huff0_encode(data, size, packed)]

    def decode(_: memoryview) -> memoryview:
        return memoryview(restored)[: library.huff0_decode(packed, restored, size)]

    return Coder("Huff0", encode, decode)


def plain_bitarray() -> Coder:
    """The usual way to use bitarray. Its size leaves out the code, which it does not store."""
    code: dict[int, bitarray] = {}

    def encode(data: bytes) -> memoryview:
        code.clear()
        code.update(huffman_code(Counter(data)))
        bits = bitarray()
        bits.encode(code, data)
        return memoryview(bits)

    def decode(packed: memoryview) -> bytes:
        return bytes(packed.obj.decode(decodetree(code)))

    return Coder("bitarray.encode/decode", encode, decode)


def zstd(level: int) -> Coder:
    module = imported("zstandard")
    compressor, decompressor = (
        module.ZstdCompressor(level, write_checksum=True),
        module.ZstdDecompressor(),
    )
    return Coder(f"zstd -{level}", compressor.compress, decompressor.decompress)


def zipnn(kind: str) -> Coder:
    """It overwrites its input, so it gets a fresh copy each time, off the clock."""
    coder = imported("zipnn").ZipNN(bytearray_dtype=kind, threads=1)
    return Coder("ZipNN", coder.compress, coder.decompress, bytearray)


def blosc2(record_size: int, deltas: bool) -> Coder:
    """With zstd at level 5, after a shuffle and perhaps byte deltas."""
    module = imported("blosc2")
    filters = [module.Filter.SHUFFLE] + [module.Filter.BYTEDELTA] * deltas
    settings = {"codec": module.Codec.ZSTD, "clevel": 5, "typesize": record_size, "nthreads": 1}
    settings |= {"filters": filters, "filters_meta": [0, record_size][: len(filters)]}
    name = "Blosc2" + " with deltas" * deltas
    return Coder(
        name, partial(module.compress2, **settings), partial(module.decompress2, nthreads=1)
    )


def pcodec(dtype: numpy.dtype, channels: int) -> Coder:
    """It takes one column of numbers, so each field or channel is given to it apart."""
    module = imported("pcodec")
    record = dtype if dtype.names else numpy.dtype([(str(at), dtype) for at in range(channels)])
    config = module.ChunkConfig(enable_8_bit=True)
    parts: list[bytes] = []

    def encode(data: bytes) -> bytes:
        records = numpy.frombuffer(data, record, len(data) // record.itemsize)
        columns = (numpy.ascontiguousarray(records[name]) for name in record.names)
        parts[:] = [module.standalone.simple_compress(column, config) for column in columns]
        return b"".join([*parts, data[records.nbytes :]])

    def decode(packed: bytes) -> bytes | memoryview:
        columns = list(map(module.standalone.simple_decompress, parts))
        whole = columns[0] if len(columns) == 1 else numpy.rec.fromarrays(columns, record)
        rest = packed[sum(map(len, parts)) :]  # only a warm-up ends in part of a record
        return whole.tobytes() + rest if rest else whole.view("u1").data

    return Coder("pcodec", encode, decode)
