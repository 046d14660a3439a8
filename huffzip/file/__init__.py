"""`open` and the file object."""

from huffzip.file.binary import HuffzipFile
from huffzip.file.opening import open

__all__ = ["HuffzipFile", "open"]
