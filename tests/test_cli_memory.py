import re
import sys
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen

import pytest

from huffzip.engines import find_engine

PROSE = (Path(__file__).parent.parent / "corpus" / "prose.txt").read_bytes()


@pytest.mark.skipif(sys.platform != "linux" or not find_engine().native, reason="reads /proc")
def test_short_reads_from_a_busy_pipe_do_not_fragment_the_heap(command):
    with (
        Popen([command, "compress", "-qT2"], stdin=PIPE, stdout=PIPE) as first,
        Popen([command, "decompress", "-qT2"], stdin=first.stdout, stdout=DEVNULL) as second,
    ):
        text = PROSE * 500
        for _ in range(80):
            first.stdin.write(text)
        statuses = [Path(f"/proc/{process.pid}/status").read_text() for process in (first, second)]
        first.stdin.close()
    assert (first.returncode, second.returncode) == (0, 0)
    for status in statuses:
        assert int(re.search(r"VmHWM:\s*(\d+) kB", status)[1]) < 60_000
