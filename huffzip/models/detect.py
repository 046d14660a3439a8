"""Judges from a small sample whether a chunk is an array of numbers, and of what shape."""

from huffzip.engines.engine import Bytes, Engine
from huffzip.models import plain
from huffzip.models.layout import Layout, Settings
from huffzip.models.planes import WIDTHS, Shape, lay_out

WINDOW = 512
WINDOWS = 16

# Every byte but the control codes that text does not use. Arrays of numbers are full of those.
_TEXT = bytes([*range(7, 14), 26, 27, *range(32, 256)])


def split_planes(chunk: Bytes, settings: Settings) -> list[Layout]:
    """`planes`, in the shape that suits the chunk best."""
    sample = ChunkSample(_windows_of(chunk), len(chunk), settings.engine)
    return [sample.lay_out(chunk, settings.element_size)[0]]


def split_auto(chunk: Bytes, settings: Settings) -> list[Layout]:
    """`bytes` or `planes`, or both where the sample leaves it in doubt."""
    as_bytes = plain.split(chunk, settings)
    data = _windows_of(chunk)
    if _is_text(data):
        return as_bytes
    sample, element_size = ChunkSample(data, len(chunk), settings.engine), settings.element_size
    # The widest elements show whatever narrower ones would, so one look rules most data out.
    width = element_size if element_size in WIDTHS else max(WIDTHS)
    if not _clearly_less(sum(sample.plane_costs(width)), sample.cost(sample.data)):
        return as_bytes
    as_planes, cost = sample.lay_out(chunk, element_size)
    # A code for each window flatters `bytes`, whose blocks follow the data more closely. And the
    # Huffman code of a plane may spend half a bit a symbol more than the estimate.
    width = len(as_planes.streams)
    doubt = cost // 32 + len(data) * (width - len(as_planes.noise)) // (2 * width)
    return [as_bytes[0]._replace(outclassed=cost + doubt < sample.local_cost()), as_planes]


def estimate_auto(chunk: Bytes, settings: Settings) -> tuple[int, int]:
    """About how many bits `auto` would take, and how many `bytes` would. Both err low."""
    data = _windows_of(chunk)
    sample = ChunkSample(data, len(chunk), settings.engine)
    cost = as_bytes = sample.local_cost()
    if not _is_text(data):
        cost = min(cost, sum(sample.best_shape(settings.element_size)[1]))
    return cost * len(chunk) // len(data), as_bytes * len(chunk) // len(data)


def _is_text(data: bytes) -> bool:
    """ASCII or UTF-8, but for the characters that the windows' edges have cut."""
    if data[::7].translate(None, _TEXT):  # an odd step visits every place in an element
        return False
    return data.isascii() or 16 * len(data.decode(errors="ignore").encode()) > 15 * len(data)


def _windows_of(chunk: Bytes) -> bytes:
    """Windows spread over a chunk, in step with elements of any width."""
    if len(chunk) <= WINDOWS * WINDOW:
        return bytes(chunk)
    step = (len(chunk) - WINDOW) // (WINDOWS - 1) // 8 * 8
    return b"".join([chunk[at : at + WINDOW] for at in range(0, WINDOWS * step, step)])


class ChunkSample:
    """What the `data` taken from a chunk of `size` bytes would cost, in various shapes."""

    def __init__(self, data: bytes, size: int, engine: Engine) -> None:
        self.data = data
        self._engine = engine
        self._plane_costs: dict[int, list[int]] = {}
        self._table_share = max(min(size, 128 * 1024) // len(self.data), 1)

    def cost(self, stream: Bytes) -> int:
        """In bits. A short sample's entropy is too low, by about 0.72 bits for each symbol seen."""
        bits, symbols = self._engine.estimate(stream)
        table = (96 + 3 * symbols) // self._table_share
        return min(bits + 3 * symbols // 4 + table, 8 * len(stream))

    def local_cost(self) -> int:
        """With a code for each window."""
        return sum(
            self.cost(self.data[at : at + WINDOW]) for at in range(0, len(self.data), WINDOW)
        )

    def plane_costs(self, width: int) -> list[int]:
        if width not in self._plane_costs:
            self._plane_costs[width] = [self.cost(self.data[at::width]) for at in range(width)]
        return self._plane_costs[width]

    def lay_out(self, chunk: Bytes, element_size: int | None) -> tuple[Layout, int]:
        """The chunk's planes in the cheapest shape, and what the sample costs in that shape."""
        shape, costs = self.best_shape(element_size)
        raw_cost = 8 * (len(self.data) // shape.width)
        noise = [place for place, cost in enumerate(costs) if not _clearly_less(cost, raw_cost)]
        layout = lay_out(chunk, shape, self._engine)
        return layout._replace(noise=noise if len(self.data) >= WINDOW else ()), sum(costs)

    def best_shape(self, element_size: int | None) -> tuple[Shape, list[int]]:
        """With the cost of each of its streams. Elements of a given size begin with the chunk."""
        costs: list[int] = []
        for width in (element_size,) if element_size in WIDTHS else WIDTHS:
            if not costs or _clearly_less(sum(self.plane_costs(width)), sum(costs)):
                costs = self.plane_costs(width)
        width = len(costs)
        shapes = [(Shape(width), costs)]
        for lead in range(1 if element_size == width else width):
            # A float's top byte is cheaper than the one below it.
            if len(self.data) >= WINDOW and _clearly_less(costs[lead - 1], costs[lead - 2]):
                shape = Shape(width, True, lead)
                top = lay_out(self.data, shape, self._engine).streams[-2:]
                # Scaled, since the bytes outside whole elements are no cheaper than the others.
                rotated = [self.cost(each) * len(self.data) // (len(each) * width) for each in top]
                shapes.append((shape, (costs[lead:] + costs[:lead])[:-2] + rotated))
        return min(shapes, key=lambda pair: sum(pair[1]))


def _clearly_less(cost: int, other: int) -> bool:
    return 200 * cost < 199 * other
