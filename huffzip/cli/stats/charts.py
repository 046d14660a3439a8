"""Bars and sparklines, which need no colour to be read."""

from collections.abc import Iterable

from rich.text import Text

from huffzip.cli.console import Screen

_EIGHTHS = " ▏▎▍▌▋▊▉"


def bar(screen: Screen, cells: float, style: str = "bar", plain: str = "#") -> Text:
    """Anything above zero leaves a mark in Unicode; in ASCII, a bar is rounded to whole cells."""
    whole, eighths = divmod(max(round(8 * cells), cells > 1e-9), 8)
    return Text(screen.pick("█" * whole + _EIGHTHS[eighths].strip(), plain * round(cells)), style)


def bars_beyond(screen: Screen, base: float, values: list[float], width: int) -> list[Text]:
    """A bar for each value, in which `base` is shaded, and what exceeds it is solid."""
    top = max(values) or 1.0
    # The base is given whole cells, so that even the least excess starts at a clean edge.
    base_cells = int(width * base / top)
    scale = base_cells / base if base_cells else width / top
    shaded = Text(screen.pick("▒", "=") * base_cells, "bar")
    return [Text.assemble(shaded, bar(screen, (v - base) * scale, "caution")) for v in values]


def sparkline(screen: Screen, values: Iterable[float], top: float) -> Text:
    levels = screen.pick("▁▂▃▄▅▆▇█", "_.:-=+*#")
    steps = (min(int(len(levels) * value / top), len(levels) - 1) for value in values)
    return Text("".join(levels[step] for step in steps), "bar")
