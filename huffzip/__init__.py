"""Lossless compression with canonical prefix codes."""

from typing import TYPE_CHECKING

from huffzip.errors import (
    DamagedError,
    HuffzipError,
    NewerFormatError,
    SizeLimitError,
    TruncatedError,
    UsageError,
)
from huffzip.lazy import load_on_first_use
from huffzip.stream.decoding import decompress
from huffzip.stream.encoding import compress

__version__ = "1.2.0"

__all__ = [
    "Compressor",
    "DamagedError",
    "Decompressor",
    "HuffzipError",
    "HuffzipFile",
    "Info",
    "Loss",
    "NewerFormatError",
    "SizeLimitError",
    "Stats",
    "TruncatedError",
    "UsageError",
    "compress",
    "compress_file",
    "decompress",
    "decompress_file",
    "info",
    "open",
    "salvage",
    "stats",
]

if TYPE_CHECKING:
    from huffzip.analysis.info import Info, info
    from huffzip.analysis.stats import Stats, stats
    from huffzip.disk.functions import compress_file, decompress_file, salvage
    from huffzip.file import HuffzipFile, open
    from huffzip.stream.incremental import Compressor, Decompressor
    from huffzip.stream.salvage import Loss
else:
    __getattr__, __dir__ = load_on_first_use(
        globals(),
        {
            "analysis.info": "Info info",
            "analysis.stats": "Stats stats",
            "disk.functions": "compress_file decompress_file salvage",
            "file": "HuffzipFile open",
            "stream.incremental": "Compressor Decompressor",
            "stream.salvage": "Loss",
        },
    )
