"""`huffzip code markov`."""

from typing import Annotated

import typer

from huffzip.cli.commands.code.weights import Encoding, Json, Radix, read_file
from huffzip.cli.commands.options import Schemes
from huffzip.errors import UsageError


def markov(
    rows: Annotated[list[str], "[ROW]..."],
    table: Annotated[
        str | None,
        typer.Option("--from", metavar="FILE", help="Read the matrix (- is standard input)."),
    ] = None,
    encoding: Encoding = None,
    schemes: Schemes = None,
    radix: Radix = 2,
    as_json: Json = False,
) -> None:
    """Find a Markov source's stationary distribution, entropy rate and codes.

    Each ROW of the transition matrix has the probabilities of the next state.

    Examples:
      huffzip code markov "0.9 0.1" "0.4 0.6"
      huffzip code markov "P(a|a)=.9, P(b|a)=.1, P(a|b)=.4, P(b|b)=.6"
      huffzip code markov --from weather.csv -s huffman,shannon
    """
    from huffzip.analysis.markov import compare_markov_codes
    from huffzip.cli.display.code.markov import show_markov
    from huffzip.codes import MarkovSource
    from huffzip.codes.tables.lists import as_list
    from huffzip.codes.tables.matrix import read_matrix

    if bool(rows) == (table is not None):
        raise UsageError('give either the rows, such as ".9 .1" ".4 .6", or --from FILE')
    notes: list[str] = []
    matrix = read_file(table, encoding, read_matrix, notes) or read_matrix(as_list(rows), notes)
    show_markov(compare_markov_codes(MarkovSource(matrix), notes, schemes or [], radix), as_json)
