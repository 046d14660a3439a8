"""`huffzip info`."""

import json
import os
import sys
from typing import Annotated, NamedTuple

import typer

from huffzip.cli import options
from huffzip.cli.descriptors import STDOUT, write_fully
from huffzip.cli.inputs import SUFFIX, Input, Reader, find_inputs, for_each
from huffzip.cli.outputs import blaming
from huffzip.cli.text import printable
from huffzip.format.parser import Parser, cut_short
from huffzip.stream.decoding import read_body, read_header

# The name comes last and the widths are fixed, so that each row can be printed as it is known.
_ROW = "{:>15} {:>15} {:>6} {:>11} {:>6}  {:<8} {:<6} {}"
_HEADINGS = "original", "compressed", "ratio", "bits/symbol", "chunks", "scheme", "model", "name"


class Contents(NamedTuple):
    original: int
    compressed: int
    frames: int
    chunks: int
    schemes: list[str]
    models: list[str]

    @property
    def ratio(self) -> float | None:
        return self.compressed / self.original if self.original else None


def command(
    files: options.Files = None,
    recursive: options.Recursive = False,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON object on a line for each file.")
    ] = False,
) -> None:
    """Show what the headers of each .hz FILE say: sizes, scheme, model.

    Examples:
      huffzip info *.hz
      huffzip info --json -r archive | jq .original_size
    """
    inputs, status = find_inputs(files, recursive, suffix=SUFFIX)
    files_seen = original = compressed = chunks = 0

    def describe(source: Input, reader: Reader) -> None:
        nonlocal files_seen, original, compressed, chunks
        reader.refuse_terminal()
        contents = _read_contents(reader)
        if not as_json and not files_seen:
            _print(_ROW.format(*_HEADINGS))
        _print(_json(source.path, contents) if as_json else _row(source.name, contents))
        files_seen += 1
        original += contents.original
        compressed += contents.compressed
        chunks += contents.chunks

    status = max(status, for_each(inputs, describe))
    if not as_json and files_seen > 1:
        _print(_row(f"({files_seen:,} files)", Contents(original, compressed, 0, chunks, [], [])))
    raise SystemExit(status)


def _read_contents(reader: Reader) -> Contents:
    size = reader.status.st_size - reader.tell() if reader.is_regular else None
    parser = Parser()
    schemes, models = set(), set()
    while header := read_header(reader, parser):
        schemes.add(header.scheme)
        models.add(header.model)
        if size is None:
            read_body(reader, header)
        elif parser.offset > size:
            raise cut_short(header.number, size)
        else:
            reader.seek(header.stored, os.SEEK_CUR)
    counts = parser.size, parser.offset, parser.frames, parser.chunks
    return Contents(*counts, sorted(schemes), sorted(models))


def _row(name: str, contents: Contents) -> str:
    ratio = contents.ratio
    return _ROW.format(
        f"{contents.original:,}",
        f"{contents.compressed:,}",
        "-" if ratio is None else f"{ratio:.1%}",
        "-" if ratio is None else f"{8 * ratio:.3f}",
        f"{contents.chunks:,}",
        ",".join(contents.schemes) or "-",
        ",".join(contents.models) or "-",
        printable(name),
    )


def _json(path: str, contents: Contents) -> str:
    ratio = contents.ratio
    return json.dumps(
        {
            "file": path,
            "original_size": contents.original,
            "compressed_size": contents.compressed,
            "ratio": ratio,
            "bits_per_symbol": None if ratio is None else 8 * ratio,
            "frames": contents.frames,
            "chunks": contents.chunks,
            "schemes": contents.schemes,
            "models": contents.models,
        }
    )


def _print(line: str) -> None:
    with blaming("stdout"):
        write_fully(STDOUT, f"{line}\n".encode(sys.stdout.encoding, "backslashreplace"))
