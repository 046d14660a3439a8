"""Which path the output of each input gets, and the directories on the way to it."""

import errno
import os
import stat
from typing import NamedTuple

from huffzip.disk.descriptors import named_descriptor
from huffzip.disk.inputs import SUFFIX, Input, InputFile
from huffzip.disk.outputs import blaming
from huffzip.disk.renaming import sync_name
from huffzip.errors import UsageError
from huffzip.format.parser import Parser
from huffzip.stream.decoding import read_header
from huffzip.stream.sources import StrPath
from huffzip.text.wording import option


class Placement(NamedTuple):
    path: str | None = None  # of the one output; "-" is standard output
    directory: str | None = None
    suffix: str = SUFFIX

    @property
    def suffixes(self) -> tuple[str, ...]:
        """Those of compressed files: as with gzip, the usual one still counts."""
        return self.suffix, SUFFIX

    def is_named_after(self, source: Input) -> bool:
        """Whether the output takes its name from this input."""
        if self.path is not None or source.path == "-":
            return False
        return source.root is not None or named_descriptor(source.path) is None

    def path_for(self, file: InputFile, compressing: bool, durable: bool) -> str:
        """The output's path, with any directories that `directory` calls for made."""
        source = file.source
        if not self.is_named_after(source):
            if self.directory is not None:
                raise OSError(errno.EINVAL, "the output cannot be named after it (-o gives a name)")
            return self.path or "-"
        if not (file.is_regular or stat.S_ISFIFO(file.status.st_mode)):
            raise _needs_a_target("is a device")
        if path := self.path_after(source, compressing, durable):
            return path
        if file.is_regular:  # better still, say that it is a gzip file, or whatever it is
            read_header(file, Parser())
        raise _needs_a_target(f"has no name of the form FILE{self.suffix}")

    def path_after(self, source: Input, compressing: bool, durable: bool) -> str | None:
        """The same for an output that is named after its input; None if a suffix is missing."""
        path = source.path + self.suffix if compressing else self.original_name(source.path)
        if path is None or self.directory is None:
            return path
        folders = _folders_above(source)
        folder = os.path.join(self.directory, *(name for name, _ in folders))
        if not os.path.isdir(folder):
            folder = self.directory
            _make_directory(folder, 0o777, durable)
            for name, original in folders:
                folder = os.path.join(folder, name)
                _make_directory(folder, os.stat(original).st_mode & 0o777 | 0o700, durable)
        return os.path.join(folder, os.path.basename(path))

    def original_name(self, path: str) -> str | None:
        for suffix in self.suffixes:
            if path.endswith(suffix) and os.path.basename(path) != suffix:
                return literal_path(path.removesuffix(suffix))
        return None


def literal_path(path: StrPath) -> str:
    """The name of this very file, even if it is `-`, which would mean a standard stream."""
    name = os.fsdecode(path)
    if not name:
        raise UsageError("a path is empty")
    return os.path.join(os.curdir, name) if name == "-" else name


def _needs_a_target(cause: str) -> OSError:
    way_out = option("target", "-o or -c")
    return OSError(errno.EINVAL, f"{cause} ({way_out} says where its output goes)")


def _folders_above(source: Input) -> list[tuple[str, str]]:
    """The name and path of each directory that `cp -r` would copy on its way to this file."""
    if source.root is None:
        return []
    folder = source.root
    top = os.path.basename(folder.rstrip("/" + os.sep))
    folders = [] if top in ("", os.curdir, os.pardir) else [(top, folder)]
    for name in source.path.removeprefix(os.path.join(folder, "")).split(os.sep)[:-1]:
        folder = os.path.join(folder, name)
        folders.append((name, folder))
    return folders


def _make_directory(path: str, mode: int, durable: bool) -> None:
    if os.path.isdir(path):
        return
    path = path.rstrip(os.sep)
    parent = os.path.dirname(path)
    if parent and parent != path:
        _make_directory(parent, 0o777, durable)
    with blaming(path):
        try:
            os.mkdir(path, mode)
        except FileExistsError:
            if not os.path.isdir(path):
                raise OSError(errno.ENOTDIR, "is not a directory") from None
        if durable:
            sync_name(path)
