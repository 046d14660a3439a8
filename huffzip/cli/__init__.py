"""The `huffzip` command. Only this package prints, and only it imports typer or rich."""

import sys
from importlib import import_module

import typer

# Each is a module of this package with a `command`: a function, or a Typer group of them.
COMMANDS = (
    "compress",
    "decompress",
    "stats",
    "code",
)


def main() -> None:
    app = typer.Typer(
        pretty_exceptions_enable=False, context_settings={"help_option_names": ["-h", "--help"]}
    )
    app.callback()(lambda: None)
    # Start-up is the whole cost of a small job, so load only the command that was asked for.
    for name in [name for name in COMMANDS if [name] == sys.argv[1:2]] or COMMANDS:
        command = import_module(f"huffzip.cli.{name}").command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    app(prog_name="huffzip")
