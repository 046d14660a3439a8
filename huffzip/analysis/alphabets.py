"""Text as characters or as words, each numbered in order of first appearance."""

import sys
from collections import defaultdict
from itertools import count, islice

import numpy as np

from huffzip.analysis.entropy import Numbers
from huffzip.errors import HuffzipError
from huffzip.text.encodings import symbols_option

# Every distinct symbol is held in memory, with a codeword under each scheme.
MOST_SYMBOLS = 250_000
MOST_CHARACTERS = 10_000_000  # in all the distinct words together


class Alphabet:
    """The symbols so far, and their counts."""

    def __init__(self) -> None:
        self._numbers: defaultdict[str, int] = defaultdict(count().__next__)
        self._counts: Numbers = np.zeros(0, np.int64)

    def __len__(self) -> int:
        return len(self._numbers)

    def read(self, text: str, last: bool) -> Numbers:
        """Count the symbols that `text` completes, and return their numbers."""
        numbers = self._number(text, last)
        if len(self) > MOST_SYMBOLS:
            raise HuffzipError(
                f"it has over {MOST_SYMBOLS:,} distinct symbols, the limit "
                f"(use {symbols_option('bytes')})"
            )
        counts = np.bincount(numbers, minlength=len(self))
        counts[: len(self._counts)] += self._counts
        self._counts = counts
        return numbers.astype(np.min_scalar_type(len(self)))

    def counts(self) -> dict[str, int]:
        return dict(sorted(zip(self._numbers, self._counts.tolist(), strict=True)))

    def _number(self, text: str, last: bool) -> Numbers:
        raise NotImplementedError


class Characters(Alphabet):
    """Unicode code points."""

    def __init__(self) -> None:
        super().__init__()
        self._by_point = np.zeros(sys.maxunicode + 1, np.int32)  # a number plus 1; 0 if unseen

    def _number(self, text: str, last: bool) -> Numbers:
        points = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
        numbers = self._by_point.take(points)
        if not numbers.all():
            for point in np.unique(points[numbers == 0]).tolist():
                self._by_point[point] = self._numbers[chr(point)] + 1
            numbers = self._by_point.take(points)
        return numbers - 1


class Words(Alphabet):
    """Whatever lies between white space, which is itself left out."""

    def __init__(self) -> None:
        super().__init__()
        self._unfinished = ""
        self._characters = 0

    def _number(self, text: str, last: bool) -> Numbers:
        text = self._unfinished + text
        words = text.split()
        self._unfinished = words.pop() if words and not (last or text[-1].isspace()) else ""
        known = len(self)
        numbers = np.fromiter(map(self._numbers.__getitem__, words), np.int32, len(words))
        self._characters += sum(map(len, islice(reversed(self._numbers), len(self) - known)))
        if max(self._characters, len(self._unfinished)) > MOST_CHARACTERS:
            raise HuffzipError(
                f"its distinct words have over {MOST_CHARACTERS:,} characters, the limit "
                f"(use {symbols_option('chars')})"
            )
        return numbers


ALPHABETS = {"chars": Characters, "words": Words}
