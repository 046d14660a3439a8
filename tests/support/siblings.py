"""Inputs on which a model is easily chosen badly. Each seed makes a different one."""

import base64
import hashlib

import numpy as np

from support.data import PROSE


def _lines(form, rows, size):
    lines, total = [], 0
    for row in rows:
        lines.append(form(row))
        if (total := total + len(lines[-1])) >= size:
            break
    return b"".join(lines)


def counter(random, size):
    form = random.choice(["%d\n", "%x\n", "%o\n", "%08d\n", "%08X,", "id-%d ", "%12d\r\n"]).encode()
    first, step = 10 ** int(random.integers(10)), int(random.choice([1, 1, 2, 7, 1000]))
    return _lines(form.__mod__, range(first, 1 << 60, step), size)


def wrapped(random, size):
    period = int(random.choice([2, 3, 10, 256, 1000]))
    forms = (
        lambda n: b"%d,%d\n" % (n, n % period),
        lambda n: b"10.%d.%d.%d\n" % (n // period**2, n // period % period, n % period),
        lambda n: b"%02d:%02d:%02d\n" % (n // 3600 % 24, n // 60 % 60, n % 60),
    )
    return _lines(forms[random.integers(3)], range(int(random.integers(10**5)), 1 << 60), size)


def digests(random, size):
    length, spell = random.choice([16, 20, 32]), random.choice([base64.b16encode, base64.b64encode])
    return _lines(
        lambda n: b"%s  part%06d.bin\n" % (spell(hashlib.sha256(b"%d" % n).digest()[:length]), n),
        range(int(random.integers(10**5)), 1 << 60),
        size,
    )


def digit_sums(random, size):
    base, numbers = int(random.integers(2, 5)), np.arange(size)
    sums = sum(numbers // base**place % base for place in range(22))
    return (97 + sums % base).astype("u1").tobytes()


def labels(random, size):
    kind, run = random.choice(["u4", "u8"]), int(random.choice([1, 5, 20]))
    table = random.integers(0, 2**31, int(random.choice([20, 200, 3000]))).astype(kind) ** 2
    return random.choice(table, size // table.itemsize // run).repeat(run)


def decimals(random, size):
    values = random.normal(20, random.choice([1, 5, 300]), size // 8)
    return values.round(int(random.integers(3))).astype(random.choice(["f4", "f8"]))


def far_copies(random, size):
    copies = int(random.integers(2, 8))
    part = np.sin(np.arange(size // copies // 4) / 50) + random.normal(0, 0.01, size // copies // 4)
    tiled = np.tile(part.astype("f4"), copies)
    return tiled if random.integers(2) else tiled.tobytes()


def sparse(random, size):
    values = random.normal(size=size // 8).astype(random.choice(["f4", "f8"]))
    return np.where(random.random(len(values)) < random.choice([0.002, 0.01, 0.1]), values, 0)


def dates(random, size):
    unit = random.choice(["D", "h", "m"])
    steps = random.integers(0, random.choice([100, 1500]), size // 8)
    return (np.datetime64("2020-01-01", unit) + steps).astype("datetime64[ns]")


def channels(random, size):
    count, kind = int(random.choice([3, 19, 64, 200])), np.dtype(random.choice(["i2", "i4"]))
    steps = random.integers(-20, 21, (size // count // kind.itemsize, count))
    return steps.cumsum(axis=0).astype(kind)


def records(random, size):
    width = int(random.integers(3, 9))
    rows = size // 8 // width
    kinds = (
        np.arange(rows),
        random.integers(-3, 4, rows).cumsum().astype("f8"),
        random.integers(0, 100, rows).astype("f8"),
        10**15 + random.integers(0, 1000, rows).cumsum(),
        np.full(rows, 1.5),
    )
    return np.asarray(np.rec.fromarrays([kinds[each] for each in random.integers(0, 5, width)]))


def mixture(random, size):
    arrays = random.choice([labels, decimals, sparse, channels], 2)
    parts = [kind(random, size // 3).tobytes() for kind in arrays]
    parts.insert(random.integers(3), counter(random, size // 3) if random.integers(2) else PROSE)
    return b"".join(parts)


KINDS = [
    counter,
    wrapped,
    digests,
    digit_sums,
    labels,
    decimals,
    far_copies,
    sparse,
    dates,
    channels,
    records,
    mixture,
]


def sibling(seed, size=1_500_000):
    return KINDS[seed % len(KINDS)](np.random.default_rng(seed), size)
