"""Importing this module registers the fsspec compression `huffzip`, inferred from `.hz`."""

from fsspec.compression import register_compression

from huffzip.file import HuffzipFile


class _FsspecFile(HuffzipFile):
    """Closes the file under it, which is what completes an upload.

    `filesystem.open(..., compression=...)` gives its caller no other handle on that file.
    """

    _owns_file = True


register_compression("huffzip", _FsspecFile, "hz", force=True)
