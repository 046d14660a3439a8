"""The `huffzip` command. Only this package prints, and only it imports typer or rich."""

import gc
import os
import sys

from huffzip.cli import signals
from huffzip.cli.arguments import in_typer_form, read_call
from huffzip.cli.commands import Call
from huffzip.cli.display.messages import PROBLEMS, report
from huffzip.disk.descriptors import (
    STDIN,
    STDOUT,
    is_closed_pipe,
    is_terminal,
    prepare_standard_streams,
)
from huffzip.stream.limits import save_address_space
from huffzip.text.wording import speak_for_command

_INTERRUPTED = 130  # what a shell reports after Ctrl-C


def main() -> None:
    prepare_standard_streams()
    speak_for_command()
    try:
        save_address_space()  # before the first thread
        signals.watch()
        status = _run(_rewritten(sys.argv[1:]))
        sys.stdout.flush()
    except PROBLEMS as error:
        if is_closed_pipe(error):
            signals.end_for_closed_pipe()
        status = report(error)
        _drop_unwritable_output()
    gc.freeze()  # for what the command itself loaded, such as numpy
    sys.exit(status)


def _rewritten(arguments: list[str]) -> list[str]:
    if arguments[:1] == ["help"] and not os.path.lexists("help"):
        return [*arguments[1:], "--help"]
    if not arguments:
        return ["--help"] if is_terminal(STDIN) else []
    return in_typer_form(arguments)


def _run(arguments: list[str]) -> str | int | None:
    """Run the command, and return its exit status."""
    try:
        # Start-up is the whole cost of a small job. What it loads lives to the end, so the
        # collector need look at it neither now nor on the way out.
        gc.disable()
        call = read_call(arguments) or _parsed_call(arguments)
        gc.freeze()
        gc.enable()
        if engine := call.keywords.get("engine"):  # it holds for all that the process does
            os.environ["HUFFZIP_ENGINE"] = engine
        call()
    except SystemExit as ending:
        if isinstance(ending.__context__, BrokenPipeError):  # typer and rich turn it into this
            raise ending.__context__ from None
        return ending.code
    except KeyboardInterrupt:  # on Windows only: see `signals`
        return _INTERRUPTED
    return None


def _parsed_call(arguments: list[str]) -> Call:
    from huffzip.cli.parsing import parse

    return parse(arguments)


def _drop_unwritable_output() -> None:
    """Python would try again as it exits, and complain with a status of its own."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), STDOUT)
