"""Where bytes go. A file is written beside its target, and takes its name only when whole."""

import errno
import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from functools import partial

from huffzip.disk import temporary
from huffzip.disk.descriptors import (
    BINARY,
    FILE_STEP,
    STDOUT,
    is_terminal,
    named_descriptor,
    widen_pipe,
    write_fully,
)
from huffzip.disk.holes import HAS_HOLES, can_have_holes, write_with_holes
from huffzip.disk.inputs import Identity, InputFile, identity_of
from huffzip.disk.metadata import carry_over, carry_over_once_closed
from huffzip.disk.renaming import despite_read_only, rename_if_free, sync_file, sync_name
from huffzip.engines.engine import Bytes
from huffzip.text.wording import option


class Output:
    """A stream that is not ours, such as a pipe or a device: it is written to, and that is all."""

    _step: int | None = None

    def __init__(self, name: str, descriptor: int) -> None:
        self.name = name
        self.size = 0
        self._holes = False
        self._descriptor: int | None = descriptor
        self.status = os.fstat(descriptor)
        self.is_terminal = not stat.S_ISREG(self.status.st_mode) and is_terminal(descriptor)
        if stat.S_ISFIFO(self.status.st_mode):
            widen_pipe(descriptor)

    def allow_holes(self) -> None:
        assert self._descriptor is not None
        self._holes = can_have_holes(self._descriptor, self.status)

    def write(self, pieces: Iterable[Bytes]) -> None:
        assert self._descriptor is not None
        for piece in pieces:
            with blaming(self.name):
                if self._holes and isinstance(piece, bytes):
                    write_with_holes(self._descriptor, piece, self.size)
                else:
                    write_fully(self._descriptor, piece, self._step)
            self.size += len(piece)

    def finish(self, durable: bool = False) -> None:
        """Declare the output whole. With `durable`, a file will outlast a power cut."""
        assert self._descriptor is not None
        with blaming(self.name):
            if durable and stat.S_IFMT(self.status.st_mode) in (stat.S_IFREG, stat.S_IFBLK):
                sync_file(self._descriptor)
            self._close()

    def abandon(self) -> None:
        """Clean up, unless the output is finished."""
        with suppress(OSError):
            self._close()

    def _close(self) -> None:
        descriptor, self._descriptor = self._descriptor, None
        if descriptor is not None:
            os.close(descriptor)


class NewFile(Output):
    _step = FILE_STEP

    def __init__(self, name: str, source: InputFile, replace: bool) -> None:
        self._source, self._replace = source, replace
        with temporary.lock:
            self._path = temporary.reserve_beside(name)
            try:
                descriptor = create(self._path, source.status)
            except OSError:
                temporary.paths.remove(self._path)
                raise
        super().__init__(name, descriptor)

    def allow_holes(self) -> None:
        self._holes = HAS_HOLES

    def finish(self, durable: bool = False) -> None:
        assert self._descriptor is not None
        with blaming(self.name):
            if self._source.is_regular:
                carry_over(self._source.fileno(), self._source.status, self._descriptor)
            elif self._replaces_a_file():
                durable = True  # a power cut must not take both it and what a pipe gave once
            if durable:
                sync_file(self._descriptor)
            self._close()
            if self._source.is_regular:
                carry_over_once_closed(self._source.status, self._path)
            self._take_name()
            if durable:  # the source may be deleted next, if this is still the same file
                self.status = os.lstat(self.name)  # sshfs, for one, numbers each name
                sync_name(self.name)

    def abandon(self) -> None:
        super().abandon()
        temporary.discard(self._path)

    def _take_name(self) -> None:
        with temporary.lock:
            if not self._replaces_a_file():
                try:
                    rename_if_free(self._path, self.name)
                except FileExistsError:
                    raise _taken("was created by another program in the meantime") from None
            else:
                # ext4 and btrfs write a file out before it replaces another, so one survives.
                despite_read_only(self.name, partial(os.replace, self._path))
            temporary.paths.remove(self._path)

    def _replaces_a_file(self) -> bool:
        """Even -f does not replace a device or a FIFO that has turned up in the meantime."""
        return self._replace and (os.path.islink(self.name) or os.path.isfile(self.name))


def create(path: str, source: os.stat_result) -> int:
    """Open a new file. It stays private until it is given the permissions of a regular source."""
    mode = source.st_mode & 0o600 | 0o200 if stat.S_ISREG(source.st_mode) else 0o666
    return os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL | BINARY, mode)


class blaming:  # `contextmanager` would cost more than many a system call within it
    """Have a system error name this file, and not the input that is being worked on."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, OSError):
            raise OSError(error.errno, error.strerror or str(error), self._name) from None


def _taken(cause: str) -> FileExistsError:
    return FileExistsError(errno.EEXIST, cause)


class Outputs:
    """Opens the outputs of one run, none of which may overwrite an input or another output."""

    def __init__(self, inputs: Iterable[Identity], force: bool) -> None:
        self._inputs = set(inputs)
        self._made: set[Identity | str] = set()
        self._new_names: list[str] = []  # which join `_made` only when something is in the way
        self._force = force

    def open(self, path: str, source: InputFile, chosen: bool) -> Output:
        """`chosen` says that the user gave this very path, and so means the device behind it."""
        with blaming("stdout" if path == "-" else path):
            if path == "-":
                return self._open_descriptor("stdout", STDOUT, source)
            if chosen and (descriptor := named_descriptor(path)) is not None:
                return self._open_descriptor(path, descriptor, source)
            try:
                entry = os.lstat(path)
            except FileNotFoundError:
                return NewFile(path, source, self._force)
            return self._open_existing(path, entry, source, chosen)

    def adopt(self, draft: str, path: str) -> bool:
        """Give a finished temporary file its name, or return False if `open` has to decide."""
        try:
            with temporary.lock:
                try:
                    rename_if_free(draft, path)
                except FileExistsError:
                    if not self._may_replace(path):
                        return False
                    os.replace(draft, path)
                temporary.paths.remove(draft)
        except OSError:
            return False
        self.note_finished(path)
        return True

    def note_finished(self, path: str) -> None:
        self._new_names.append(path)

    def _may_replace(self, path: str) -> bool:
        entry = os.lstat(path)
        precious = identity_of(entry) in self._inputs or self._was_made(path, entry)
        return self._force and stat.S_ISREG(entry.st_mode) and not precious

    def _was_made(self, path: str, entry: os.stat_result) -> bool:
        while self._new_names:
            name = self._new_names.pop()
            self._made.add(os.path.abspath(name))
            with suppress(OSError):  # another program may have moved it away
                self._made.add(identity_of(os.lstat(name)))
        return identity_of(entry) in self._made or os.path.abspath(path) in self._made

    def _open_descriptor(self, name: str, descriptor: int, source: InputFile) -> Output:
        self._refuse_input(os.fstat(descriptor), source, others=False)
        return Output(name, os.dup(descriptor))  # closing the copy reports a delayed write error

    def _open_existing(
        self, path: str, entry: os.stat_result, source: InputFile, chosen: bool
    ) -> Output:
        target = entry
        with suppress(OSError):  # a link may lead nowhere
            target = os.stat(path)
        if self._was_made(path, entry):
            raise _taken("is already the output of another input")
        self._refuse_input(target, source, others=True)
        mode = (target if chosen else entry).st_mode
        force = option("overwrite=True", "-f")
        if stat.S_ISDIR(mode):
            hint = option("", " (--output-dir writes into one)") if chosen else ""
            raise IsADirectoryError(errno.EISDIR, f"is a directory{hint}")
        if stat.S_ISREG(mode) or stat.S_ISLNK(mode):
            if not self._force:
                raise _taken(f"already exists ({force} replaces it)")
            return NewFile(path, source, replace=True)
        if not self._force and (stat.S_ISBLK(mode) or not chosen):
            raise _taken(f"is a device or a FIFO ({force} writes to it)")
        output = Output(path, os.open(path, os.O_WRONLY | BINARY | getattr(os, "O_NOCTTY", 0)))
        if identity_of(output.status) != identity_of(target):
            output.abandon()
            raise OSError(errno.EBUSY, "was replaced while it was being opened")
        return output

    def _refuse_input(self, target: os.stat_result, source: InputFile, others: bool) -> None:
        if stat.S_ISCHR(target.st_mode) or stat.S_ISSOCK(target.st_mode) or not target.st_ino:
            return  # a terminal or a socket goes both ways, and a pipe on Windows has no identity
        if identity_of(target) == identity_of(source.status):
            raise _taken("is the same file as the input")
        if others and identity_of(target) in self._inputs:
            raise _taken("is one of the inputs")
