"""The `planes` model: a stream for each byte position of 2-, 4- or 8-byte elements.

In an array of numbers the high bytes vary little and the low ones a lot, so each position wants a
code of its own. In a little-endian float the exponent straddles the top two bytes; rotating those
16 bits left by one puts its top eight bits in one byte, and the sign with the mantissa.
"""

from collections.abc import Sequence

from huffzip.engines.engine import Bytes, Recipe
from huffzip.engines.python.bits import count_bytes
from huffzip.engines.python.body import BodyReader, BodyWriter, Restore
from huffzip.engines.python.plan import LARGEST_BLOCK, estimate_payload, table_bits
from huffzip.engines.python.sample import WINDOW, is_text, take_sample
from huffzip.errors import DamagedError

WIDTHS = (2, 4, 8)
# A recipe has a field for each plane, made of these. Noise is stored raw, without being counted.
NOISE, ROTATED = 1, 2


def write(writer: BodyWriter, chunk: bytes, recipe: Recipe) -> None:
    width, lead, rotate = recipe.stride, recipe.lead, bool(recipe.fields[-1] & ROTATED)
    end = len(chunk) - (len(chunk) - lead) % width
    writer.parameters([width.bit_length() - 1 | rotate << 2 | lead << 3])
    writer.parameters(chunk[:lead] + chunk[end:])
    for field, plane in zip(recipe.fields, to_planes(chunk[lead:end], width, rotate), strict=True):
        (writer.raw_stream if field & NOISE else writer.stream)(plane)


def read(reader: BodyReader, size: int) -> Restore:
    first = reader.byte("the width, rotation and lead")
    width, rotate, lead = 1 << (first & 3), bool(first & 4), first >> 3
    if width not in WIDTHS or lead >= width or lead > size:
        raise DamagedError("its element shape is invalid")
    before, count, after = reader.edges(size, lead, width)
    planes = [reader.stream(count, f"plane {place}") for place in range(width)]
    return lambda: before + _from_planes(planes, rotate) + after


def propose(chunk: bytes, recipe: Recipe, element_size: int, forced: bool) -> Recipe | None:
    sample = take_sample(chunk)
    if sample == chunk and not (forced or element_size) and is_text(chunk):
        return None  # so that the library's one call writes short text just as the choice would

    def price(plane: bytes) -> int:
        """In bits. A short sample's entropy is too low, by about 3/4 bit for each symbol seen."""
        counts = count_bytes(plane)
        symbols = 256 - counts.count(0)
        table = table_bits(symbols) // (min(len(chunk), LARGEST_BLOCK) // len(sample))
        return min(estimate_payload(counts) + 3 * symbols // 4 + table, 8 * len(plane))

    plain: list[int] = []
    for width in WIDTHS:
        costs = [price(sample[place::width]) for place in range(width)]
        plain = costs if not plain or _is_clearly_less(sum(costs), sum(plain)) else plain
    # A short message is worth the second try only for a sixteenth.
    bar = (as_bytes := price(sample)) - (sample == chunk) * as_bytes // 16
    if not forced and not _is_clearly_less(sum(plain), bar):
        return None

    width, costs, best_lead, rotate = len(plain), plain, 0, False
    for lead in range(width if len(sample) >= WINDOW else 0):
        # A float's top byte is cheaper than the one below it, which is mostly mantissa.
        if _is_clearly_less(plain[lead - 1], plain[lead - 2]):
            size = (len(sample) - lead) // width * width
            top = to_planes(sample[lead : lead + size], width, True)[-2:]
            # Scaled, since the bytes outside whole elements are no cheaper than the others.
            rotated = (plain[lead:] + plain[:lead])[:-2]
            rotated += [price(plane) * len(sample) // size for plane in top]
            if sum(rotated) < sum(costs):
                costs, best_lead, rotate = rotated, lead, True
    raw = 8 * (len(sample) // width)
    noise = [len(sample) >= WINDOW and not _is_clearly_less(cost, raw) for cost in costs]
    turned = [False] * (width - 2) + [rotate] * 2
    fields = bytes(NOISE * a | ROTATED * b for a, b in zip(noise, turned, strict=True))
    return recipe._replace(stride=width, lead=best_lead, fields=fields)


def _is_clearly_less(cost: int, other: int) -> bool:
    """By half a percent, which is more than a sample's luck."""
    return 200 * cost < 199 * other


def to_planes(elements: bytes, width: int, rotate: bool) -> list[bytes]:
    planes = [elements[place::width] for place in range(width)]
    if rotate:
        low, high = planes[-2:]
        planes[-2:] = _straddle(low, high, 7), _straddle(high, low, 7)
    return planes


def _from_planes(streams: Sequence[Bytes], rotate: bool) -> bytearray:
    planes = list(map(bytes, streams))
    if rotate:
        low, high = planes[-2:]
        planes[-2:] = _straddle(high, low, 1), _straddle(low, high, 1)
    elements = bytearray(len(planes) * len(planes[0]))
    for place, plane in enumerate(planes):
        elements[place :: len(planes)] = plane
    return elements


def _straddle(upper: bytes, lower: bytes, shift: int) -> bytes:
    """`(upper << 8 | lower) >> shift & 255`, for every pair of bytes at once."""
    top = upper.translate(bytes(byte << 8 - shift & 255 for byte in range(256)))
    bottom = lower.translate(bytes(byte >> shift for byte in range(256)))
    return (int.from_bytes(top, "big") | int.from_bytes(bottom, "big")).to_bytes(len(top), "big")
