"""Where the project's files are, and data to compress."""

import random
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CORPUS = ROOT / "corpus"
GOLDEN = ROOT / "tests" / "golden"

MIB = 1 << 20
PROSE = (CORPUS / "prose.txt").read_bytes()


def noise(size):
    return random.Random(size).randbytes(size)


def repeated(data, size):
    return (data * (size // len(data) + 1))[:size]


def sample(size, seed=0):
    """Compressible lines, in which no long stretch repeats."""
    alphabet = (b"eeeettaaonis hrdl" * 15 + b"\n")[:256]
    return random.Random(seed).randbytes(size).translate(alphabet)
