"""`huffzip bench`."""

from functools import partial
from typing import Annotated

from huffzip.cli.commands import options
from huffzip.cli.commands.inputs import find_inputs, for_each
from huffzip.cli.commands.values import parse_size
from huffzip.cli.display.messages import Status, last_line, report
from huffzip.cli.display.progress import Progress
from huffzip.disk.inputs import InputFile
from huffzip.engines import find_engine
from huffzip.errors import UsageError
from huffzip.stream.sources import read_fully
from huffzip.text.wording import human_size

_ROUNDS = 9
_PATIENCE = 1.0  # seconds for each coder on a path, after which it is not run again
_LARGEST_SAMPLE = 1 << 30
_MOST_FILES = 200


def command(
    paths: Annotated[list[str], "[PATH]..."],
    sample: options.Sample = "8M",
    as_json: Annotated[
        bool, options.Option("--json", "Print one JSON object on a line for each PATH.")
    ] = False,
    engine: options.EngineName = None,
) -> None:
    """Compare sizes and speeds with zlib, bz2 and lzma, on your own files.

    A PATH is a file or a directory. With none, it reads standard input.

    Examples:
      huffzip bench model.safetensors
      huffzip bench --json --sample 32M logs
    """
    limit = parse_size(sample, "--sample")
    if not 0 < limit <= _LARGEST_SAMPLE:
        raise UsageError(f"--sample: {sample!r} is not from 1 byte to 1G")
    find_engine()
    raise SystemExit(max(_bench(path, limit, as_json) for path in paths or ["-"]))


def _bench(path: str, limit: int, as_json: bool) -> Status:
    from huffzip.analysis.timing import Timing, our_coders, standard_coders, time_coders
    from huffzip.cli.display.bench import print_timings, print_timings_json

    inputs, status = find_inputs([path], recursive=True)
    samples: list[bytes] = []
    left = limit

    def take(file: InputFile) -> None:
        nonlocal left
        if data := read_fully(file, left):
            samples.append(data)
            left -= len(data)

    for source in inputs:
        if left and len(samples) < _MOST_FILES:
            status = max(status, for_each([source], take))
    if not samples:
        return status or report(OSError("has no data to compress"), path)

    coders, size = our_coders() + standard_coders(), limit - left
    totals = {coder.name: Timing() for coder in coders}
    with Progress(size) as progress:
        progress.label = path
        for data in samples:
            turn = len(data) // (_ROUNDS * len(coders))
            patience = _PATIENCE * len(data) / size
            results = time_coders(coders, data, _ROUNDS, patience, partial(progress.advance, turn))
            totals = {name: total + results[name] for name, total in totals.items()}
    with last_line.cleared():
        if as_json:
            print_timings_json(path, size, totals)
        else:
            share = f" from {len(samples):,} of {len(inputs):,} files" if len(inputs) > 1 else ""
            print_timings(path, human_size(size) + share, totals)
    return status
