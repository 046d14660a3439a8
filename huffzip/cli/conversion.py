"""What `compress` and `decompress` share: each input, through a coder, safely into its output."""

import os
import stat
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from huffzip.cli.descriptors import STDIN, STDOUT
from huffzip.cli.inputs import (
    SUFFIX,
    Input,
    Reader,
    find_inputs,
    for_each,
    identity_of,
    total_size,
)
from huffzip.cli.messages import Status, cause_of, remark, say
from huffzip.cli.outputs import NewFile, Output, Outputs
from huffzip.cli.placement import Placement
from huffzip.cli.progress import Progress
from huffzip.cli.summary import Summary, Verbosity
from huffzip.errors import UsageError
from huffzip.format.parser import Parser
from huffzip.stream.decoding import read_header


class Coder(NamedTuple):
    compressing: bool
    run: Callable[[Input, Reader, Output], Status | None]
    settings: str  # in words, for -v
    whole: bool = True  # whether the output is sure to hold all that the input does
    seeks: bool = False  # and so reads less than the input's size

    def rename(self, path: str, reader: Reader) -> str:
        if self.compressing:
            return path + SUFFIX
        if not path.endswith(SUFFIX) or os.path.basename(path) == SUFFIX:
            if reader.is_regular:  # better still, say that it is a gzip file, or whatever it is
                read_header(reader, Parser())
            raise OSError(f"is not named like FILE{SUFFIX} (-o or -c says where its output goes)")
        return path.removesuffix(SUFFIX)


class Habits(NamedTuple):
    placement: Placement
    recursive: bool
    force: bool
    remove: bool
    verbosity: Verbosity

    def remark(self, source: Input, message: str) -> None:
        if self.verbosity > Verbosity.QUIET:
            remark(source.name, message)


def convert(paths: Sequence[str] | None, coder: Coder, habits: Habits) -> Status:
    quiet, placement = habits.verbosity == Verbosity.QUIET, habits.placement
    one_file = placement.path not in (None, "-")
    if one_file and len(paths or ()) > 1:
        raise UsageError("-o takes one input (--output-dir or -c takes several)")
    suffix = "" if coder.compressing else SUFFIX
    inputs, status = find_inputs(paths, habits.recursive, quiet=quiet, suffix=suffix)
    if one_file and any(source.root is not None for source in inputs):
        raise UsageError("-o takes one file, not a directory (--output-dir or -c takes one)")
    if coder.compressing:
        inputs = [source for source in inputs if not _skip(source, habits)]

    if habits.verbosity == Verbosity.VERBOSE:
        say(f"huffzip: {coder.settings}")
    bar = habits.verbosity >= Verbosity.NORMAL and not _data_on_terminal(inputs, placement)
    conversion = _Conversion(inputs, coder, habits)
    with Progress(None if coder.seeks else total_size(inputs), quiet=quiet, bar=bar) as progress:
        status = max(status, for_each(inputs, conversion.convert_one, progress))
    conversion.summary.say_total()
    return status


def _data_on_terminal(inputs: Sequence[Input], placement: Placement) -> bool:
    """A bar would garble what is being typed or shown."""
    if os.isatty(STDIN) and any(source.path == "-" for source in inputs):
        return True
    shown = placement.path in (None, "-", "/dev/stdout") and os.isatty(STDOUT)
    return shown and not all(map(placement.is_named_after, inputs))


def _skip(source: Input, habits: Habits) -> bool:
    """With -o or -c a file named by hand is not skipped, or a script would get nothing for it."""
    if not source.path.endswith(SUFFIX) or (habits.placement.path and source.root is None):
        return False
    habits.remark(source, f"skipped: it already ends in {SUFFIX}")
    return True


class _Conversion:
    def __init__(self, inputs: Sequence[Input], coder: Coder, habits: Habits) -> None:
        self._coder, self._habits = coder, habits
        self._outputs = Outputs((source.identity for source in inputs), habits.force)
        self.summary = Summary(len(inputs), habits.verbosity, coder.compressing, coder.whole)

    def convert_one(self, source: Input, reader: Reader) -> Status | None:
        coder, habits, start = self._coder, self._habits, time.perf_counter()
        if not coder.compressing and not habits.force:
            reader.refuse_terminal()
        path = habits.placement.path_for(source, reader, coder.rename, habits.remove)
        output = self._outputs.open(path, reader, chosen=habits.placement.path is not None)
        reason_to_keep = habits.remove and self._reason_to_keep(source, reader, output)
        try:
            if coder.compressing and not habits.force and output.is_terminal:
                raise OSError("compressed data is not written to a terminal (-f writes it anyway)")
            status = coder.run(source, reader, output)
            output.finish(durable=habits.remove)
        finally:
            output.abandon()
        if isinstance(output, NewFile):
            self._outputs.note_finished(output)
        self.summary.add(f"{source.name} -> {output.name}", reader.consumed, output.size, start)

        if habits.remove and source.path != "-":
            if reason_to_keep:
                habits.remark(source, f"not removed: {reason_to_keep}")
            else:
                _remove(source, reader, output)
                if habits.verbosity == Verbosity.VERBOSE:
                    say(f"{source.name}: removed")
                return status
        if reader.is_regular and _content(os.fstat(reader.fileno())) != _content(reader.status):
            remark(source.name, "changed while it was read")
        return status

    def _reason_to_keep(self, source: Input, reader: Reader, output: Output) -> str | None:
        if not self._coder.whole:
            return "the output may hold only part of it"
        if not isinstance(output, NewFile):
            return "the output is a stream, not a file of its own"
        if not reader.is_regular:
            return "it is not a regular file"
        if source.root is None and os.path.islink(source.path):
            return "it is a symbolic link"
        return None


def _remove(source: Input, reader: Reader, output: Output) -> None:
    """Delete the source, if its name still leads to the very bytes that the output holds."""
    before = reader.status
    reader.close()  # Windows deletes no open file
    try:
        if identity_of(os.lstat(output.name)) != identity_of(output.status):
            raise OSError("its output has been replaced")
        now = os.lstat(source.path)
        if not stat.S_ISREG(now.st_mode) or _stamp(now) != _stamp(before):
            raise OSError("it changed while it was read")
        if reader.consumed != now.st_size:
            raise OSError("its size is not the number of bytes that were read")
        os.unlink(source.path)
    except OSError as error:
        raise OSError(f"not removed: {cause_of(error)}") from None


def _content(status: os.stat_result) -> tuple[int, int]:
    return status.st_size, status.st_mtime_ns


def _stamp(status: os.stat_result) -> tuple[object, ...]:
    """The change time shows a write even if the writer has put the modification time back."""
    changed = status.st_ctime_ns if os.name == "posix" else None
    return identity_of(status), _content(status), status.st_nlink, changed
