"""Code trees in Graphviz's DOT language."""

from collections.abc import Iterator

from huffzip.analysis.comparison import Comparison, SchemeCode
from huffzip.codes.tree import grow_tree
from huffzip.text.figures import weight_writer
from huffzip.text.labels import label

_LONGEST_LABEL = 200  # characters


def graph(comparison: Comparison) -> str:
    """One graph, with a tree for each scheme."""
    lines = [
        "digraph code {",
        '  graph [ordering=out, fontname="Helvetica", ranksep=0.35];',
        '  node [fontname="Helvetica", fontsize=11, height=0.3, width=0.4, color="#666666"];',
        '  edge [fontname="Helvetica", fontsize=11, arrowhead=none, color="#666666"];',
    ]
    for result in comparison.results:
        lines += (f"  {statement};" for statement in _statements(comparison, result))
    return "\n".join([*lines, "}\n"])


def _statements(comparison: Comparison, result: SchemeCode) -> Iterator[str]:
    weights = comparison.blocks.weights
    write, number = weight_writer(weights.values()), comparison.results.index(result)
    symbols = {word: symbol for symbol, word in result.code.codewords.items()}
    nodes = list(grow_tree((word, weights[symbol]) for word, symbol in symbols.items()).walk())
    names = {node: f"n{number}_{index}" for index, node in enumerate(nodes)}
    average = f", L = {float(comparison.average_length(result)):.4f}"
    title = _string(result.name + ("" if comparison.options.lengths else average))
    yield f"title{number} [label={title}, shape=plaintext, fontsize=14]"
    yield f"title{number} -> {names[nodes[0]]} [style=invis]"
    for node in nodes:
        if node.children:
            yield f"{names[node]} [label={_string(write(node.weight))}]"
        else:
            text = _string(f"{label(symbols[node.prefix])} ({write(node.weight)})", node.prefix)
            look = 'shape=box, style="rounded,filled", fillcolor="#e3f0fb"'
            yield f"{names[node]} [label={text}, {look}]"
        for child in node.children:
            yield f'{names[node]} -> {names[child]} [label=" {child.prefix[-1]}"]'


def _string(*lines: str) -> str:
    """Lines as one quoted label. Graphviz gives a meaning to backslashes and to entities."""
    short = (line if len(line) <= _LONGEST_LABEL else f"{line[:_LONGEST_LABEL]}…" for line in lines)
    escaped = (
        line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in short
    )
    return '"' + "\\n".join(escaped) + '"'
