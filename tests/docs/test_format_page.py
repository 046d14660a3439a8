"""The examples in docs/format.md are real."""

import re
import struct

from support.crafting import forge
from support.data import ROOT
from support.engines import BWT, COLUMNS, NUMBERS, decoded

import huffzip
from huffzip.engines.engine import varints
from huffzip.models.bwt.tokens import CONTEXTS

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


def test_the_examples_within_sentences(engine):
    words = " ".join(PAGE.split())
    assert f"300 is `{varints([300]).hex(' ').upper()}`" in words
    assert f"is stored as `{huffzip.compress(b'').hex(' ').upper()}`" in words
    blocks = re.findall(r"`(\w+)` as one \w+ block is `(.+?)`", words)
    assert len(blocks) == 2
    for stream, block in blocks:
        original = stream.encode()
        assert huffzip.decompress(forge(bytes.fromhex(block), original)) == original


def test_the_example_of_planes_decodes(engine):
    section = PAGE.split("### `planes`")[1].split("\n### ")[0]
    rows = re.findall(r"^\| ([-.\d]+) \| `(.+?)` \| `(.+?)` \|$", section, re.MULTILINE)
    assert len(rows) == 4
    for number, plain, rotated in rows:
        assert bytes.fromhex(plain) == struct.pack("<f", float(number))
        low, high = struct.unpack("<2H", bytes.fromhex(plain))
        assert bytes.fromhex(rotated) == struct.pack("<2H", low, high << 1 & 0xFFFF | high >> 15)
    remainder = re.search(r"one more byte, `(.+?)`", section)[1]
    original = bytes.fromhex("".join(plain for _, plain, _ in rows) + remainder)
    body = bytes.fromhex(section.split("```")[1])
    assert huffzip.decompress(forge(body, original, model=1)) == original


def test_the_example_of_bwt_decodes(engine):
    example = PAGE.split("### `bwt`")[1].split("\n### ")[0].split("For example, ")[1]
    original, start = re.match(r"`(\w+)` has one leg, and its start is (\d)", example).groups()
    rows = re.findall(r"^\| \d \| `(\w+)` \| `(\w)` \| (\d) \|$", example, re.MULTILINE)
    suffixes = sorted(original[at:] for at in range(len(original)))
    assert suffixes[int(start)] == original
    assert rows == [
        (each, (2 * original)[-len(each) - 1], str(suffixes.index(each[1:] or original)))
        for each in suffixes
    ]

    steps = re.findall(r"^\| `(..)` \| \d+ \| `(\w)` \| `.+` \| (\d+) \|$", example, re.MULTILINE)
    assert [byte for _, byte, _ in steps] == [byte for _, byte, _ in rows]
    streams = [bytearray() for _ in range(CONTEXTS)]
    for token, _, stream in steps:
        streams[int(stream)] += bytes.fromhex(token)
    sizes = (number.to_bytes(3, "little") for number in [*map(len, streams), int(start)])
    twelve = b"".join([bytes([CONTEXTS]), *sizes, *(b"\x04" + each for each in streams if each)])
    for body in bytes.fromhex(example.split("```")[1]), twelve:
        assert decoded(engine, BWT, body, len(original)) == original.encode()


def test_the_example_of_lz_decodes(engine):
    section = PAGE.split("### `lz`")[1].split("\n## ")[0]
    original = re.search(r"For example, `(.+?)`", section)[1].encode()
    body = bytes.fromhex(section.split("```")[1])
    assert huffzip.decompress(forge(body, original, model=3)) == original


def test_the_example_of_numbers_decodes(engine):
    section = PAGE.split("### `numbers`")[1].split("\n## ")[0]
    original = bytes.fromhex(re.search(r"1200 are\s`(.+?)`", section)[1])
    restored = decoded(engine, NUMBERS, bytes.fromhex(section.split("```")[1]), len(original))
    assert restored == original == struct.pack("<4H", 1000, 1003, 998, 1200)


def test_the_example_of_fields_decodes(engine):
    section = PAGE.split("### `numbers`, by columns")[1].split("\n### ")[0]
    floats = map(float, re.search(r"the 64-bit floats `(.+?)`", section)[1].split(","))
    original = struct.pack("<8d", *floats)
    body = bytes.fromhex("".join(re.findall(r"^\| `(.+?)` \|", section, re.MULTILINE)))
    assert huffzip.decompress(forge(body, original, model=5)) == original


def test_the_example_of_columns_decodes(engine):
    section = PAGE.split("### `columns`")[1].split("\n## ")[0]
    lines = re.findall("`(.+?)`", re.search(r"take the four lines (.+)\. They", section)[1])
    original = "".join(f"{line}\n" for line in lines).encode()
    body = bytes.fromhex("".join(re.findall(r"^\| `(.+?)` \|", section, re.MULTILINE)))
    assert decoded(engine, COLUMNS, body, len(original)) == original
