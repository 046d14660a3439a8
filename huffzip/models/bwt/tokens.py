"""From the transformed column to ranks, from ranks to tokens, and from tokens to streams.

A byte's rank is its place in a list that keeps recent bytes near the front. A run of rank 0 is its
length in bijective base 2, low digit first: tokens 0 and 1 are the digits 1 and 2. Any other token
is its rank plus one, except that ESCAPE is followed by 0 for rank 254 or by 1 for rank 255.
"""

from huffzip.errors import DamagedError

ESCAPE = 255
CONTEXTS = 12


class Context:
    """Chooses the next token's stream, by how high the ranks have been and by the last token."""

    def __init__(self) -> None:
        self.quick = self.slow = self.stream = 0

    def observe(self, token: int) -> None:
        weight = 16 * max(token - 1, 0).bit_length()
        self.quick += weight - self.quick // 4
        self.slow += weight - self.slow // 32
        heat = 8 * self.quick + self.slow
        level = (heat >= 720) + (heat >= 1536) + (heat >= 2560)
        self.stream = 3 * level + (token >= 2) + (token >= 3)


def _promote(order: bytearray, rank: int, after_run: bool) -> None:
    """To second place, or from there to the front: a stray byte does not unseat a run's."""
    order.insert(1 if rank > 1 or after_run else 0, order.pop(rank))


def to_tokens(column: bytes) -> bytes:
    order, tokens, run = bytearray(range(256)), bytearray(), 0
    for byte in column:
        if byte == order[0]:
            run += 1
            continue
        rank = order.index(byte)
        _promote(order, rank, run > 0)
        tokens += _run_digits(run)
        tokens.extend([rank + 1] if rank + 1 < ESCAPE else [ESCAPE, rank + 1 - ESCAPE])
        run = 0
    return bytes(tokens + _run_digits(run))


def _run_digits(run: int) -> bytearray:
    digits = bytearray()
    while run:
        run, digit = divmod(run - 1, 2)
        digits.append(digit)
    return digits


def deal_tokens(tokens: bytes) -> list[bytearray]:
    streams = [bytearray() for _ in range(CONTEXTS)]
    context, rest = Context(), iter(tokens)
    for token in rest:
        streams[context.stream].extend([token, next(rest)] if token == ESCAPE else [token])
        context.observe(token)
    return streams


def from_streams(streams: list[memoryview], size: int) -> bytearray:
    """The inverse of `to_tokens` and, if there are several streams, of `deal_tokens`."""
    damage = DamagedError("its ranks do not add up to the chunk")
    order, column, context = bytearray(range(256)), bytearray(), Context()
    rests = [iter(stream) for stream in streams]
    digit_value = 1
    while len(column) < size:
        rest = rests[context.stream % len(rests)]
        if (token := next(rest, None)) is None:
            raise damage
        context.observe(token)
        if token < 2:
            if (run := digit_value << token) > size - len(column):
                raise damage
            column += order[:1] * run
            digit_value *= 2
            continue
        if (rank := token - 1 + (next(rest, 2) if token == ESCAPE else 0)) > 255:
            raise damage
        column.append(order[rank])
        _promote(order, rank, digit_value > 1)
        digit_value = 1
    if any(next(rest, None) is not None for rest in rests):
        raise damage
    return column
