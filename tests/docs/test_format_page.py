import re
import struct

from support.crafting import forge
from support.data import ROOT

import huffzip
from huffzip.models import numbers
from huffzip.models.layout import BodyReader

PAGE = (ROOT / "docs" / "format.md").read_text(encoding="utf-8")


def test_the_example_is_what_huffzip_writes(engine):
    section = PAGE.split("## An example")[1].split("\n## ")[0]
    original, size = re.search(r"`(\w+)` becomes these (\d+) bytes", section).groups()
    bits = ""
    for whole, loose in re.findall(r"^\| (?:`(.+?)` \||\| `(.+?)`) \|", section, re.MULTILINE):
        bits += "".join(f"{byte:08b}"[::-1] for byte in bytes.fromhex(whole))
        bits += loose.replace(" ", "")
    assert len(bits) == 8 * int(size)
    example = int(bits[::-1], 2).to_bytes(int(size), "little")
    assert huffzip.compress(original.encode()) == example
    assert huffzip.decompress(example) == original.encode()


def test_the_example_of_lz_decodes(engine):
    section = PAGE.split("### `lz`")[1].split("\n## ")[0]
    original = re.search(r"For example, `(.+?)`", section)[1].encode()
    body = bytes.fromhex(section.split("```")[1])
    assert huffzip.decompress(forge(body, original, model=3)) == original


def test_the_example_of_numbers_decodes(engine):
    section = PAGE.split("### `numbers`")[1].split("\n## ")[0]
    original = bytes.fromhex(re.search(r"1200 are `(.+?)`", section)[1])
    target = engine.allocate(len(original))
    numbers.join(BodyReader(memoryview(bytes.fromhex(section.split("```")[1])), engine), target)
    assert target == original == struct.pack("<4H", 1000, 1003, 998, 1200)
