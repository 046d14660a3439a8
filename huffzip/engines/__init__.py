"""Engines move the bits: in Python, or in C for one instruction set."""

import os
from functools import cache, partial

from huffzip.engines.engine import Engine
from huffzip.errors import UsageError

try:
    from huffzip.engines.native import KERNELS, NativeEngine
except ImportError:  # installed without a C compiler
    KERNELS = ()

HAS_EXTENSION = bool(KERNELS)
ENGINE_NAMES = ("auto", "bitarray", "scalar", "avx2", "avx512", "neon")

_VARIABLE = "HUFFZIP_ENGINE"
_ENCODED = _VARIABLE if os.name == "nt" else _VARIABLE.encode()


def available_engines() -> list[str]:
    """The engines that can run here, the fastest first."""
    return [*KERNELS, "bitarray"]


def find_engine(name: str | None = None) -> Engine:
    """The engine of that name; by default the one in HUFFZIP_ENGINE, or else the fastest."""
    # For a variable that is not set, `os.environ.get` raises and catches two exceptions, which
    # takes a tenth as long as decoding a short message. CPython's own table tells at once.
    if not name and _ENCODED in getattr(os.environ, "_data", (_ENCODED,)):
        name = os.environ.get(_VARIABLE)
    return _load(name or "auto")


@cache
def _load(name: str) -> Engine:
    if name not in ENGINE_NAMES:
        raise UsageError(f"unknown engine {name!r} (choose from {', '.join(ENGINE_NAMES)})")
    available = available_engines()
    if name == "auto":
        name = available[0]
    if name not in available:
        why = "this CPU cannot run it" if HAS_EXTENSION else "the C extension is not installed"
        raise UsageError(f"no {name} engine: {why} (choose from {', '.join(available)})")
    if name == "bitarray":
        from huffzip.engines.python import BitarrayEngine

        return BitarrayEngine()
    return NativeEngine(name, partial(_load, "bitarray"))
