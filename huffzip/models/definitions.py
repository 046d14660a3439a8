"""The models' Python, which only the bitarray engine needs, and so is loaded late."""

from functools import cache
from importlib import import_module
from typing import Any


@cache
def definition(module: str) -> Any:
    return import_module(f"huffzip.models.{module}")


def load_definitions(model: str) -> None:
    """A file may be finished as Python exits, and by then nothing can be imported."""
    for module in "lz.parse", "lz.streams", "numbers.costs", "numbers.sparse":
        definition(module)
    if model in ("bwt", "best"):
        definition("bwt.suffixes")
