"""Importing this module registers the fsspec compression `huffzip`, inferred from `.hz`."""

from fsspec.compression import register_compression

from huffzip.file.text import TextTarget


class _FsspecFile(TextTarget):
    """Closes the file under it, which is what completes an upload.

    `filesystem.open(..., compression=...)` gives its caller no other handle on that file.
    """

    _owns_file = True


register_compression("huffzip", _FsspecFile, "hz", force=True)
