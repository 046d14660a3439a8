"""`huffzip compress`."""

import sys

from huffzip.stream.encoding import encode_file, make_settings


def command() -> None:
    """Compress standard input to standard output."""
    sys.stdout.buffer.writelines(encode_file(sys.stdin.buffer, make_settings()))
