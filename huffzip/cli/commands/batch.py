"""What `compress` and `decompress` share: a job for each input, with progress and messages."""

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, NamedTuple

from huffzip.cli.commands.inputs import find_inputs, for_each, total_size
from huffzip.cli.display.messages import Status, remark, say
from huffzip.cli.display.progress import Progress
from huffzip.cli.display.summary import Summary, Verbosity
from huffzip.disk.conversion import Converter, has_changed
from huffzip.disk.descriptors import STDIN, STDOUT, is_terminal
from huffzip.disk.inputs import Input, InputFile
from huffzip.disk.jobs import Job
from huffzip.disk.placement import Placement
from huffzip.engines import find_engine
from huffzip.errors import UsageError
from huffzip.stream.limits import threads_that_fit
from huffzip.stream.threads import thread_count
from huffzip.text.wording import plural

if TYPE_CHECKING:
    from huffzip.disk.drafts import Drafts


class BatchOptions(NamedTuple):
    placement: Placement
    verbosity: Verbosity
    force: bool
    threads: int
    recursive: bool = False
    remove: bool = False
    durable: bool = False
    sparse: bool = True

    def remark(self, source: Input, message: str) -> None:
        if self.verbosity > Verbosity.QUIET:
            remark(source.name, message)


def run_batch(
    paths: Sequence[str] | None, job: Job, options: BatchOptions, settings: str = ""
) -> Status:
    """`settings` is what -v says of the job, before its engine and threads."""
    verbosity, placement = options.verbosity, options.placement
    engine, threads = find_engine(), thread_count(options.threads)
    quiet, one_file = verbosity == Verbosity.QUIET, placement.path not in (None, "-")
    if one_file and len(paths or ()) > 1:
        raise UsageError("-o takes one input (--output-dir or -c takes several)")
    suffix = "" if job.compressing else placement.suffixes
    inputs, status = find_inputs(paths, options.recursive, quiet=quiet, suffix=suffix)
    if one_file and any(source.root is not None for source in inputs):
        raise UsageError("-o takes one file, not a directory (--output-dir or -c takes one)")
    if job.compressing:
        inputs = [source for source in inputs if not _skip(source, options)]
    converter = Converter(
        job, inputs, placement, options.force, options.remove, options.durable, options.sparse
    )
    summary = Summary(len(inputs), verbosity, job.compressing, job.whole)

    def convert(file: InputFile) -> None:
        source, start = file.source, time.perf_counter()
        output = converter.convert(file)
        summary.add(f"{source.name} -> {output.name}", file.consumed, output.size, start)
        if options.remove and source.path != "-":
            if not (reason := converter.remove(file, output)):
                if others := file.status.st_nlink - 1:
                    links = plural(others, "other hard link")
                    options.remark(source, f"removed, but its data remains under {links}")
                elif verbosity == Verbosity.VERBOSE:
                    say(f"{source.name}: removed")
                return
            options.remark(source, f"not removed: {reason}")
        if has_changed(file.fileno(), file.status):
            remark(source.name, "changed while it was read")

    def left_by(drafts: "Drafts") -> Iterator[Input]:
        for source, output in drafts:
            if output is None:
                yield source
                continue
            start = time.perf_counter() - output.seconds
            summary.add(f"{source.name} -> {output.name}", output.read, output.written, start)
            progress.label = source.name
            progress.done += output.read
            progress.delegated += output.seconds

    if verbosity == Verbosity.VERBOSE:
        fitting = threads_that_fit(threads, job.memory)
        say(f"huffzip: {settings}engine {engine.name}, threads {fitting}")
    bar = verbosity >= Verbosity.NORMAL and not _data_on_terminal(inputs, placement)
    progress = Progress(None if job.seeks else total_size(inputs), quiet=quiet, bar=bar)
    with ExitStack() as stack:
        left: Iterable[Input] = inputs
        if len(inputs) > 1:
            from huffzip.disk.drafts import Drafts

            left = left_by(stack.enter_context(Drafts(converter, inputs, threads)))
        with progress:  # whose thread must not start before the drafts' workers are forked
            status = max(status, for_each(left, convert, progress))
    summary.say_total()
    return status


def _data_on_terminal(inputs: Sequence[Input], placement: Placement) -> bool:
    """A bar would garble what is being typed or shown."""
    if is_terminal(STDIN) and any(source.path == "-" for source in inputs):
        return True
    shown = placement.path in (None, "-", "/dev/stdout") and is_terminal(STDOUT)
    return shown and not all(map(placement.is_named_after, inputs))


def _skip(source: Input, options: BatchOptions) -> bool:
    """With -o or -c a file named by hand is not skipped, or a script would get nothing for it."""
    suffix = next(filter(source.path.endswith, options.placement.suffixes), None)
    if not suffix or (options.placement.path and source.root is None):
        return False
    options.remark(source, f"skipped: it already ends in {suffix}")
    return True
