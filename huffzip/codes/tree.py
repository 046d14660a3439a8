"""A prefix code as a tree, for the steps and the drawings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction


class Node:
    """The codewords that begin with `prefix`. In a prefix code, only a leaf `is_word`."""

    __slots__ = ("children", "is_word", "prefix", "weight")

    def __init__(self, prefix: str) -> None:
        self.prefix = prefix
        self.is_word = False
        self.weight: Fraction | int = 0
        self.children: list[Node] = []  # in the order of their digits

    def branches(self) -> Iterator[tuple[str, Node]]:
        """Each edge's digits and the node at its end. A run with no fork is one edge."""
        for child in self.children:
            while len(child.children) == 1 and not child.is_word:
                child = child.children[0]
            yield child.prefix[len(self.prefix) :], child

    def walk(self) -> Iterator[Node]:
        """This node and all below it, each before its children."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.children)


def grow_tree(leaves: Iterable[tuple[str, Fraction | int]]) -> Node:
    """The root of the tree of these (codeword, weight) pairs."""
    root = Node("")
    path = [root]  # down to the latest leaf
    for codeword, weight in sorted(leaves):
        while not codeword.startswith(path[-1].prefix):
            path.pop()
        for length in range(len(path), len(codeword) + 1):
            path.append(Node(codeword[:length]))
            path[-2].children.append(path[-1])
        leaf = path[-1]
        leaf.weight, leaf.is_word = leaf.weight + weight if leaf.is_word else weight, True
    for node in reversed(list(root.walk())):
        node.weight = sum((child.weight for child in node.children), node.weight)
    return root
