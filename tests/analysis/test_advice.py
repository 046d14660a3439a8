"""The command that `stats` recommends gives what it promises, and earns its place."""

import random

import numpy as np
import pytest
from support.engines import needs_native

import huffzip
from huffzip.analysis.survey import SurveyOptions, survey
from huffzip.analysis.verdict import recommended, verdict
from huffzip.stream.sources import opened

pytestmark = needs_native


def advice_on(data):
    with opened(data) as (_, file):
        return survey(file, SurveyOptions((), thorough=False, advise=True))


def test_a_sample_finds_copies_that_are_far_apart_and_says_that_it_is_one():
    generator = random.Random(0)
    data = b"".join(generator.randbytes(1_500_000) * 2 for _ in range(8))
    report = advice_on(data)
    level = recommended(report)
    real = len(huffzip.compress(data, level=level))
    assert real < 0.7 * len(data)
    assert report.models.sizes[level] == pytest.approx(real, rel=0.03)
    assert level in report.models.estimated and "judging by a sample" in verdict(report)


def test_a_sample_promises_nothing_from_copies_that_no_chunk_can_hold():
    assert recommended(advice_on(random.Random(0).randbytes(9_000_000) * 2)) is None


def test_quantised_weights_need_no_slow_command():
    weights = np.random.default_rng(0).normal(0, 20, 400_000).clip(-127, 127).astype("i1")
    found = huffzip.stats(weights.tobytes(), schemes="huffman")
    assert found.command == "huffzip compress" and "--best" not in found.verdict
