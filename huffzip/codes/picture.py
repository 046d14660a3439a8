"""A code's tree in SVG. It grows from the left, so that a leaf has a whole row for its label."""

from collections.abc import Mapping
from html import escape
from typing import Any
from unicodedata import east_asian_width

from huffzip.codes.tree import Node, grow_tree
from huffzip.codes.weights import Weight, exact
from huffzip.errors import UsageError
from huffzip.text.figures import weight_writer
from huffzip.text.labels import label

MOST_DRAWN = 1024  # symbols

_LONGEST_LABEL = 48  # characters; the whole is in a tooltip
_CELL, _ROW, _MARGIN, _GAP = 9, 32, 16, 20  # pixels: a character of the font takes at most a cell
_FONT = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14"'
_INK, _LINE, _DIGIT, _FILL = "#1f2328", "#8c959f", "#0969da", "#e3f0fb"


def draw_svg(codewords: Mapping[Any, str], weights: Mapping[Any, Weight] | None) -> str:
    if len(codewords) > MOST_DRAWN:
        raise UsageError(f"a picture is limited to {MOST_DRAWN:,} symbols, not {len(codewords):,}")
    names = {word: label(s if isinstance(s, str) else repr(s)) for s, word in codewords.items()}
    leaves = {word: exact((weights or {}).get(s, 0)) for s, word in codewords.items()}
    root = grow_tree(leaves.items())
    nodes = [node for node in root.walk() if node is root or len(node.children) != 1]
    write = weight_writer(leaves.values())
    figures = {node: write(node.weight) if weights else "" for node in nodes}
    short = {
        word: name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…"
        for word, name in names.items()
    }

    box = max(map(_width, figures.values())) + 10  # the width of a node
    level = box + 28
    rows = {word: _MARGIN + _ROW // 2 + _ROW * at for at, word in enumerate(sorted(names))}
    y: dict[Node, int] = {}
    for node in reversed(nodes):
        ends = [y[child] for _, child in node.branches()] or [rows[node.prefix]]
        y[node] = (ends[0] + ends[-1]) // 2
    name_x = _MARGIN + level * max(map(len, names)) + box + _GAP
    word_x = name_x + max(map(_width, short.values())) + _GAP

    lines, boxes, texts = [], [], []
    for node in nodes:
        x = _MARGIN + level * len(node.prefix)
        for digits, child in node.branches():
            end = _MARGIN + level * len(child.prefix)
            lines.append(f'<path d="M{x + box // 2} {y[node]}V{y[child]}H{end}"/>')
            texts.append(_text(end - 8, y[child] - 10, digits, _DIGIT, "end"))
        height, fill = 22 if weights else box, "white" if node.children else _FILL
        boxes.append(
            f'<rect x="{x}" y="{y[node] - height // 2}" width="{box}" height="{height}" rx="5" '
            f'fill="{fill}"/>'
        )
        if weights:
            texts.append(_text(x + box // 2, y[node], figures[node], _INK, "middle"))
        if not node.children:
            lines.append(f'<path d="M{x + box} {y[node]}H{name_x - 6}" stroke-dasharray="1 4"/>')
            name = _text(name_x, y[node], short[node.prefix], _INK)
            texts.append(f"<g><title>{escape(names[node.prefix])}</title>{name}</g>")
            texts.append(_text(word_x, y[node], node.prefix, _DIGIT))

    width, height = word_x + max(map(_width, names)) + _MARGIN, 2 * _MARGIN + _ROW * len(names)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" {_FONT} xml:space="preserve">',
            f'<rect width="{width}" height="{height}" fill="white"/>',
            f'<g stroke="{_LINE}" fill="none">',
            *lines,
            *boxes,
            "</g>",
            *texts,
            "</svg>\n",
        ]
    )


def _text(x: int, y: int, text: str, colour: str, anchor: str = "start") -> str:
    return f'<text x="{x}" y="{y + 5}" fill="{colour}" text-anchor="{anchor}">{escape(text)}</text>'


def _width(text: str) -> int:
    """Generous, since the font that will draw other scripts is unknown."""
    return _CELL * sum(1 + (east_asian_width(each) in "WF" or each > "\u08ff") for each in text)
