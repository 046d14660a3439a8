"""`huffzip info`."""

from typing import Annotated

from huffzip.analysis.headers import read_totals
from huffzip.cli.commands import options
from huffzip.cli.commands.inputs import find_inputs, for_each
from huffzip.cli.display.info import InfoTable, print_gzip_row, print_info_json
from huffzip.cli.display.messages import Status
from huffzip.disk.inputs import InputFile
from huffzip.disk.placement import Placement


def command(
    files: options.Files,
    recursive: options.Recursive = False,
    as_json: options.JsonLines = False,
    quiet: Annotated[
        bool, options.Option("--quiet -q", "Print plain rows, as gzip -lq does.")
    ] = False,
) -> None:
    """Show what the headers of each .hz FILE say: sizes, scheme, model.

    With no FILE, or -, it reads standard input.

    Examples:
      huffzip info *.hz
      huffzip info --json -r archive | jq .original_size
    """
    raise SystemExit(describe_all(files, recursive, Placement(), as_json, quiet))


def describe_all(
    files: list[str], recursive: bool, placement: Placement, as_json: bool, quiet: bool
) -> Status:
    inputs, status = find_inputs(files, recursive, quiet=quiet, suffix=placement.suffixes)
    table = InfoTable()

    def describe(file: InputFile) -> None:
        file.refuse_terminal()
        if as_json:
            from huffzip.analysis.info import read_info

            print_info_json(read_info(file.source.path, file).to_dict())
        elif quiet:
            name = file.source.name
            print_gzip_row(placement.original_name(name) or name, read_totals(file))
        else:
            table.add(file.source.name, read_totals(file))

    status = max(status, for_each(inputs, describe))
    table.finish()
    return status
