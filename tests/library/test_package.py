"""What the package and the library owe each other. What needs compilers is in `check.py`."""

import os
import re
import subprocess
import sys
import sysconfig

import pytest
from support.data import ROOT

import huffzip

USE = """
import sys, huffzip, huffzip.engines
from concurrent.futures import ThreadPoolExecutor

def round_trip(level):
    data = b"".join(b"%d %d\\n" % (n, n % (7 + level)) for n in range(200_000))
    return huffzip.decompress(huffzip.compress(data, level=level)) == data

assert huffzip.engines.find_engine().name != "bitarray"
with ThreadPoolExecutor(4) as pool:
    assert all(pool.map(round_trip, range(1, 5)))
assert not sys._is_gil_enabled()
"""


def test_the_header_has_the_version_of_the_package():
    header = (ROOT / "libhuffzip" / "huffzip.h").read_text()
    assert re.findall(r'#define HUFFZIP_VERSION "(.*)"', header) == [huffzip.__version__]


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="this Python has a GIL")
def test_a_free_threaded_python_keeps_the_gil_off():
    ignored = "PYTHON_GIL", "HUFFZIP_ENGINE"
    environment = {name: value for name, value in os.environ.items() if name not in ignored}
    subprocess.run([sys.executable, "-c", USE], env=environment, check=True)
