"""A quick, seeded run of the fuzz target, with blind mutations in place of atheris."""

import random

import pytest
from support import fuzzing


@pytest.mark.parametrize("seed", range(2))
def test_mutated_golden_files_are_read_alike_or_refused_alike(seed):
    rng = random.Random(seed)
    seeds = list(fuzzing.seeds())
    assert len(seeds) > 50
    for _ in range(700):
        data = bytearray(rng.choice(seeds))
        for _ in range(rng.randrange(1, 4)):
            at = rng.randrange(min(len(data), rng.choice([30, 100, 4000])))
            data[at : at + rng.choice([0, 1, 1, 1, 5])] = rng.randbytes(rng.choice([1, 1, 1, 2]))
        fuzzing.check(bytes(data))
