"""The examples in docs/python.md run, in order, and the page names all that is public."""

import re
import sys

from support.data import ROOT

import huffzip

PAGE = ROOT / "docs/python.md"


def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = PAGE.read_text(encoding="utf-8"), {}
    examples = list(re.finditer(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE))
    assert examples
    for example in examples:
        if "import zarr" in example[1] and sys.version_info < (3, 11):
            continue
        # The padding makes a traceback give the line of the page.
        padding = "\n" * text.count("\n", 0, example.start(1))
        exec(compile(padding + example[1], PAGE, "exec"), names)


def test_every_public_name_is_documented():
    text = PAGE.read_text(encoding="utf-8")
    assert [name for name in huffzip.__all__ if not re.search(rf"`{name}[`(]", text)] == []
