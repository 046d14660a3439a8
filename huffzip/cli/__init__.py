"""The `huffzip` command. Only this package prints, and only it imports typer or rich."""

import gc
import os
import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from huffzip.cli import signals
from huffzip.cli.display.messages import PROBLEMS, Status, report, say
from huffzip.disk.descriptors import STDIN, STDOUT, prepare_standard_streams
from huffzip.text.wording import speak_for_command

if TYPE_CHECKING:
    import typer

# Each is a module of `commands/` with a `command`: a function, or a Typer group of them.
COMMANDS = (
    "compress",
    "decompress",
    "test",
    "info",
    "stats",
    "code",
    "bench",
)

_HELP = ["-h", "--help"]
_ABOUT_ALL_COMMANDS = {*_HELP, "--install-completion", "--show-completion"}


def main() -> None:
    prepare_standard_streams()
    speak_for_command()
    sys.argv[1:] = _in_order(sys.argv[1:])
    try:
        signals.watch()
        # Start-up is the whole cost of a small job. What it loads lives to the end, so the
        # collector need look at it neither now nor on the way out.
        gc.disable()
        app = _make_app(sys.argv[1:])
        gc.freeze()
        gc.enable()
        status = _run(app)
        sys.stdout.flush()
    except BrokenPipeError:
        signals.end_for_closed_pipe()
    except PROBLEMS as error:
        status = report(error)
        _drop_unwritable_output()
    except RuntimeError as error:
        if "new thread" not in str(error):  # a limit on processes or memory, and so no bug
            raise
        status = report(error)
    sys.exit(status)


def _in_order(arguments: list[str]) -> list[str]:
    """Put the command first, if options came before it, as in `huffzip -T4 compress`."""
    if arguments[:1] == ["help"] and not os.path.lexists("help"):
        return [*arguments[1:], "--help"]
    if not arguments:
        return ["--help"] if os.isatty(STDIN) else []
    if arguments[0].startswith("-"):
        for index, word in enumerate(arguments):
            if word == "--":
                break
            if word in COMMANDS:
                return [word, *arguments[:index], *arguments[index + 1 :]]
    return arguments


def _make_app(arguments: list[str]) -> "typer.Typer":
    """An app with no more commands than these arguments need."""
    import typer

    from huffzip.cli.commands.levels import LevelledCommand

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
        app.command(cls=LevelledCommand, context_settings=settings)(load("filter"))
        return app
    app.callback()(load("filter") if everything else lambda: None)
    for name in COMMANDS if everything else arguments[:1]:
        command = load(name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name, cls=LevelledCommand)(command)
    return app


def _run(app: "typer.Typer") -> Any:
    from typer import TyperException

    try:
        return app(prog_name="huffzip", standalone_mode=False)
    except SystemExit as ending:
        if isinstance(ending.__context__, BrokenPipeError):  # typer and rich turn it into this
            raise ending.__context__ from None
        return ending.code
    except TyperException as error:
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
