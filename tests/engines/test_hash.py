"""Our own XXH3, on every kernel set, against the `xxhash` package."""

import random

import pytest
from support.data import MIB, PROSE, noise, repeated
from support.engines import BWT, BYTES, LZ, NATIVE_ENGINES, NUMBERS, PLANES
from xxhash import xxh3_64_intdigest

from huffzip.codes.schemes import SCHEMES
from huffzip.models import MODELS

# A check seeds each hash with the one before, so any seed can occur. These reach each carry.
SEEDS = [0, 1, 2**31, 2**32 - 1, 2**32, 2**63, 2**64 - 1]
pytestmark = pytest.mark.parametrize("engine", NATIVE_ENGINES, ids=lambda engine: engine.name)


def test_every_length_up_to_four_rounds(engine):
    ours, rng = engine.hash, random.Random(0)
    for whole in noise(4200), bytes(4200), b"\xff" * 4200:
        for size in range(4100):
            data = memoryview(whole)[size % 67 :][:size]  # at every alignment
            for seed in *SEEDS, rng.getrandbits(64):
                assert ours(data, seed) == xxh3_64_intdigest(data, seed), (size, seed)


def test_lengths_around_a_block_and_a_chunk(engine):
    ours, whole = engine.hash, memoryview(noise(8 * MIB + 65))
    for edge in 64 << 10, 128 << 10, MIB, 8 * MIB:
        for size in (edge + step for step in (-65, -64, -1, 0, 1, 64, 65)):
            for seed in 0, 0x0123456789ABCDEF:
                assert ours(whole[:size], seed) == xxh3_64_intdigest(whole[:size], seed)


@pytest.mark.parametrize("model", [BYTES, PLANES, BWT, LZ, NUMBERS], ids=lambda model: model.name)
def test_a_digest_made_while_coding_is_that_of_the_whole(engine, model):
    ramp = b"".join(number.to_bytes(4, "little") for number in range(40_000))
    whole = memoryview(ramp + repeated(PROSE, 140_000) + noise(20_000) + bytes(20_000))
    for size in 1, 240, 241, 1024, 1025, 16384, 16385, 131072, 131073, len(whole):
        recipe = engine.propose(model, whole[:size], 0, 0, forced=True)
        number, _, body, digest = engine.encode(whole[:size], recipe, SCHEMES["huffman"])
        assert MODELS[number].name == model.name or size < 1024
        assert digest == xxh3_64_intdigest(body, xxh3_64_intdigest(whole[:size]))
        assert engine.decode(MODELS[number], body, engine.allocate(size)) == digest
