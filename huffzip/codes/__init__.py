"""Prefix codes: build one from weights, measure it, check it, and use it.

>>> from huffzip.codes import Source
>>> Source({"a": 2, "b": 1, "c": 1}).code().encode("abac")
bitarray('010011')
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Check",
    "Code",
    "DecodeError",
    "Fork",
    "Interval",
    "Measures",
    "Source",
    "check",
    "split",
]

if TYPE_CHECKING:
    from huffzip.codes.code import Code
    from huffzip.codes.decodability import Check, check
    from huffzip.codes.source import Measures, Source
    from huffzip.codes.splitting import DecodeError, split
    from huffzip.codes.steps import Fork, Interval
else:
    # The compressor needs only the schemes, and should not wait for the rest to load.
    _HOMES = {
        "Check": "decodability",
        "Code": "code",
        "DecodeError": "splitting",
        "Fork": "steps",
        "Interval": "steps",
        "Measures": "source",
        "Source": "source",
        "check": "decodability",
        "split": "splitting",
    }

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__():
        return sorted({*globals(), *__all__})
