"""Which path the output of each input gets, and the directories on the way to it."""

import os
import stat
from collections.abc import Callable
from typing import NamedTuple

from huffzip.cli.descriptors import named_descriptor
from huffzip.cli.inputs import Input, Reader
from huffzip.cli.outputs import blaming
from huffzip.cli.renaming import sync_name
from huffzip.errors import UsageError


class Placement(NamedTuple):
    path: str | None  # of the one output; "-" is standard output
    directory: str | None

    @classmethod
    def from_options(cls, output: str | None, stdout: bool, directory: str | None) -> "Placement":
        options = {"-o": output, "-c": "-" if stdout else None, "--output-dir": directory}
        given = [option for option, value in options.items() if value is not None]
        if len(given) > 1:
            raise UsageError(f"{given[0]} and {given[1]} cannot be used together")
        if given and not options[given[0]]:
            raise UsageError(f"{given[0]} needs a path, and was given an empty one")
        return cls("-" if stdout else output, directory)

    def is_named_after(self, source: Input) -> bool:
        """Whether the output takes its name from this input."""
        if self.path is not None or source.path == "-":
            return False
        return source.root is not None or named_descriptor(source.path) is None

    def path_for(
        self, source: Input, reader: Reader, rename: Callable[[str, Reader], str], durable: bool
    ) -> str:
        """The output's path, with any directories that `directory` calls for made."""
        if not self.is_named_after(source):
            if self.directory is not None:
                raise OSError("has no name to give its output (-o gives one)")
            return self.path or "-"
        if not (reader.is_regular or stat.S_ISFIFO(reader.status.st_mode)):
            raise OSError("is a device (-o or -c says where its output goes)")
        path = rename(source.path, reader)
        if self.directory is None:
            return path
        folder = self.directory
        _make_directory(folder, 0o777, durable)
        for name, original in _folders_above(source):
            folder = os.path.join(folder, name)
            _make_directory(folder, os.stat(original).st_mode & 0o777 | 0o700, durable)
        return os.path.join(folder, os.path.basename(path))


def _folders_above(source: Input) -> list[tuple[str, str]]:
    """The name and path of each directory that `cp -r` would copy on its way to this file."""
    if source.root is None:
        return []
    folder = source.root
    top = os.path.basename(folder.rstrip("/" + os.sep))
    folders = [] if top in ("", os.curdir, os.pardir) else [(top, folder)]
    for name in os.path.relpath(source.path, source.root).split(os.sep)[:-1]:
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
                raise OSError("is not a directory") from None
        if durable:
            sync_name(path)
