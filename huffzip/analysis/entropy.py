"""Entropy of arrays of symbols: alone, given the symbols before, and along the input."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from huffzip.analysis.report import Conditional, Structure

Numbers = NDArray[np.integer[Any]]

_STEP = 1 << 17  # items at a time, where numpy would make a wider copy of them all
_PROFILE_PLACES = 48
_SHORTEST_STRETCH = 512  # symbols: a shorter one would mostly show its own shortness

# Past either of these, a conditional entropy says more about the input's length than its source.
_MOST_SEEN_ONCE = 0.05  # a share of the symbols; Good and Turing's measure of what is yet unseen
_MOST_BIAS = 0.1  # bits, by Miller and Madow's formula


def entropies(counts: Numbers) -> NDArray[np.float64]:
    """The entropy of each row of counts, in bits per symbol."""
    totals = counts.sum(axis=-1, keepdims=True)
    return np.asarray((counts / totals * np.log2(totals / np.maximum(counts, 1))).sum(axis=-1))


def tally(symbols: Numbers, alphabet: int) -> Numbers:
    """How often each number below `alphabet` occurs."""
    counts = np.zeros(alphabet, np.int64)
    for start in range(0, len(symbols), _STEP):
        counts += np.bincount(symbols[start : start + _STEP], minlength=alphabet)
    return counts


def find_structure(symbols: Numbers, alphabet: int, whole: bool) -> Structure:
    """`symbols` are numbers below `alphabet`: the whole input, or a sample of it in order."""
    places = max(min(len(symbols) // _SHORTEST_STRETCH, _PROFILE_PLACES), 1)
    stretches = np.array_split(symbols, places) if len(symbols) else []
    return Structure(
        tuple(_conditional(symbols, alphabet, order) for order in (1, 2)),
        tuple(float(entropies(tally(stretch, alphabet))) for stretch in stretches),
        None if whole else len(symbols),
    )


def _conditional(symbols: Numbers, alphabet: int, order: int) -> Conditional:
    """Σ p(context, symbol) log2(1 / p(symbol | context)), over every symbol that has a context.

    The groups are counted by sorting, which needs room in proportion to the input. A table for
    all that could occur would be slow for a small file, and impossible for words.
    """
    total = len(symbols) - order
    if total <= 0:
        return Conditional(0.0, reliable=False)
    width = (alphabet - 1).bit_length()
    keys: Numbers = symbols[:total].astype(np.uint32 if width * (order + 1) <= 32 else np.uint64)
    for offset in range(1, order + 1):
        keys <<= width
        keys |= symbols[offset : offset + total]
    keys.sort()

    bits, seen_once, freedom = 0.0, 0, 0
    # Cut only where a context begins, so that each piece has its contexts whole.
    cuts = np.searchsorted(keys, keys[::_STEP] >> width << width).tolist()
    for start, end in pairwise(sorted({*cuts, total})):
        piece = keys[start:end]
        groups = _run_starts(piece)
        counts = np.diff(groups, append=len(piece))
        contexts = _run_starts(piece[groups] >> width)
        bits += _n_log_n(np.diff(groups[contexts], append=len(piece))) - _n_log_n(counts)
        seen_once += int(np.count_nonzero(counts == 1))
        freedom += len(groups) - len(contexts)
    bias = freedom / (2 * total * math.log(2))
    return Conditional(bits / total, seen_once <= _MOST_SEEN_ONCE * total and bias <= _MOST_BIAS)


def _n_log_n(counts: Numbers) -> float:
    repeated = counts[counts > 1]
    return float((repeated * np.log2(repeated)).sum())


def _run_starts(values: Numbers) -> Numbers:
    return np.flatnonzero(np.concatenate(([True], values[1:] != values[:-1])))
