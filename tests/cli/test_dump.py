"""`huffzip dump`."""

import io
import json
import re
from contextlib import nullcontext

import pytest
from support.commands import UTF8
from support.data import PROSE, ROOT

import huffzip
from huffzip.analysis.dump import dump

GOLDEN = ROOT / "tests" / "golden"
MODELS = "bytes", "planes", "bwt", "lz", "numbers"
NESTED = (
    "numbers-sparse",
    "numbers-parsed-bitmap",
    "fields-nested",
    "fields-packings",
    "fields-lead",
)
FAULTS = json.loads((GOLDEN / "invalid.json").read_text())


def parts_of(data, error=None):
    parts = []
    with pytest.raises(error) if error else nullcontext():
        dump(io.BytesIO(data), parts.append, all_fields=True)
    return parts


def test_the_page_shows_what_the_command_prints(run):
    page = (ROOT / "docs" / "dump.md").read_text(encoding="utf-8")
    text, shown = re.search(r"(?s)\$ printf (\w+) .*?\n(.*?)```", page).groups()
    assert run("dump", input=huffzip.compress(text.encode()), env=UTF8).stdout.decode() == shown


@pytest.mark.parametrize(
    "name", [*(f"huffman-{model}" for model in MODELS), *NESTED, "frames", "run", "empty"]
)
def test_the_fields_are_the_file_bit_for_bit(name):
    data = (GOLDEN / "valid" / f"{name}.hz").read_bytes()
    bits, place = "".join(f"{byte:08b}"[::-1] for byte in data), 0
    parts = parts_of(data)
    for field in (field for part in parts for field in part.fields):
        value = field.value
        shown = value if isinstance(value, str) else "".join(f"{b:08b}"[::-1] for b in value)
        assert field.bit == place and bits.startswith(shown, place)
        place += field.size
    assert place == len(bits)
    sizes = {
        kind: sum(p.facts["size"] for p in parts if p.kind == kind) for kind in ("stream", "block")
    }
    assert sizes["stream"] == sizes["block"]


def test_the_page_shows_nested_layers_as_the_command_does(run):
    section = (ROOT / "docs" / "dump.md").read_text(encoding="utf-8").split("## Nested layers")[1]
    name, shown = re.search(r"(?s)\$ huffzip dump (\S+)\n...\n(.*?)\.\.\.\n```", section).groups()
    assert shown in run("dump", ROOT / name, env=UTF8).stdout.decode()


def test_streams_and_parameters_have_their_paths_in_json(run):
    lines = run("dump", "--json", GOLDEN / "valid" / "fields-prices.hz").stdout.splitlines()
    parts = list(map(json.loads, lines))
    table = ["field 0", "split", "0 side", "table"]
    assert [part["path"] for part in parts if part["part"] == "stream"] == [
        ["field 0", "split", "bitmap"],
        [*table, "entries", "decimal", "mantissas", "digits", "plane 0"],
        [*table, "indexes", "digits", "plane 0"],
    ]
    fields = [field for part in parts if part["part"] == "parameters" for field in part["fields"]]
    assert {field["meaning"]: field["path"] for field in fields}["entries: 3"] == table


@pytest.mark.parametrize("name", FAULTS)
def test_every_kind_of_damage_is_pointed_at(name):
    data = (GOLDEN / "invalid" / name).read_bytes()
    parts = parts_of(data, getattr(huffzip, FAULTS[name]["error"]))
    fault = next(part for part in parts if part.kind == "fault")
    assert FAULTS[name]["message"] in fault.facts["message"] and fault.offset <= len(data)


def test_it_goes_on_past_a_damaged_chunk_and_into_a_cut_one(run, tmp_path):
    first, second = bytearray(huffzip.compress(PROSE)), huffzip.compress(b"abracadabra" * 9)
    first[15] |= 3  # the first block's kind
    (tmp_path / "a.hz").write_bytes(first + second + second[:-9])
    result = run("dump", "a.hz", "--json")
    assert result.returncode == 3 and result.stderr.startswith(b"huffzip: a.hz: damaged in chunk 1")
    parts = list(map(json.loads, result.stdout.splitlines()))
    ends = [(p["part"], p["offset"]) for p in parts if p["part"] in ("fault", "checked")]
    size = len(first) + 2 * len(second) - 9
    assert ends == [("fault", 15), ("checked", len(first) + 4), ("fault", size)]
    assert parts[-2]["codewords"]["97"] == "0" and not parts[-2]["fields"]
    screen = run("dump", "a.hz", "--bits", env={**UTF8, "COLUMNS": "60"}).stdout.decode()
    assert "15.0  FAULT" in screen and "the root" in screen
    assert max(map(len, screen.splitlines())) <= 60
