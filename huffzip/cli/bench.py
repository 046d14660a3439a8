"""`huffzip bench`."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from huffzip.cli import options
from huffzip.cli.inputs import Input, Reader, find_inputs, for_each
from huffzip.cli.messages import Status, last_line, report
from huffzip.cli.progress import Progress
from huffzip.cli.text import human_size
from huffzip.engines import find_engine
from huffzip.errors import UsageError
from huffzip.stream.sources import read_fully

if TYPE_CHECKING:
    from huffzip.analysis.race import Result

_ROUNDS = 9
_PATIENCE = 1.0  # seconds for each coder on a path, after which it is not run again
_LARGEST_SAMPLE = 1 << 30
_MOST_FILES = 200


def command(
    paths: Annotated[
        list[str] | None,
        typer.Argument(metavar="[PATH]...", help="Files or directories; or else standard input."),
    ] = None,
    sample: Annotated[
        str, typer.Option("--sample", metavar="SIZE", help="Use this much of each PATH, up to 1G.")
    ] = "8M",
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON object on a line for each PATH.")
    ] = False,
    engine: options.EngineName = None,
) -> None:
    """Compare sizes and speeds with zlib, bz2 and lzma, on your own files.

    Examples:
      huffzip bench model.safetensors
      huffzip bench --json --sample 32M logs
    """
    limit = options.parse_size(sample, "--sample")
    if not 0 < limit <= _LARGEST_SAMPLE:
        raise UsageError(f"--sample: {sample!r} is not from 1 byte to 1G")
    find_engine()
    raise SystemExit(max(_bench(path, limit, as_json) for path in paths or ["-"]))


def _bench(path: str, limit: int, as_json: bool) -> Status:
    from huffzip.analysis.race import Result, our_coders, race, standard_coders

    inputs, status = find_inputs([path], recursive=True)
    samples: list[bytes] = []
    left = limit

    def take(source: Input, reader: Reader) -> None:
        nonlocal left
        if data := read_fully(reader, left):
            samples.append(data)
            left -= len(data)

    for source in inputs:
        if left and len(samples) < _MOST_FILES:
            status = max(status, for_each([source], take))
    if not samples:
        return status or report(OSError("has no data to compress"), path)

    coders, size = our_coders() + standard_coders(), limit - left
    totals = {coder.name: Result() for coder in coders}
    with Progress(size) as progress:
        progress.label = path
        for data in samples:
            turn = len(data) // (_ROUNDS * len(coders))
            patience = _PATIENCE * len(data) / size
            results = race(coders, data, _ROUNDS, patience, partial(progress.advance, turn))
            totals = {name: total + results[name] for name, total in totals.items()}
    with last_line.cleared():
        if as_json:
            _print_json(path, size, totals)
        else:
            share = f" from {len(samples):,} of {len(inputs):,} files" if len(inputs) > 1 else ""
            _print_table(path, human_size(size) + share, totals)
    return status


def _print_json(path: str, size: int, results: dict[str, "Result"]) -> None:
    from huffzip.cli.console import print_json

    coders = {
        name: {
            "compressed_size": result.stored,
            "bits_per_symbol": 8 * result.stored / size,
            "encode_speed": result.encode_speed,
            "decode_speed": result.decode_speed,
        }
        for name, result in results.items()
    }
    print_json({"file": path, "bytes": size, "engine": find_engine().name, "coders": coders})


def _print_table(path: str, tried: str, results: dict[str, "Result"]) -> None:
    from rich.text import Text

    from huffzip.cli.console import make_console

    def figure(value: float, best: float, form: str) -> Text:
        return Text(format(value, form), "good" if value == best else "")

    def speed(value: float, best: float) -> Text:
        return figure(value / 1e6, best / 1e6, ",.0f" if value >= 1e8 else ".1f")

    smallest = min(result.stored for result in results.values())
    encoding = max(result.encode_speed for result in results.values())
    decoding = max(result.decode_speed for result in results.values())
    console = make_console()
    table = console.table("coder", "bytes", "ratio", "bits/symbol", "encode MB/s", "decode MB/s")
    for name, result in results.items():
        table.add_row(
            name,
            figure(result.stored, smallest, ","),
            f"{result.stored / result.size:.1%}",
            f"{8 * result.stored / result.size:.3f}",
            speed(result.encode_speed, encoding),
            speed(result.decode_speed, decoding),
        )
    remark = f"{tried} tried; one thread, {find_engine().name} engine"
    console.heading(console.safe(path), remark)
    console.show(table)
