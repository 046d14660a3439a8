"""From arguments with options to the call that they ask for, through Typer."""

from contextlib import suppress
from functools import partial

import typer

from huffzip.cli.arguments import options_in, take_plain_options
from huffzip.cli.commands import COMMANDS, find_command, is_completing, load_command
from huffzip.cli.commands.declaring import Call, add_command, declare
from huffzip.cli.display.messages import Status
from huffzip.errors import UsageError

_HELP = ["-h", "--help"]
_ABOUT_ALL_COMMANDS = {*_HELP, "--install-completion", "--show-completion"}


def parse(arguments: list[str]) -> Call:
    """Where Typer itself answers, as it does to --help, this raises SystemExit."""
    command, words = find_command(arguments)
    if not is_completing() and not isinstance(command, typer.Typer):
        # From 0.29 on, Typer loads pydantic, which doubles the start-up, if a command so much as
        # declares --help or an option with a value. So it first tries with the switches given.
        given, words = take_plain_options(words, command.__annotations__)
        switches = _new_app()
        add_command(switches, "huffzip", command, only=options_in(words), help_option_names=[])
        with suppress(UsageError):
            return partial(_parse_with(switches, words), **given)
    return _parse_with(make_app(arguments), arguments)


def make_app(arguments: list[str]) -> typer.Typer:
    """An app with no more commands than these arguments need."""
    first = arguments[0] if arguments else None
    everything = first in _ABOUT_ALL_COMMANDS or is_completing()
    app = _new_app(completion=everything)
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


def _new_app(completion: bool = False) -> typer.Typer:
    return typer.Typer(
        add_completion=completion,
        pretty_exceptions_enable=False,  # they would show local variables, and so users' data
        context_settings={"help_option_names": _HELP},
    )


def _parse_with(app: typer.Typer, words: list[str]) -> Call:
    try:
        # On Windows, Typer expands patterns only in words that it takes from `sys.argv` itself.
        # It would take `report[1].txt` for one, even as an output's name.
        result: Call | int = app(words, prog_name="huffzip", standalone_mode=False)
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
