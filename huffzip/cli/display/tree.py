"""A code tree, drawn in the terminal."""

from collections import deque
from collections.abc import Callable, Collection, Iterator
from fractions import Fraction

from rich.cells import cell_len
from rich.text import Text

from huffzip.cli.display.console import Screen
from huffzip.codes.tree import Node, grow_tree

_NARROWEST = 24  # columns for the branches, however long the labels and codewords are
_ASCII_LINES = str.maketrans("│├└─┐", "|+`-+")


def draw_tree(
    screen: Screen,
    leaves: Collection[tuple[str, str, Fraction | int]],
    show_weight: Callable[[Fraction | int], str] = "{:,}".format,
) -> None:
    """Print a row for each node, given each symbol's codeword, `Screen.label` and weight.

    A branch that is too deep for the screen is continued below, from the left edge.
    """
    if not leaves:
        return
    labels: dict[str, str] = {}
    for word, label, _ in leaves:
        labels[word] = f"{labels[word]}, {label}" if labels.get(word) else label
    root = grow_tree((word, weight) for word, _, weight in leaves)
    figures = {node: show_weight(node.weight) for node in root.walk()}
    figure_width = max(map(len, figures.values()))
    beside = max(map(cell_len, labels.values())) + figure_width + max(map(len, labels)) + 6
    room = max(screen.width - beside, _NARROWEST)
    lines = {} if screen.pick("unicode", "") else _ASCII_LINES

    tops = deque([root])
    while tops:
        top = tops.popleft()
        rows = []
        for indent, digits, node, continued in _rows(top, room):
            branch = Text.assemble(
                (indent.translate(lines), "muted"), (screen.safe(digits), "codeword")
            )
            ending = ("─" if digits else "") + ("┐" if node.children and not continued else " ")
            branch.append(ending.translate(lines), "muted")
            if continued:
                branch.append(screen.pick("…", "..."), "muted")
                tops.append(node)
            gap = " " * bool(node.children and node.is_word)  # it begins other codewords
            branch.append(gap + labels.get(node.prefix, ""), "symbol")
            rows.append((branch, node, continued or node is top))
        width = max(branch.cell_len for branch, _, _ in rows) + 2
        if top is not root:
            screen.line()
        for branch, node, is_link in rows:
            branch.pad_right(width - branch.cell_len)
            branch.append(figures[node].rjust(figure_width), "muted" if node.children else "")
            if node.is_word:
                branch.append(f"  {screen.safe(node.prefix)}", "codeword")
            elif is_link and node is not root:
                branch.append(f"  {screen.safe(node.prefix)}{screen.pick('…', '...')}", "muted")
            branch.rstrip()
        screen.print(Text("\n").join(branch for branch, _, _ in rows), soft_wrap=True)


def _rows(top: Node, room: int) -> Iterator[tuple[str, str, Node, bool]]:
    """Each row's line art, its edge's digits, its node, and whether that is continued below."""
    pending = [("", "", "", top)]
    while pending:
        indent, below, digits, node = pending.pop()
        continued = bool(node.children) and len(below) + 4 > room
        yield indent, digits, node, continued
        if continued:
            continue
        for at, (digits, child) in enumerate(reversed(list(node.branches()))):
            corner, rail = ("├─", "│ ") if at else ("└─", "  ")
            pending.append((below + corner, below + rail + " " * (len(digits) + 1), digits, child))
