"""Lossless compression with canonical prefix codes."""

from huffzip.errors import (
    DamagedError,
    HuffzipError,
    NewerFormatError,
    SizeLimitError,
    TruncatedError,
    UsageError,
)
from huffzip.file import HuffzipFile, open
from huffzip.stream.decoding import decompress
from huffzip.stream.encoding import compress
from huffzip.stream.incremental import Compressor, Decompressor

__version__ = "1.0.0"

__all__ = [
    "Compressor",
    "DamagedError",
    "Decompressor",
    "HuffzipError",
    "HuffzipFile",
    "NewerFormatError",
    "SizeLimitError",
    "TruncatedError",
    "UsageError",
    "compress",
    "decompress",
    "open",
]
