"""The `huffzip` command. Only this package prints, and only it imports typer or rich."""

import gc
import os
import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from huffzip.cli import signals
from huffzip.cli.arguments import in_typer_form
from huffzip.cli.display.messages import PROBLEMS, Status, report, say
from huffzip.disk.descriptors import (
    STDIN,
    STDOUT,
    is_closed_pipe,
    is_terminal,
    prepare_standard_streams,
)
from huffzip.text.wording import speak_for_command

if TYPE_CHECKING:
    import typer

# Each is a module of `commands/` with a `command`: a function, or a Typer group of them.
COMMANDS = (
    "compress",
    "decompress",
    "test",
    "info",
    "dump",
    "stats",
    "code",
    "bench",
)

_HELP = ["-h", "--help"]
_ABOUT_ALL_COMMANDS = {*_HELP, "--install-completion", "--show-completion"}


def main() -> None:
    prepare_standard_streams()
    speak_for_command()
    try:
        sys.argv[1:] = _rewritten(sys.argv[1:])
        signals.watch()
        # Start-up is the whole cost of a small job. What it loads lives to the end, so the
        # collector need look at it neither now nor on the way out.
        gc.disable()
        app = _make_app(sys.argv[1:])
        gc.freeze()
        gc.enable()
        status = _run(app)
        sys.stdout.flush()
    except PROBLEMS as error:
        if is_closed_pipe(error):
            signals.end_for_closed_pipe()
        status = report(error)
        _drop_unwritable_output()
    sys.exit(status)


def _rewritten(arguments: list[str]) -> list[str]:
    if arguments[:1] == ["help"] and not os.path.lexists("help"):
        return [*arguments[1:], "--help"]
    if not arguments:
        return ["--help"] if is_terminal(STDIN) else []
    return in_typer_form(arguments, COMMANDS)


def _make_app(arguments: list[str]) -> "typer.Typer":
    """An app with no more commands than these arguments need."""
    import typer

    def load(name: str) -> Any:
        return import_module(f"huffzip.cli.commands.{name}").command

    first = arguments[0] if arguments else None
    everything = first in _ABOUT_ALL_COMMANDS or "_HUFFZIP_COMPLETE" in os.environ
    app = typer.Typer(
        add_completion=everything,
        pretty_exceptions_enable=False,  # they would show local variables, and so users' data
        context_settings={"help_option_names": _HELP},
    )
    if not everything and first not in COMMANDS:
        settings = {"help_option_names": _HELP, "allow_extra_args": True}
        app.command(context_settings=settings)(load("filter"))
        return app
    app.callback()(load("filter") if everything else lambda: None)
    for name in COMMANDS if everything else arguments[:1]:
        command = load(name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def _run(app: "typer.Typer") -> Any:
    try:
        # Typer's own expansion would take `report[1].txt` for a pattern, even as an output's name.
        return app(prog_name="huffzip", standalone_mode=False, windows_expand_args=False)
    except SystemExit as ending:
        if isinstance(ending.__context__, BrokenPipeError):  # typer and rich turn it into this
            raise ending.__context__ from None
        return ending.code
    except Exception as error:
        if not hasattr(error, "format_message"):  # the class of wrong usage varies with Typer
            raise
        message, context = error.format_message(), getattr(error, "ctx", None)
        if type(error).__name__ == "NoArgsIsHelpError":  # rich has printed it, or it is the message
            print(message)
        else:
            path = context.command_path if context else "huffzip"
            say(f"huffzip: {message.rstrip('.')} (see {path} --help)")
        return Status.USAGE


def _drop_unwritable_output() -> None:
    """Python would try again as it exits, and complain with a status of its own."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), STDOUT)
