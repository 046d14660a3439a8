"""Judges from a small sample whether a chunk is an array of numbers, and of what shape."""

from huffzip.engines.engine import Bytes, Engine
from huffzip.models import plain
from huffzip.models.layout import Layout
from huffzip.models.planes import WIDTHS, Shape, lay_out

WINDOW = 512
WINDOWS = 16

# Every byte but the control codes that text does not use. Arrays of numbers are full of those.
_TEXT = bytes([*range(7, 14), 26, 27, *range(32, 256)])


def split_planes(chunk: Bytes, engine: Engine, element_size: int | None) -> list[Layout]:
    """`planes`, in the shape that suits the chunk best."""
    shape, _ = Sample(chunk, engine).best_shape(element_size)
    return [lay_out(chunk, shape, engine)]


def split_auto(chunk: Bytes, engine: Engine, element_size: int | None) -> list[Layout]:
    """`bytes` or `planes`, or both where the sample leaves it in doubt."""
    as_bytes = plain.split(chunk, engine, element_size)
    sample = Sample(chunk, engine)
    if not sample.data.translate(None, _TEXT):
        return as_bytes
    # The widest elements show whatever narrower ones would, so one look rules most data out.
    width = element_size if element_size in WIDTHS else max(WIDTHS)
    if not _clearly_less(sum(sample.plane_costs(width)), sample.cost(sample.data)):
        return as_bytes
    shape, cost = sample.best_shape(element_size)
    as_planes = [lay_out(chunk, shape, engine)]
    # A code for each window flatters `bytes`, whose blocks follow the data more closely.
    local_cost = sum(map(sample.cost, sample.windows))
    return as_planes if 33 * cost < 32 * local_cost else as_bytes + as_planes


class Sample:
    """Windows spread over a chunk, in step with elements of any width."""

    def __init__(self, chunk: Bytes, engine: Engine) -> None:
        size = len(chunk)
        step = max((size - WINDOW) // (WINDOWS - 1) // 8 * 8, WINDOW)
        self.windows = [chunk[at : at + WINDOW] for at in range(0, size, step)[:WINDOWS]]
        self.data = b"".join(self.windows)
        self._engine = engine
        self._table_share = max(min(size, 128 * 1024) // len(self.data), 1)

    def cost(self, stream: Bytes) -> int:
        """In bits. A short sample's entropy is too low, by about 0.72 bits for each symbol seen."""
        bits, symbols = self._engine.estimate(stream)
        table = (96 + 3 * symbols) // self._table_share
        return min(bits + 3 * symbols // 4 + table, 8 * len(stream))

    def plane_costs(self, width: int) -> list[int]:
        return [self.cost(self.data[place::width]) for place in range(width)]

    def best_shape(self, element_size: int | None) -> tuple[Shape, int]:
        """The cheapest shape, and its cost. Elements of a given size begin with the chunk."""
        costs: list[int] = []
        for width in (element_size,) if element_size in WIDTHS else WIDTHS:
            wider = self.plane_costs(width)
            if not costs or _clearly_less(sum(wider), sum(costs)):
                costs = wider
        width = len(costs)
        best = Shape(width), sum(costs)
        if len(self.data) < WINDOW:
            return best
        for lead in range(1 if element_size == width else width):
            shape = Shape(width, True, lead)
            low, high = lay_out(self.data, shape, self._engine).streams[-2:]
            # The bytes outside whole elements are as dear as before.
            rotated = (self.cost(low) + self.cost(high)) * len(self.data) // (len(low) * width)
            cost = sum(costs) - costs[lead - 2] - costs[lead - 1] + rotated
            if cost < best[1]:
                best = shape, cost
        return best


def _clearly_less(cost: int, other: int) -> bool:
    return 200 * cost < 199 * other
