"""Declares a command's function to Typer, which parses the options but does not run it."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, get_args

import typer

from huffzip.cli.commands import Call, options

Command = Callable[..., None]


def add_command(app: typer.Typer, name: str, command: Command, **settings: Any) -> None:
    """`settings` are for the command's context."""
    stand_in, names = declare(command)
    app.command(
        name,
        options_metavar=f"[OPTIONS] {names}",
        context_settings={"allow_extra_args": True, **settings},
    )(stand_in)


def declare(command: Command) -> tuple[Callable[..., Call], str]:
    """A stand-in with the command's help and options, that returns the call to make. With it
    comes the way that the usage line writes the command's names."""
    modules = {"typer": typer, "options": options}
    signature = inspect.signature(command, locals=modules, eval_str=True)
    names, *others = signature.parameters.values()
    parameters = [
        names.replace(name="context", annotation=typer.Context),
        *(each.replace(annotation=_for_typer(each.annotation)) for each in others),
    ]

    def stand_in(context: typer.Context, **given: Any) -> Call:
        return partial(command, context.args, **given)

    stand_in.__doc__ = command.__doc__
    stand_in.__annotations__ = {each.name: each.annotation for each in parameters}
    stand_in.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return stand_in, get_args(names.annotation)[1]


def _for_typer(annotation: Any) -> Any:
    kind, option = get_args(annotation)
    if isinstance(option, options.Option):
        flags, text, metavar, choices = option
        option = typer.Option(
            *flags.split(),
            metavar=metavar,
            help=f"{text}: {', '.join(choices)}." if choices else text,
            autocompletion=(lambda: list(choices)) if choices else None,
            show_default=kind is not int,  # its help says what 0 means
        )
    return Annotated[kind, option]
