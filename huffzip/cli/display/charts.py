"""Bars and sparklines, which need no colour to be read."""

from collections.abc import Sequence

from rich.text import Text

from huffzip.cli.display.console import Screen

_EIGHTHS = " ▏▎▍▌▋▊▉"
_LEAST_SPAN = 1.0


def bar(screen: Screen, cells: float, style: str = "bar", plain: str = "#") -> Text:
    """Even a sliver leaves a mark in Unicode; in ASCII, a bar is rounded to whole cells."""
    whole, eighths = divmod(max(round(8 * cells), cells > 0.001), 8)
    return Text(screen.pick("█" * whole + _EIGHTHS[eighths].strip(), plain * round(cells)), style)


def bars_beyond(screen: Screen, base: float, values: list[float], width: int) -> list[Text]:
    """A bar for each value, in which `base` stands apart from what exceeds it."""
    top = max(values) or 1.0
    # The base is given whole cells, so that even the least excess starts at a clean edge.
    base_cells = int(width * base / top)
    scale = base_cells / base if base_cells else width / top
    block = "█" if screen.color_system and not screen.no_color else "▒"
    start = Text(screen.pick(block, "=") * base_cells, "bar")
    return [Text.assemble(start, bar(screen, (v - base) * scale, "caution")) for v in values]


def sparkline(screen: Screen, values: Sequence[float], ceiling: float) -> Text:
    """Scaled to the values, which lie from 0 to `ceiling`, but not so far as to magnify noise."""
    span = max(max(values) - min(values), _LEAST_SPAN)
    low = max(min((min(values) + max(values) - span) / 2, ceiling - span), 0)
    levels = screen.pick("▁▂▃▄▅▆▇█", "_.:-=+*#")
    steps = (min(int(len(levels) * (value - low) / span), len(levels) - 1) for value in values)
    return Text("".join(levels[step] for step in steps), "bar")
