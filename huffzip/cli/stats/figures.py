"""How the reports write their numbers."""

from huffzip.analysis.report import Randomness
from huffzip.cli.text import human_size

WIDTH = 80  # a wider report would only put the figures further from their names
SINGULAR = {"bytes": "byte", "chars": "char", "words": "word"}


def amount(count: int, estimated: bool = False) -> str:
    """Exact to the last digit, or else a rounded size that is marked as an estimate."""
    return f"~{human_size(count)}" if estimated else f"{count:,}"


def share(part: float, whole: float, estimated: bool = False) -> str:
    if not whole:
        return "-"
    percent = 100 * part / whole
    if 0 < percent < 0.05:
        return "<0.1%"
    return f"{'~' * estimated}{percent:.1f}%"


def randomness_cells(tests: Randomness) -> list[str]:
    """Chi-square, its p-value, the mean and the serial correlation, to the places of `ent`."""
    figures = (tests.chi_square, 2), (tests.p_value, 4), (tests.mean, 4)
    return [
        "undefined" if value is None else f"{round(value, places) + 0.0:.{places}f}"  # never -0
        for value, places in (*figures, (tests.serial_correlation, 6))
    ]
