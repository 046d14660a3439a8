"""The `columns` model: tables, JSON and logs come back the same, and small."""

import csv
import io
import random

import pytest
from support.crafting import models_of, mutated
from support.data import ROOT, noise
from support.engines import (
    COLUMNS,
    ENGINES,
    FASTEST,
    LZ,
    PYTHON,
    decoded,
    encoded,
    needs_native,
)
from support.fuzzing import check_body
from support.records import KINDS, ODD_VALUES, spoiled, table
from support.templates import random_body

import huffzip
from huffzip.errors import DamagedError
from huffzip.models import MODELS


def size_of(data, **options):
    return len(huffzip.compress(data, **{"level": 3, **options}))


def comes_back(engine, chunk, **recipe):
    """In every engine. Returns the model that it was stored under."""
    model, body = encoded(engine, chunk, COLUMNS, **recipe)
    for reader in ENGINES:
        assert decoded(reader, MODELS[model], body, len(chunk)) == chunk
    return model


@pytest.mark.parametrize("kind", KINDS)
def test_records_take_the_model_and_are_much_smaller(engine, kind):
    data = KINDS[kind](1500)
    packed = huffzip.compress(data, level=3)
    assert models_of(packed) == ["columns"]
    assert len(packed) < 0.75 * size_of(data, model="lz")
    assert huffzip.decompress(packed) == data


@needs_native
@pytest.mark.parametrize("level", [None, 1, 2])
def test_the_quick_levels_do_not_try_it(level):
    assert "columns" not in models_of(huffzip.compress(table(3000), level=level))


@needs_native
@pytest.mark.parametrize("kind", KINDS)
def test_a_higher_level_is_no_larger(kind):
    data = KINDS[kind](4000)
    sizes = [size_of(data, level=level) for level in (3, 6, 9)]
    assert sizes[1] <= 1.01 * sizes[0] and sizes[2] <= 1.01 * sizes[1]


@needs_native
def test_source_code_is_left_to_lz():
    source = b"".join(path.read_bytes() for path in sorted(ROOT.glob("huffzip/**/*.py")))
    assert models_of(huffzip.compress(source, level=3)) == ["lz"]


@pytest.mark.parametrize("kind", KINDS)
def test_spoiled_records_come_back(engine, kind):
    rng, models = random.Random(kind), []
    for seed in range(8 if engine is PYTHON else 40):
        chunk = spoiled(KINDS[kind](rng.choice([2, 40, 300]), seed), rng)
        models.append(comes_back(engine, chunk, level=rng.choice([3, 6, 9])))
    assert models.count(COLUMNS.number) > len(models) / 3


@pytest.mark.parametrize("line", [b"%d,%b,x\n", b'{"a":%d,"b":%b}\n', b"took %d ms for %b now\n"])
def test_odd_values_come_back_alone_and_as_whole_columns(engine, line):
    mixed = b"".join(line % (number, ODD_VALUES[number % 34]) for number in range(1000))
    assert comes_back(engine, mixed) == COLUMNS.number
    for value in ODD_VALUES:
        comes_back(engine, b"".join(line % (number, value) for number in range(60)))


@pytest.mark.parametrize("form", ["%d", "-%d", "%040d", "%x", "%032X", "0.%018d", "%de-7", "+%d."])
def test_numbers_of_every_length_come_back(engine, form):
    rng = random.Random(form)
    lines = (f"{row};{form % rng.getrandbits(rng.randint(1, 140))}\n" for row in range(3000))
    assert comes_back(engine, "".join(lines).encode()) == COLUMNS.number


def _with_a_stray_line(data):
    place = data.index(b"\n7", len(data) // 2) + 1
    return data[:place] + b'-- page 2, of the "orders --\n' + data[place:]


SAVED_AS = {
    "crlf": lambda count: table(count, lineterminator="\r\n"),
    "bom": lambda count: b"\xef\xbb\xbf" + table(count),
    "semicolons": lambda count: table(count, delimiter=";", decimal_mark=","),
    "tabs": lambda count: table(count, delimiter="\t"),
    "bars": lambda count: table(count, delimiter="|"),
    "all quoted": lambda count: table(count, quoting=csv.QUOTE_ALL),
    "a title": lambda count: b"Orders; the first quarter\n\n" + table(count),
    "a stray line": lambda count: _with_a_stray_line(table(count)),
    "ragged": lambda count: table(count).replace(b",\n", b"\n"),
    "no last line break": lambda count: table(count).rstrip(),
}


@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize("engine", [FASTEST, PYTHON], ids=lambda engine: engine.name)
def test_a_table_is_as_small_however_it_is_saved(engine, way):
    clean, saved = (
        encoded(engine, each(2000), COLUMNS, level=3) for each in (table, SAVED_AS[way])
    )
    assert len(saved[1]) < 1.1 * len(clean[1])


@needs_native
@pytest.mark.parametrize("kind", KINDS)
def test_a_chunk_may_start_anywhere(kind):
    """Also within a quoted field, where each later quote would seem to do the opposite."""
    data = KINDS[kind](2000)
    whole = size_of(data)
    assert max(size_of(data[start:]) for start in range(1, 1200, 7)) < 1.05 * whole


EXTREMES = {
    "100,000 columns": lambda: (b",".join(b"%d" % n for n in range(100_000)) + b"\n") * 5,
    "a new key in each record": lambda: b"".join(b'{"k%d":%d}\n' % (n, n) for n in range(200_000)),
    "nested objects": lambda: b'{"a":' * 100_000 + b"1" + b"}" * 100_000,
    "nested arrays": lambda: b'[1,{"b":[' * 100_000 + b"]}]" * 100_000,
    "closed and never opened": lambda: b'"a":1}],' * 300_000,
    "one line": lambda: b"17,4.5,x," * 1_000_000,
    "open quotes": lambda: b'1,"a,2\n' * 400_000,
    "only separators": lambda: b",,,,,,,\n" * 500_000,
    "only line breaks": lambda: b"\n" * 3_000_000,
    "one number": lambda: b"1234567890" * 300_000,
    "backslashes": lambda: b'{"a":"' + b'\\"' * 1_000_000,
    "every byte": lambda: table(3000) + bytes(range(256)),
    "noise": lambda: noise(1_000_000).replace(b"\xff", b"\n"),
}


@needs_native
@pytest.mark.parametrize("name", EXTREMES)
def test_extremes_come_back(name):
    data = EXTREMES[name]()
    assert huffzip.decompress(huffzip.compress(data, model="columns")) == data
    assert size_of(data) < 1.05 * size_of(data, model="lz") + 100


def test_a_chunk_with_no_byte_left_for_a_marker_goes_to_lz(engine):
    assert comes_back(engine, table(300) + bytes(range(256))) == LZ.number


@needs_native
def test_chunks_stand_alone_for_threads_seeks_and_salvage():
    data = table(3000) * 50
    packed = huffzip.compress(data, model="columns", threads=1)
    assert models_of(packed) == ["columns"] * 3
    assert huffzip.compress(data, model="columns", threads=3) == packed
    assert huffzip.decompress(packed, threads=3) == data
    with huffzip.open(io.BytesIO(packed)) as file:
        for place in 9_000_000, 17, (4 << 20) - 50:
            file.seek(place)
            assert file.read(100) == data[place : place + 100]


@pytest.mark.parametrize("seed", range(8))
def test_every_legal_body_decodes(engine, seed):
    rng, valid = random.Random(seed), 0
    for _ in range(12):
        body, original, is_valid = random_body(rng, rng.choice([1, 7, 60, 700]))
        valid += is_valid
        if is_valid:
            assert decoded(engine, COLUMNS, body, len(original)) == original
        for size in len(original) + 1, len(original) - is_valid:
            if size > 0 and (is_valid or size == len(original)):
                with pytest.raises(DamagedError):
                    decoded(engine, COLUMNS, body, size)
    assert valid > 3


@needs_native
@pytest.mark.parametrize("seed", range(4))
def test_the_engines_agree_on_damaged_bodies(seed):
    rng, verdicts = random.Random(seed), []
    while len(verdicts) < 400:
        body, original, _ = random_body(rng, rng.choice([1, 5, 20]))
        for _ in range(20 * (0 < len(original) < 5000)):
            verdicts.append(check_body(COLUMNS, len(original), mutated(body, rng)))
    assert 0 < sum(verdicts) < len(verdicts)
