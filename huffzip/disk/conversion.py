"""An input, through a job, safely into its output; and then, if asked, the input's deletion."""

import errno
import os
import stat
from collections.abc import Sequence

from huffzip.disk.inputs import Input, InputFile, identity_of
from huffzip.disk.jobs import Job
from huffzip.disk.outputs import NewFile, Output, Outputs
from huffzip.disk.placement import Placement
from huffzip.disk.renaming import despite_read_only
from huffzip.text.wording import option


class Converter:
    """One run, over any of `inputs`. If `removing` or `durable`, outputs outlast a power cut.

    If `sparse`, long stretches of zeros in an original become holes.
    """

    def __init__(
        self,
        job: Job,
        inputs: Sequence[Input],
        placement: Placement,
        force: bool,
        removing: bool,
        durable: bool = False,
        sparse: bool = True,
    ) -> None:
        self.job, self.placement, self.force = job, placement, force
        self.durable = removing or durable
        self.sparse = sparse and not job.compressing
        self.outputs = Outputs((source.identity for source in inputs), force)
        self._removing = removing
        self._links = {each for each in inputs if removing and _is_link(each)}

    def convert(self, file: InputFile) -> Output:
        """Return the finished output. After an error there is none, and any old one is intact."""
        job, placement = self.job, self.placement
        if not job.compressing and not self.force:
            file.refuse_terminal()
        path = placement.path_for(file, job.compressing, self.durable)
        output = self.outputs.open(path, file, chosen=placement.path is not None)
        try:
            if job.compressing and not self.force and output.is_terminal:
                way_out = f"{option('overwrite=True', '-f')} writes it anyway"
                raise OSError(
                    errno.EINVAL, f"compressed data is not written to a terminal ({way_out})"
                )
            if self.sparse:
                output.allow_holes()
            job.run(file, output.write)
            output.finish(self.durable)
        except BaseException:
            output.abandon()
            raise
        if isinstance(output, NewFile):
            self.outputs.note_finished(output.name)
        return output

    def remove(self, file: InputFile, output: Output) -> str | None:
        """Delete a converted input, or return the reason why one of its kind is always kept."""
        assert self._removing
        if not self.job.whole:
            return "the output may hold only part of it"
        if not isinstance(output, NewFile):
            return "the output is a stream or a device"
        if not file.is_regular:
            return "it is not a regular file"
        if file.source in self._links:
            return "it is a symbolic link"
        try:
            _remove_if_unchanged(file, output)
        except OSError as error:
            raise OSError(error.errno, f"not removed: {error.strerror}", file.source.path) from None
        return None


def has_changed(descriptor: int, before: os.stat_result) -> bool:
    """Whether a file that is still open was written to while it was read."""
    return stat.S_ISREG(before.st_mode) and _content(os.fstat(descriptor)) != _content(before)


def _is_link(source: Input) -> bool:
    return source.root is None and os.path.islink(source.path)


def _remove_if_unchanged(file: InputFile, output: Output) -> None:
    """Delete the input, if its name still leads to the very bytes that the output holds."""
    file.close()  # Windows deletes no open file
    if identity_of(os.lstat(output.name)) != identity_of(output.status):
        raise OSError(errno.EBUSY, "its output has been replaced")
    now = os.lstat(file.source.path)
    if not stat.S_ISREG(now.st_mode) or _stamp(now) != _stamp(file.status):
        raise OSError(errno.EBUSY, "it changed while it was read")
    if file.consumed != now.st_size:
        raise OSError(errno.EBUSY, "its size is not the number of bytes that were read")
    despite_read_only(file.source.path, os.unlink)


def _content(status: os.stat_result) -> tuple[int, int]:
    return status.st_size, status.st_mtime_ns


def _stamp(status: os.stat_result) -> tuple[object, ...]:
    """The change time shows a write even if the writer has put the modification time back."""
    changed = status.st_ctime_ns if os.name == "posix" else None
    return identity_of(status), _content(status), status.st_nlink, changed
