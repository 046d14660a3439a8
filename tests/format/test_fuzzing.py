"""A quick, seeded run of the fuzz target, with blind mutations in place of atheris."""

import random

import pytest
from support import fuzzing
from support.crafting import mutated

from huffzip.models import MODELS


@pytest.mark.parametrize("seed", range(2))
def test_mutated_golden_files_are_read_alike_or_refused_alike(seed):
    rng = random.Random(seed)
    seeds = list(fuzzing.seeds())
    assert len(seeds) > 50 and {seed[0] for seed in seeds} == set(range(len(MODELS) + 1))
    for _ in range(700):
        fuzzing.check(mutated(rng.choice(seeds), rng))
