"""The recipes in docs/architecture.md work when they are followed word for word."""

import ast
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

from support.data import ROOT

import huffzip

PACKAGE = Path(huffzip.__file__).parent
PAGE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")

USE = """
import itertools, os, random, huffzip, huffzip.engines
assert huffzip.__file__.startswith(os.getcwd())
walk = itertools.accumulate(random.Random(0).choices([1, 2], k=4000))
data = bytes(place % 256 for place in walk)
for engine in huffzip.engines.available_engines():
    os.environ["HUFFZIP_ENGINE"] = engine
    for model in "delta", "best":
        packed = huffzip.compress(data, model=model)
        assert huffzip.info(packed).models == ["delta"] and huffzip.decompress(packed) == data
    packed = huffzip.compress(b"aaaaaaab" * 99 + b"c", scheme="unary")
    assert huffzip.info(packed).schemes == ["unary"] and len(huffzip.decompress(packed)) == 793
stats = huffzip.stats(data[:40], schemes="unary")
assert "delta" in stats.models
"""


def test_a_scheme_and_a_model_are_each_one_file_and_one_line(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "huffzip", copy_function=shutil.copyfile)
    pattern = r"Write `(\S+)/(\w+).py`.*?```python\n(.*?)```.*?```diff\n\+(.*?)```"
    recipes = re.findall(pattern, PAGE, re.DOTALL)
    assert len(recipes) == 2
    for folder, name, code, line in recipes:
        (copy / folder / f"{name}.py").write_text(code)
        table = copy / folder / "__init__.py"
        text = re.sub(r"(from huffzip[\w.]+schemes import )", rf"\1{name}, ", table.read_text())
        table.write_text(text.replace("    )\n}", f"{line})}}", 1))
    subprocess.run([sys.executable, "-c", USE], cwd=tmp_path, check=True)


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in PACKAGE.rglob("*.py"))
    nodes = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    counts = Counter(node.name.lstrip("_") for node in nodes)
    assert [name for name, count in counts.items() if count > 1] == []
