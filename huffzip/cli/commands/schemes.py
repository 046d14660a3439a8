"""What the commands that compare schemes have in common."""

from collections.abc import Callable
from inspect import cleandoc
from typing import Annotated, TypeVar

import typer

from huffzip.codes.schemes import SCHEMES

F = TypeVar("F", bound=Callable[..., None])

Schemes = Annotated[
    list[str] | None,
    typer.Option("--scheme", "-s", metavar="NAME", help="Only these schemes, as in huffman,fano."),
]


def with_schemes(command: F) -> F:
    """End the command's help with a line on each scheme."""
    lines = (f"  {name:14}{scheme.summary}" for name, scheme in SCHEMES.items())
    command.__doc__ = "\n".join([cleandoc(command.__doc__ or ""), "", "Schemes:", *lines])
    return command
