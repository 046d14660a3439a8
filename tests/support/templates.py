"""Builds bodies of model 6 at random, straight from docs/format.md, with their originals.

It shares no code with the decoders, and writes what no encoder would choose.
"""

from huffzip.engines.engine import varints
from support.columns import digits, parsed, plain, random_column, sparse

MARKER = b"\xff"
ALPHABETS = ("{:019d}", 10**19), ("{:016X}", 16**16), ("{:016x}", 16**16)
SHAPES = b"0", b"-0.00", b"n/a", b"0000-00-00", b"0" * 16, b"0" * 19, b"x" + b"0" * 20, b"0" * 64


def indexes(values):
    """A column of integers in two planes of signed digits."""
    return digits([[each & 255 for each in values], [each + 128 >> 8 for each in values]]).stored


def packed(rng, data):
    return rng.choice([plain, sparse, parsed])(bytes(data))


def by_first_use(values):
    numbers = {}
    return [numbers.setdefault(value, len(numbers)) for value in values]


def references(rng, numbers, earlier=()):
    """Entries are numbered in the order of their first use."""
    count, entries = len(numbers), len({*numbers})
    kind = rng.choice([1, *[0] * (entries == count), *[2, 3] * bool(count)])
    if kind < 2:
        return bytes([kind]) + (varints([entries]) + indexes(numbers)) * kind
    keys = {0: [0] * count, 1: [0, *numbers]}
    keys |= {2 + k: [*other, 0] for k, other in enumerate(earlier) if abs(len(other) - count) < 2}
    context, codes, far, latest, seen = rng.choice([*keys]), [], [], {}, 0
    for number, key in zip(numbers, keys[context], strict=False):
        index = number if kind == 2 else seen - 1 - number
        if number == seen:
            codes.append(1)
            seen += 1
        elif number == latest.get(key, 0) and rng.random() < 0.9:
            codes.append(0)
        elif index < 253 and rng.random() < 0.9:
            codes.append(2 + index)
        else:
            codes.append(255)
            far.append(index)
        latest[key] = number
    return bytes([kind]) + varints([context]) + packed(rng, codes) + indexes(far) * bool(far)


def entries(rng, count, texts):
    """The stored entries and their values. Adds to the texts."""
    alphabet, shapes = rng.randrange(3), rng.sample(range(128, 256), rng.choice([0, 1, 3]))
    codes = [rng.choice([0, *shapes]) for _ in range(count)]
    stored, printed = b"", {}
    for code in sorted({*codes} - {0}):
        texts.append(shape := rng.choice(SHAPES))
        form, limit = ALPHABETS[alphabet]
        rows = [""] * codes.count(code)
        while len(rows[0]) < shape.count(b"0"):
            column = random_column(rng, len(rows))
            stored += column.stored
            pairs = zip(column.values, rows, strict=True)
            rows = [form.format(value % 2**64 % limit) + row for value, row in pairs]
        printed[code] = iter([_fill(shape, row) for row in rows])
    values, text = [], b""
    for place, code in enumerate(codes):
        if not code:
            codes[place] = shared = rng.choice([0, rng.randint(0, min(len(text), 127))])
            texts.append(bytes(rng.choices(b"ab0,\n\0", k=rng.choice([0, 1, 3, 8, 17, 40]))))
            text = text[:shared] + texts[-1]
        values.append(next(printed[code]) if code else text)
    return bytes([alphabet]) + packed(rng, codes) + stored, values


def _fill(shape, number):
    slots = iter(number[len(number) - shape.count(b"0") :].encode())
    return bytes(next(slots) if byte == ord("0") else byte for byte in shape)


def random_body(rng, count):
    """Of about this many records. It is not valid if it has more texts or steps than its size."""
    texts, last = [], rng.choice([0, 1, 2, 5, 12])
    columns = range(1, last + 1)
    templates = [
        [(column, rng.randrange(2)) for column in (*rng.sample(columns, rng.randint(0, last)), 0)]
        for _ in range(rng.choice([1, 2, min(count, 300)]))
    ]
    steps = [step for template in templates for step in template]
    pieces = [*dict.fromkeys(steps)]
    stored, literals = entries(rng, len(pieces), texts)
    body = varints([last, len(steps)]) + references(rng, by_first_use(steps)) + stored
    body += indexes([column for column, _ in pieces])
    records = [*range(len(templates)), *rng.choices(range(len(templates)), k=count)]
    body += varints([len(records)]) + references(rng, records)
    used = [step for number in records for step in templates[number]]
    earlier, values, first = [records], {0: iter(bytes, None)}, 1
    while first <= last:
        pool = range(first, first := first + rng.choice([1, rng.randint(1, last + 1 - first)]))
        owners = sorted(column for column, _ in used if column in pool)
        numbers = by_first_use(rng.choices(range(rng.choice([1, 4, 400, 10**9])), k=len(owners)))
        stored, distinct = entries(rng, len({*numbers}), texts)
        body += varints([len(pool)]) + references(rng, numbers, earlier) + stored
        earlier.append(numbers)
        for column in pool:
            pairs = zip(numbers, owners, strict=True)
            values[column] = iter([distinct[each] for each, owner in pairs if owner == column])
    literal_of = dict(zip(pieces, literals, strict=True))
    original = b"".join(literal_of[step] + next(values[step[0]]) for step in used)
    joined = MARKER.join([*texts, b""])
    is_valid = max(len(joined), len(used)) <= len(original)
    return MARKER + varints([len(joined), 0]) + packed(rng, joined) + body, original, is_valid
