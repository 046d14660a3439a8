"""`huffzip decompress`."""

import sys

from huffzip.engines import find_engine
from huffzip.stream.decoding import decode_chunks, read_chunks


def command() -> None:
    """Decompress standard input to standard output."""
    sys.stdout.buffer.writelines(decode_chunks(read_chunks(sys.stdin.buffer), find_engine()))
