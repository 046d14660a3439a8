"""`huffzip info`."""

from typing import Annotated

import typer

from huffzip.analysis.info import read_info
from huffzip.cli.commands import options
from huffzip.cli.commands.inputs import find_inputs, for_each
from huffzip.cli.display.info import InfoTable, print_info_json
from huffzip.cli.display.messages import Status
from huffzip.disk.inputs import SUFFIX, InputFile, Suffixes


def command(
    files: options.Files = None,
    recursive: options.Recursive = False,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON object on a line for each file.")
    ] = False,
) -> None:
    """Show what the headers of each .hz FILE say: sizes, scheme, model.

    With no FILE, or -, it reads standard input.

    Examples:
      huffzip info *.hz
      huffzip info --json -r archive | jq .original_size
    """
    raise SystemExit(describe_all(files, recursive, SUFFIX, as_json))


def describe_all(
    files: list[str] | None, recursive: bool, suffix: Suffixes, as_json: bool
) -> Status:
    inputs, status = find_inputs(files, recursive, suffix=suffix)
    table = InfoTable()

    def describe(file: InputFile) -> None:
        file.refuse_terminal()
        info = read_info(file.source.path, file)
        if as_json:
            print_info_json(info)
        else:
            table.add(file.source.name, info)

    status = max(status, for_each(inputs, describe))
    table.finish()
    return status
