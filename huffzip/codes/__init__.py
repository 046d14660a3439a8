"""Prefix codes: build one from weights, measure it, check it, and use it.

>>> from huffzip.codes import Source
>>> Source({"a": 2, "b": 1, "c": 1}).code().encode("abac")
bitarray('010011')
"""

from typing import TYPE_CHECKING

from huffzip.lazy import load_on_first_use

__all__ = [
    "Check",
    "Code",
    "DecodeError",
    "Fork",
    "Grade",
    "Interval",
    "MarkovSource",
    "Measures",
    "Source",
    "check",
    "dangling_suffixes",
    "split",
]

if TYPE_CHECKING:
    from huffzip.codes.code import Code
    from huffzip.codes.decodability import Check, check, dangling_suffixes
    from huffzip.codes.markov import MarkovSource
    from huffzip.codes.source import Grade, Measures, Source
    from huffzip.codes.splitting import DecodeError, split
    from huffzip.codes.steps import Fork, Interval
else:
    # The compressor needs only the schemes, and should not wait for the rest to load.
    __getattr__, __dir__ = load_on_first_use(
        globals(),
        {
            "code": "Code",
            "decodability": "Check check dangling_suffixes",
            "markov": "MarkovSource",
            "source": "Grade Measures Source",
            "splitting": "DecodeError split",
            "steps": "Fork Interval",
        },
    )
