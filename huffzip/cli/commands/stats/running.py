"""From the inputs to their reports, in whichever view was asked for."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from huffzip.analysis.stats import summarize
from huffzip.analysis.survey import SurveyOptions, survey
from huffzip.cli.commands.inputs import find_inputs, for_each, total_size
from huffzip.cli.display.console import make_console, print_json
from huffzip.cli.display.messages import Status, cause_of, last_line
from huffzip.cli.display.progress import Progress
from huffzip.cli.display.stats.listing import Listing
from huffzip.cli.display.stats.overview import show_overview
from huffzip.cli.display.stats.sizes import show_sizes
from huffzip.cli.display.stats.symbols import show_table, show_trees
from huffzip.disk.descriptors import is_closed_pipe
from huffzip.disk.inputs import InputFile


class View(NamedTuple):
    sizes: bool
    table: bool
    tree: bool
    canonical: bool
    as_json: bool


def run(paths: list[str], options: SurveyOptions, chosen: tuple[str, ...], view: View) -> Status:
    """The listing and the trees have no room for every scheme: they show the `chosen`, or one."""
    featured = chosen or ("huffman",)
    inputs, status = find_inputs(paths, recursive=True)
    several = len(paths) > 1 or (paths != ["-"] and os.path.isdir(paths[0]))
    screen = make_console()
    listing = None
    options = replace(options, every_model=view.sizes or view.as_json)
    if several and not any(view):
        schemes = chosen if options.randomness else featured
        advise = options.unit == "bytes" and not (chosen or options.randomness)
        options = replace(options, schemes=schemes, thorough=False, advise=advise)
        listing = Listing(screen, options, total_size(inputs))
    shown = 0

    def work(file: InputFile) -> None:
        nonlocal shown
        source, report = file.source, survey(file, options)
        with _printing():
            if view.as_json:
                print_json(summarize(source.path, report, view.table).to_dict())
            elif listing:
                listing.add(source.name, report)
            else:
                screen.line(shown > 0)
                shown += 1
                show_overview(screen, source.name, report)
                if view.sizes:
                    show_sizes(screen, report)
                if view.table:
                    show_table(screen, report)
                if view.tree:
                    show_trees(screen, report, featured, view.canonical)

    try:
        with Progress(total_size(inputs)) as progress:
            status = max(status, for_each(inputs, work, progress))
    except _Unwritable as error:
        raise OSError(None, str(error), "stdout") from None
    if listing and (inputs or not status):
        listing.finish()
    return status


class _Unwritable(Exception):
    """Not a problem with one input, to be reported and passed over: it ends the run."""


@contextmanager
def _printing() -> Iterator[None]:
    try:
        with last_line.cleared():
            yield
    except OSError as error:
        if is_closed_pipe(error):
            raise
        raise _Unwritable(cause_of(error)) from None
