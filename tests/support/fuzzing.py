"""The fuzz target for the container and the models. `make fuzz` runs it under atheris.

An input is a mode byte and data. The data is a whole file, or else a chunk's body that gets a
header made for it, as a forger would.
"""

import io
import json
import sys
from functools import partial
from pathlib import Path

if __name__ == "__main__" and "--seeds" not in sys.argv:
    import atheris

    atheris.instrument_imports(include=["huffzip"]).__enter__()

import huffzip
from huffzip.engines import find_engine
from huffzip.format.chunks import decode_chunk
from huffzip.format.markers import claimed_frame
from huffzip.format.parser import Parser
from huffzip.format.records import FRAME_START, LARGEST_CHUNK, LONGEST_RECORD, Frame
from huffzip.models import MODELS
from huffzip.stream.decoding import decode_chunks, read_chunks
from huffzip.stream.salvage import Loss, salvage

GOLDEN = Path(__file__).parents[1] / "golden"
SMALL = 5000  # the bitarray engine is too slow under the fuzzer for more
LIMIT = 2 * LARGEST_CHUNK
ADDED = huffzip.compress(b"added")


def outcome(function):
    """The result, or None for one of our errors. Any other exception is a finding."""
    try:
        return function()
    except huffzip.HuffzipError:
        return None


def incrementally(data, step):
    decompressor, output = huffzip.Decompressor(), bytearray()
    for start in range(0, len(data), step):
        rest = data[start : start + step]
        while rest:
            if decompressor.eof:
                if not any(rest) and not any(data[start + step :]):
                    return output
                decompressor = huffzip.Decompressor()
            output += decompressor.decompress(rest)
            rest = decompressor.unused_data
    return output if decompressor.eof else None


def check_file(data, step):
    try:
        original = huffzip.decompress(data, max_size=LIMIT)
    except huffzip.SizeLimitError:
        return
    except huffzip.HuffzipError:
        original = None
    engine = find_engine()
    streamed = decode_chunks(read_chunks(io.BytesIO(data)), engine)
    assert outcome(lambda: b"".join(streamed)) == original
    if engine.name != "bitarray":  # where the library refuses, `decompress` asks the parser
        assert engine.decompress(data, LIMIT) == original
    assert outcome(lambda: incrementally(data, step)) == original
    with huffzip.open(io.BytesIO(data)) as file:
        assert outcome(file.read) == original
    with huffzip.open(io.BytesIO(data)) as file:
        part = outcome(lambda: file.seek(step) >= 0 and file.read(step))
        assert original is None or part == original[step : 2 * step]
    check_salvage(data, intact=original is not None)


def check_salvage(data, intact):
    """Salvage gives what a plain reader does, then a loss, and then only chunks that are there."""
    engine, plain = find_engine(), []
    outcome(lambda: plain.extend(decode_chunks(read_chunks(io.BytesIO(data)), engine)))
    items = outcome(lambda: list(salvage(io.BytesIO(data), engine)))
    if intact:
        assert items == plain
    elif items is None:
        assert not data.startswith(FRAME_START)
    else:
        assert items[: len(plain)] == plain and isinstance(items[len(plain)], Loss)
        position, offset = 0, -1
        for item in items:
            if isinstance(item, Loss):
                assert item.start == position and offset <= item.offset <= len(data)
                assert item.end is None or item.end >= item.start
                position, offset = item.end or position, item.offset
            else:
                position += len(item)
        later = [item for item in items[len(plain) :] if not isinstance(item, Loss)]
        present = chunks_anywhere(data, {len(item) for item in later})
        assert all(item in present for item in later)  # `in` uses up the iterator: this is order

    # No damage hides a frame that was added later. One length can pass for a raw chunk's rest.
    endings = (list(salvage(io.BytesIO(data + ADDED * count), engine))[-1] for count in (1, 2))
    assert b"added" in endings


def chunks_anywhere(data, sizes):
    """Every chunk of one of these sizes that passes its check, by trying each offset in turn."""
    for offset in range(len(data) if sizes else 0):
        record = bytearray(data[offset : offset + LONGEST_RECORD])
        parser = Parser().moved(offset, claimed_frame(record) or Frame())
        header = outcome(partial(parser.parse, record))
        if header and header.size in sizes:
            body = data[header.body_offset : parser.offset]
            yield outcome(partial(decode_chunk, header, body, find_engine()))


def check_body(model, size, body):
    """Both engines give the same bytes and digest or both refuse, with no check to hide behind.

    Returns whether the body was accepted.
    """

    def decode(engine):
        original = engine.allocate(size)
        return engine.decode(model, body, original), bytes(original)

    native = outcome(lambda: decode(find_engine("auto")))
    if size <= SMALL:
        assert outcome(lambda: decode(find_engine("bitarray"))) == native
    return native is not None


def check(data):
    if len(data) < 4:
        return
    mode, number = data[0] % (len(MODELS) + 1), int.from_bytes(data[1:4], "little")
    if mode == len(MODELS):
        check_file(data[4:], 1 + number % 64)
    else:
        check_body(list(MODELS.values())[mode], 1 + number % (1 << 18), data[4:])


def seeds():
    """The small golden files as inputs: whole, and each of their chunks' bodies."""
    for path in sorted(GOLDEN.glob("*/*.hz")):
        if path.stat().st_size < 4000:
            yield bytes([len(MODELS), 7, 0, 0]) + path.read_bytes()
    for header, body in golden_chunks():
        if len(body) < 4000:
            mode = list(MODELS).index(header.model.number)
            yield bytes([mode]) + (header.size - 1).to_bytes(3, "little") + body


def golden_chunks():
    for name in json.loads((GOLDEN / "valid.json").read_text()):
        yield from read_chunks(io.BytesIO((GOLDEN / "valid" / name).read_bytes()))


def write_seeds(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for number, data in enumerate(seeds()):
        (folder / f"seed-{number}").write_bytes(data)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--seeds"]:
        write_seeds(Path(sys.argv[2]))
    else:
        atheris.Setup(sys.argv, check)
        atheris.Fuzz()
