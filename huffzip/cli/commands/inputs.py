"""From the names on the command line to open files, one bad file never stopping the others."""

import stat
from collections.abc import Callable, Sequence
from functools import partial

from huffzip.cli import signals
from huffzip.cli.display.messages import PROBLEMS, Status, remark, report
from huffzip.cli.display.progress import Progress
from huffzip.disk.inputs import Input, InputFile, identity_of, walk


def find_inputs(
    paths: Sequence[str] | None, recursive: bool = False, *, quiet: bool = False, suffix: str = ""
) -> tuple[list[Input], Status]:
    """List the inputs, and report those that cannot be had. No paths mean standard input.

    Of the files in a directory, only those that end in `suffix` count. The list is complete before
    any work starts, so that a run never comes upon its own outputs.
    """
    inputs, worst = [], Status.SUCCESS
    for path in paths or ["-"]:
        try:
            inputs.append(Input.at(path))
        except IsADirectoryError:
            if not recursive:
                worst = report(OSError("is a directory (-r takes the files in it)"), path)
                continue
            for name, found in walk(path, suffix):
                if isinstance(found, OSError):
                    worst = report(found, name)
                elif stat.S_ISREG(found.st_mode):
                    inputs.append(Input(name, identity_of(found), found.st_size, path))
                elif not quiet:
                    kind = "a symbolic link" if stat.S_ISLNK(found.st_mode) else "a special file"
                    remark(name, f"skipped: it is {kind}")
        except OSError as error:
            worst = report(error, path)
    return inputs, worst


def total_size(inputs: Sequence[Input]) -> int | None:
    sizes = [source.size for source in inputs if source.size is not None]
    return sum(sizes) if len(sizes) == len(inputs) else None


def for_each(
    inputs: Sequence[Input],
    work: Callable[[InputFile], Status | None],
    progress: Progress | None = None,
) -> Status:
    """Open each input for `work`, report what it raises, and return the worst status."""

    def on_read(source: Input, size: int) -> None:
        if not size and source.size is None:
            signals.settle()
        if progress:
            progress.advance(size)

    worst, done = Status.SUCCESS, 0
    for source in inputs:
        if progress:
            progress.label, progress.done = source.name, max(done, progress.done)
        try:
            with InputFile(source, partial(on_read, source)) as file:
                worst = max(worst, work(file) or Status.SUCCESS)
        except BrokenPipeError:
            raise
        except PROBLEMS as error:
            worst = max(worst, report(error, source.name))
        done += source.size or 0
    return worst
