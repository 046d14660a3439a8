"""`info` and `stats`, which give as data what their commands print."""

import dataclasses
import io
import json

import numpy as np
import pytest
from support.commands import LONG_PACKED, PACKED, make
from support.data import PROSE
from support.files import Trickle

import huffzip


def printed(run, *arguments, **options):
    return json.loads(run(*arguments, "--json", **options).stdout)


def assert_is_the_json(result, expected):
    assert result.to_dict() == expected and list(result.to_dict()) == list(expected)
    assert all(hasattr(result, key) for key in expected)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.file = "other"


@pytest.mark.parametrize("data", [LONG_PACKED + PACKED, huffzip.compress(b"")], ids=len)
def test_info_from_every_kind_of_source(run, tmp_path, data):
    make(tmp_path, {"a.hz": data})
    path = tmp_path / "a.hz"
    for source in path, str(path):
        assert_is_the_json(huffzip.info(source), printed(run, "info", path))
    unnamed = printed(run, "info", input=data)
    moved = io.BytesIO(b"junk" + data)
    moved.seek(4)
    for source in data, bytearray(data), moved, Trickle(data, step=9999):
        assert_is_the_json(huffzip.info(source), unnamed)
    assert not moved.closed


def test_info_refuses_what_is_cut_or_is_no_hz_file():
    for source in PACKED[:500], Trickle(PACKED[:500]):
        with pytest.raises(huffzip.TruncatedError, match="chunk 1, at byte 500"):
            huffzip.info(source)
    with pytest.raises(huffzip.DamagedError, match=r"not a \.hz"):
        huffzip.info(PROSE)
    for wrong in io.StringIO("text"), 7:
        with pytest.raises(TypeError):
            huffzip.info(wrong)


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("", {}),
        ("--table --randomness -s fano", {"table": True, "randomness": True, "schemes": "fano"}),
        ("--symbols words --encoding latin-1", {"symbols": "words", "encoding": "latin-1"}),
    ],
)
def test_stats_is_what_the_command_prints(run, tmp_path, flags, keywords):
    make(tmp_path, {"a": PROSE})
    expected = printed(run, "stats", tmp_path / "a", *flags.split())
    assert_is_the_json(huffzip.stats(tmp_path / "a", **keywords), expected)
    for source in PROSE, np.frombuffer(PROSE, "u4"), Trickle(PROSE):
        assert huffzip.stats(source, **keywords).to_dict() == expected | {"file": "-"}


def test_stats_has_attributes_all_the_way_down():
    stats = huffzip.stats(PROSE, schemes=["huffman", "fixed"], table=True)
    assert stats.schemes["fixed"].file_bytes == len(huffzip.compress(PROSE, scheme="fixed"))
    assert stats.models["bwt"].file_bytes == len(huffzip.compress(PROSE, model="bwt"))
    assert (stats.table[0].symbol, stats.table[0].count) == (ord(" "), PROSE.count(b" "))
    assert stats.randomness is None and huffzip.stats(b"").entropy == 0


@pytest.mark.parametrize(
    "keywords", [{"schemes": []}, {"schemes": "morse"}, {"symbols": "bits"}, {"encoding": "ascii"}]
)
def test_bad_keywords_are_refused_in_pythons_words(keywords):
    with pytest.raises(huffzip.UsageError, match=r"^(?!.*--)"):
        huffzip.stats(PROSE, **keywords)
