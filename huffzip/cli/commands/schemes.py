"""The list of schemes in the help of the commands that compare them."""

from collections.abc import Callable, Mapping
from inspect import cleandoc
from typing import TypeVar

from huffzip.codes.schemes import SCHEMES, Scheme

F = TypeVar("F", bound=Callable[..., None])


def with_schemes(command: F, schemes: Mapping[str, Scheme] = SCHEMES) -> F:
    """End the command's help with a line on each scheme."""
    lines = (f"  {name:12}  {scheme.summary}" for name, scheme in schemes.items())
    command.__doc__ = "\n".join([cleandoc(command.__doc__ or ""), "", "Schemes:", *lines])
    return command
