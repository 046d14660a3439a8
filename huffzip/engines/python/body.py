"""The stream layer: a body as the parameters and the streams of bytes that a model gives it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from typing import Any

from huffzip.codes.schemes import Scheme
from huffzip.engines.engine import Bytes, Engine, Model, varints
from huffzip.engines.python.blocks import write_block
from huffzip.engines.python.plan import block_cost, plan_blocks
from huffzip.errors import DamagedError

LEAST_SAVING = 5  # 256ths: on a stream that is so nearly noise, a code is not worth decoding

# What reading gives: the rest of the work, which those who only look inside a body can leave.
Restore = Callable[[], Bytes]


@cache
def definition(model: Model) -> Any:
    return import_module(f"huffzip.models.{model.module}")


class BodyWriter:
    def __init__(self, scheme: Scheme, model: int, level: int, least_saving: int = 0) -> None:
        self.scheme, self.level = scheme, level
        self.model = model  # the body's number, which its model may change
        self.least_saving = least_saving  # a block that a code would shrink by less is stored raw
        self.body = bytearray()
        self.payload_bits = 0

    def parameters(self, data: Bytes | Sequence[int]) -> None:
        self.body += bytes(data)

    def varints(self, *numbers: int) -> None:
        self.body += varints(numbers)

    def stream(self, stream: Bytes) -> None:
        stream, start = bytes(stream), 0
        for counts in plan_blocks(stream):
            end = start + sum(counts)
            worthwhile = 32 * block_cost(counts) <= (end - start) * (256 - self.least_saving)
            scheme = self.scheme if worthwhile else None
            block, bits = write_block(stream[start:end], counts, scheme, last=end == len(stream))
            self.body += block
            self.payload_bits += bits
            start = end

    def raw_stream(self, stream: Bytes) -> None:
        """As one raw block, without a look at its bytes."""
        if stream:
            self.body += b"\x04" + stream
            self.payload_bits += 8 * len(stream)

    def draft(self) -> "BodyWriter":
        return BodyWriter(self.scheme, self.model, self.level, self.least_saving)

    def extend(self, draft: "BodyWriter") -> None:
        self.body += draft.body
        self.payload_bits += draft.payload_bits

    def smallest(self, *ways: Callable[["BodyWriter"], None]) -> None:
        """Try each way of going on, and keep the first that takes the least."""
        drafts = [self.draft() for _ in ways]
        for way, draft in zip(ways, drafts, strict=True):
            way(draft)
        self.extend(min(drafts, key=lambda draft: len(draft.body)))


class BodyReader:
    """Gives a model the parameters and streams of a body, in order. The names are for `dump`."""

    def __init__(self, body: Bytes, engine: Engine) -> None:
        self.rest = memoryview(body)
        self.path: list[str] = []  # the parts that it is within, from the outermost
        self._engine = engine

    @contextmanager
    def part(self, name: str) -> Iterator[None]:
        self.path.append(name)
        yield
        self.path.pop()

    def parameters(self, size: int, name: str) -> bytes:
        if size > len(self.rest):
            raise DamagedError("the model's parameters run past the end of the chunk")
        taken, self.rest = self.rest[:size], self.rest[size:]
        return bytes(taken)

    def byte(self, name: str) -> int:
        return self.parameters(1, name)[0]

    def explain(self, meaning: str) -> None:
        """Say what the latest parameter means, now that its value is known."""

    def varint(self, name: str, bits: int = 28) -> int:
        number = 0
        for place, byte in enumerate(self.rest[: -(-bits // 7)]):
            number |= (byte & 0x7F) << 7 * place
            if byte < 0x80:
                if (place and not byte) or number >> bits:
                    break
                self.parameters(place + 1, f"{name}: {number:,}")
                return number
        raise DamagedError("a number in the model's parameters is invalid")

    def stream(self, size: int, name: str = "") -> memoryview:
        stream = self._engine.allocate(size)
        self.rest = self.rest[self._engine.decode_stream(self.rest, stream) :]
        return stream

    def edges(self, size: int, lead: int, stride: int) -> tuple[bytes, int, bytes]:
        """An array's lead bytes, how many whole records follow them, and the remainder."""
        count, rest = divmod(size - lead, stride)
        return self.parameters(lead, "the lead"), count, self.parameters(rest, "the remainder")
