"""Importing this module registers the fsspec compression `huffzip`, inferred from `.hz`."""

from typing import Any

from fsspec.compression import register_compression

from huffzip.file.text import OwningFile


def _wrap(file: Any, mode: str = "rb", **options: Any) -> OwningFile:
    """A file of the file system `hz` is the original already."""
    return file if isinstance(file, OwningFile) else OwningFile(file, mode, **options)


register_compression("huffzip", _wrap, "hz", force=True)
