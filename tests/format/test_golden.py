import hashlib
import json
import re

import pytest
from support.data import GOLDEN
from support.engines import NATIVE_ENGINES

import huffzip

VALID = json.loads((GOLDEN / "valid.json").read_text())
INVALID = json.loads((GOLDEN / "invalid.json").read_text())


def test_every_file_is_listed():
    for folder, listed in ("valid", VALID), ("invalid", INVALID):
        assert {path.name for path in (GOLDEN / folder).iterdir()} == set(listed)


@pytest.mark.parametrize("name", VALID)
def test_valid_files_open(engine, name):
    original = huffzip.decompress((GOLDEN / "valid" / name).read_bytes())
    assert len(original) == VALID[name]["size"]
    assert hashlib.sha256(original).hexdigest() == VALID[name]["sha256"]


@pytest.mark.parametrize("name", INVALID)
def test_invalid_files_give_their_error(engine, name):
    path, expected = GOLDEN / "invalid" / name, INVALID[name]

    def stream():
        with huffzip.open(path) as file:
            file.read()

    for read in lambda: huffzip.decompress(path.read_bytes()), stream:
        with pytest.raises(huffzip.HuffzipError, match=re.escape(expected["message"])) as caught:
            read()
        assert type(caught.value).__name__ == expected["error"]


@pytest.mark.parametrize("engine", NATIVE_ENGINES, ids=lambda engine: engine.name)
def test_the_library_needs_no_help_from_the_parser(engine):
    """`decompress` falls back on the parser, which would hide a file that the library refuses."""
    for name, expected in VALID.items():
        original = engine.decompress((GOLDEN / "valid" / name).read_bytes(), expected["size"])
        assert hashlib.sha256(original).hexdigest() == expected["sha256"], name
