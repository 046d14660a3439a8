"""The rows of `huffzip info`."""

import sys

from huffzip.analysis.headers import Totals
from huffzip.disk.descriptors import STDOUT, write_fully
from huffzip.disk.outputs import blaming
from huffzip.text.wording import printable

# The name comes last and the widths are fixed, so that each row can be printed as it is known.
_ROW = "{:>13} {:>13} {:>6} {:>11} {:>6}  {:<8} {:<6} {:<5} {}"
_HEADINGS = "original compressed ratio bits/symbol chunks scheme model level name"


class InfoTable:
    def __init__(self) -> None:
        self._files = self._original = self._compressed = self._chunks = 0

    def add(self, name: str, info: Totals) -> None:
        if not self._files:
            _print(_ROW.format(*_HEADINGS.split()))
        names = (",".join(map(str, each)) for each in (info.schemes, info.models, info.levels))
        _print_row(name, info.original_size, info.compressed_size, info.chunks, *names)
        self._files += 1
        self._original += info.original_size
        self._compressed += info.compressed_size
        self._chunks += info.chunks

    def finish(self) -> None:
        if self._files > 1:
            _print_row(
                f"({self._files:,} files)",
                self._original,
                self._compressed,
                self._chunks,
                "",
                "",
                "",
            )


def print_gzip_row(original_name: str, info: Totals) -> None:
    """The columns of `gzip -lq`, in its order, since scripts pick them by position."""
    compressed, original = info.compressed_size, info.original_size
    saved = 1 - compressed / original if original else 0
    _print(f"{compressed:19} {original:19} {saved:6.1%} {printable(original_name)}")


def print_info_json(info: dict[str, object]) -> None:
    import json

    _print(json.dumps(info))


def _print_row(name: str, original: int, compressed: int, chunks: int, *names: str) -> None:
    ratio = original and compressed / original
    rates = (f"{ratio:.1%}", f"{8 * ratio:.3f}") if original else ("-", "-")
    sizes = f"{original:,}", f"{compressed:,}", *rates, f"{chunks:,}"
    _print(_ROW.format(*sizes, *(each or "-" for each in names), printable(name)))


def _print(line: str) -> None:
    with blaming("stdout"):
        write_fully(STDOUT, f"{line}\n".encode(sys.stdout.encoding, "backslashreplace"))
