import random
import re
import sys
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen

import pytest

from huffzip.engines import find_engine


def peak_kilobytes(process):
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])


@pytest.mark.skipif(sys.platform != "linux" or not find_engine().native, reason="reads /proc")
def test_short_reads_from_a_busy_pipe_do_not_fragment_the_heap(command):
    data, peaks = random.Random(0).randbytes(3_333_333), []
    with (
        Popen([command, "compress", "-qT1"], stdin=PIPE, stdout=PIPE) as first,
        Popen([command, "decompress", "-qT1"], stdin=first.stdout, stdout=DEVNULL) as second,
    ):
        for writes in 3, 150:
            for _ in range(writes):
                first.stdin.write(data)
            peaks.append(peak_kilobytes(first) + peak_kilobytes(second))
        first.stdin.close()
    assert (first.returncode, second.returncode) == (0, 0)
    assert peaks[1] - peaks[0] < 12_000
