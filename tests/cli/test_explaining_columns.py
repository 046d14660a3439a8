"""What `stats` and `dump` say about tables, JSON and logs."""

import json

import pytest
from support.data import PROSE
from support.engines import needs_native
from support.records import CITIES, indented, json_lines, log, orders, table

import huffzip

pytestmark = needs_native


def columns_of(data):
    return {column.name: column for column in huffzip.stats(data, schemes="huffman").columns}


@pytest.mark.parametrize("before", [b"", b"\xef\xbb\xbf", b"Orders\n\n"])
def test_a_table_has_its_headings_and_says_how_each_is_stored(before):
    columns = columns_of(before + table(3000))
    assert {*columns} >= {*next(orders(1))}
    assert [*columns][:2] == ["total", "placed"] and columns["id"].share < 0.01
    assert columns["placed"].stored_as == "numbers like 0000-00-00 00:00:00"
    assert columns["country"].stored_as == "a dictionary, predicted by city"
    assert (columns["city"].values, columns["city"].distinct) == (3001, len(CITIES) + 1)
    shares = [column.share for column in columns.values()]
    assert shares == sorted(shares, reverse=True) and 0.9 < sum(shares) < 1


def test_a_table_with_no_header_has_the_places_of_its_fields():
    assert [*columns_of(table(3000).partition(b"\n")[2])][:2] == ["field 6", "field 2"]


@pytest.mark.parametrize("kind", [json_lines, indented])
def test_json_has_its_keys(kind):
    assert {*columns_of(kind(2000))} >= {"id", "placed", "total", "city", "country", "line"}


def test_a_log_has_the_words_before_each_value():
    assert "connection from ..." in columns_of(log(3000))


def test_prose_has_no_columns():
    assert huffzip.stats(PROSE, schemes="huffman").columns is None


def test_the_screen_and_the_json_agree_and_a_heading_stays_text(run):
    data = table(3000).replace(b"total", b"[red]\x1b[2J")
    screen = run("stats", input=data).stdout.decode()
    record = json.loads(run("stats", "--json", input=data).stdout)
    first = record["columns"][0]
    assert first["name"] == "[red]\x1b[2J" and "\x1b" not in screen
    assert [line.split()[1] for line in screen.splitlines() if "[red]" in line] == [
        f"{first['share']:.1%}"
    ]
    assert record["command"] == "huffzip compress -3"
    assert f"gives {len(huffzip.compress(data, level=3)) / len(data):.1%} of" in screen


def test_dump_shows_the_templates_and_the_columns(run):
    packed = huffzip.compress(b"".join(b'{"\x1b":1,"ms":%d}\n' % n**2 for n in range(900)), level=3)
    parts = [*map(json.loads, run("dump", "--json", "-", input=packed).stdout.splitlines())]
    template = max((part for part in parts if "records" in part), key=lambda part: part["records"])
    assert template["literals"] == ['}\n{"\x1b":', ',"ms":', ""] and template["records"] > 890
    columns = {part["number"]: part for part in parts if part["part"] == "column"}
    one, squares = (columns[number] for number in template["columns"])
    assert (one["distinct"], squares["name"], squares["distinct"]) == (1, "ms", squares["values"])
    screen = run("dump", "-", input=packed).stdout.decode()
    assert '<1>,"ms":<2>' in screen and "\x1b" not in screen
