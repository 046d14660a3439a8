"""Declares a command's function to Typer, which parses the options but does not run it."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any, get_args

import typer

from huffzip.cli.commands import options

Command = Callable[..., None]
Call = Callable[[], None]


def add_command(
    app: typer.Typer, name: str, command: Command, only: set[str] | None = None, **settings: Any
) -> None:
    """`settings` are for the command's context."""
    stand_in, names = declare(command, only)
    app.command(
        name,
        options_metavar=f"[OPTIONS] {names}",
        context_settings={"allow_extra_args": True, **settings},
    )(stand_in)


def declare(command: Command, only: set[str] | None = None) -> tuple[Callable[..., Call], str]:
    """A stand-in with the command's help and options, or `only` those switches, that returns
    the call to make. With it comes the way that the usage line writes the command's names."""
    modules = {"typer": typer, "options": options}
    signature = inspect.signature(command, locals=modules, eval_str=True)
    names, *others = signature.parameters.values()
    parameters = [
        names.replace(name="context", annotation=typer.Context),
        *(each for each in others if only is None or only & _switch_flags(each.annotation)),
    ]
    for each in parameters[1:]:
        option = get_args(each.annotation)[1]
        option.metavar = option.metavar or ""  # or Typer 0.29 shows a switch as taking a <bool>

    def stand_in(context: typer.Context, **given: Any) -> Call:
        return partial(command, context.args, **given)

    stand_in.__doc__ = command.__doc__
    stand_in.__annotations__ = {each.name: each.annotation for each in parameters}
    stand_in.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return stand_in, get_args(names.annotation)[1]


def _switch_flags(annotation: Any) -> set[str]:
    """Empty for an option with a value. In an annotation, Typer calls the first flag `default`."""
    kind, option = get_args(annotation)
    return {*option.default.split("/"), *option.param_decls} if kind is bool else set()
