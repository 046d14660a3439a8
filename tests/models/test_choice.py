"""The promises of a level, on inputs for which a model is easily chosen badly."""

import pytest
import zstandard
from support.engines import needs_native
from support.siblings import KINDS, sibling

import huffzip

pytestmark = needs_native

# The lowest level that tries each model, and the most by which it may be smaller and yet lose.
ENTRANTS = {
    "bytes": (0, 1.05),
    "planes": (0, 1.05),
    "numbers": (0, 1.05),
    "lz": (1, 1.05),
    "columns": (3, 1.05 * 1.1),
    "bwt": (9, 1.05),
}


def size_of(data, level, model="auto"):
    return len(huffzip.compress(data, level=level or None, model=model))


def check_levels(data, levels):
    is_array = not isinstance(data, bytes)
    plain = data.tobytes() if is_array else data
    zstd, lowest = len(zstandard.compress(plain, 3)), len(plain)
    slack = max(len(plain), 1e6) / 1000  # for inputs that shrink to nothing
    for level in levels:
        size = size_of(data, level)
        for model, (first, margin) in ENTRANTS.items():
            if level >= first and (level or is_array):  # text with no level has no choice
                assert size <= margin * size_of(data, level, model) + slack, (level, model)
        assert size <= 1.02 * lowest + slack, level
        assert level < 3 or size <= 1.1 * zstd + slack, level
        lowest = min(lowest, size)


@pytest.mark.parametrize("seed", range(2 * len(KINDS)))
def test_quick_levels_choose_well_from_a_sample(seed):
    check_levels(sibling(seed), range(5))


@pytest.mark.parametrize("seed", range(len(KINDS)))
def test_more_effort_never_costs_size(seed):
    check_levels(sibling(seed, 150_000), range(10))


@pytest.mark.parametrize("unit", [b"\0", b"abcdefg", bytes(range(251))])
def test_the_best_level_is_content_with_a_quick_parse_of_endless_repeats(unit):
    data = unit * (3_000_000 // len(unit))
    packed = huffzip.compress(data, level=9)
    assert packed == huffzip.compress(data, level=1, model="lz")
    assert len(packed) < 400 and huffzip.decompress(packed) == data
