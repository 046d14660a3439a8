"""The small sample by which a chunk or a stream is judged."""

from huffzip.engines.engine import Bytes

WINDOW = 512
WINDOWS = 16
SAMPLE_SIZE = WINDOW * WINDOWS

# Every byte but the control codes that text does not use. Most arrays of numbers are full of those.
_TEXT = bytes([*range(7, 14), 26, 27, *range(32, 256)])
# What divides text up, each with a neighbour that is rare in text, but not in numbers near it.
_SEPARATORS = b" !", b"\n\v", b",+"


def take_sample(data: Bytes) -> bytes:
    """Windows spread over the data, in step with elements of up to 8 bytes."""
    if len(data) <= SAMPLE_SIZE:
        return bytes(data)
    step = (len(data) - WINDOW) // (WINDOWS - 1) // 8 * 8
    return b"".join([data[at : at + WINDOW] for at in range(0, WINDOWS * step, step)])


def is_text(data: Bytes) -> bool:
    """Printable, and made as text is: numbers in a narrow range can be printable too."""
    sample = take_sample(data)
    few = sample[::7]  # an odd step visits every place in an element
    if few.translate(None, _TEXT):
        return False
    if not sample.isascii():  # UTF-8, but for the characters that the windows' edges have cut
        return 16 * len(sample.decode(errors="ignore").encode()) > 15 * len(sample)
    for fixed, other in (few[::2], few[1::2]), (few[1::2], few[::2]):
        if not fixed.strip(fixed[:1]):  # the high byte of 16-bit numbers, or a list of digits
            return other.isdigit() and not fixed.isalnum()
    if any(few.count(separator) > 4 * few.count(neighbour) for separator, neighbour in _SEPARATORS):
        return True
    # A sequence of letters, unless some place in wider numbers never changes.
    return few.isalpha() and all(few[at::8].strip(few[at : at + 1]) for at in range(8))
