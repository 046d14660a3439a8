"""Typer's share of the command line: help, completion, wrong usage, and the options of its own."""

from typing import Any

import typer

from huffzip.cli.commands import COMMANDS, Call, is_completing, load_command
from huffzip.cli.commands.declaring import add_command, declare
from huffzip.cli.display.messages import Status
from huffzip.errors import UsageError

_HELP = ["-h", "--help"]
_ABOUT_ALL_COMMANDS = {*_HELP, "--install-completion", "--show-completion"}


def parse(arguments: list[str]) -> Call:
    """Where Typer itself answers, as it does to --help, this raises SystemExit."""
    parser = typer.main.get_command(make_app(arguments))
    _hide_types(parser)
    try:
        # On Windows, Typer expands patterns only in words that it takes from `sys.argv` itself.
        # It would take `report[1].txt` for one, even as an output's name.
        result: Call | int = parser(arguments, prog_name="huffzip", standalone_mode=False)
    except Exception as error:
        if not hasattr(error, "format_message"):  # the class of wrong usage varies with Typer
            raise
        message, context = error.format_message(), getattr(error, "ctx", None)
        if type(error).__name__ == "NoArgsIsHelpError":  # rich has printed it, or it is the message
            print(message)
            raise SystemExit(Status.USAGE) from None
        path = context.command_path if context else "huffzip"
        raise UsageError(f"{message.rstrip('.')} (see {path} --help)") from None
    if isinstance(result, int):
        raise SystemExit(result)
    return result


def make_app(arguments: list[str]) -> typer.Typer:
    """An app with no more commands than these arguments need."""
    first = arguments[0] if arguments else None
    everything = first in _ABOUT_ALL_COMMANDS or is_completing()
    app = typer.Typer(add_completion=everything, context_settings={"help_option_names": _HELP})
    if not everything and first not in COMMANDS:
        add_command(app, "huffzip", load_command("filter"), help_option_names=_HELP)
        return app
    app.callback()(declare(load_command("filter"))[0] if everything else lambda: None)
    for name in COMMANDS if everything else arguments[:1]:
        command = load_command(name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            add_command(app, name, command)
    return app


def _hide_types(command: Any) -> None:
    """Typer 0.29 would show each switch, its own too, as taking a <bool>."""
    for each in command.get_params(command.context_class(command, help_option_names=_HELP)):
        each.metavar = each.metavar or ""
    for each in getattr(command, "commands", {}).values():
        _hide_types(each)
