"""`huffzip code`: build, check and draw prefix codes."""

import typer

from huffzip.cli.commands.code.build import build
from huffzip.cli.commands.code.check import check
from huffzip.cli.commands.code.markov import markov
from huffzip.cli.commands.declaring import add_command
from huffzip.cli.commands.schemes import with_schemes
from huffzip.codes.schemes import ALL_SCHEMES

command = typer.Typer(
    help="""Build, check and draw prefix codes.

    Examples:
      huffzip code build a=.5 b=.25 c=.25
      huffzip code check 0 01 11
      huffzip code markov ".9 .1" ".4 .6"
    """,
    no_args_is_help=True,
)
# Unknown options are let through so that -7 is a weight.
add_command(command, "build", with_schemes(build, ALL_SCHEMES), ignore_unknown_options=True)
add_command(command, "check", check)
add_command(command, "markov", markov)
