"""The fuzz target for the container and the models. `make fuzz` runs it under atheris.

An input is a mode byte and data. The data is a whole file, or else a chunk's body that gets a
header made for it, as a forger would.
"""

import io
import json
import sys
from pathlib import Path

if __name__ == "__main__" and "--seeds" not in sys.argv:
    import atheris

    atheris.instrument_imports(include=["huffzip"]).__enter__()

import huffzip
from huffzip.engines import find_engine
from huffzip.format.records import LARGEST_CHUNK
from huffzip.models import MODELS
from huffzip.models.layout import BodyReader
from huffzip.stream.decoding import decode_chunks, read_chunks
from huffzip.stream.salvage import Loss, salvage

GOLDEN = Path(__file__).parents[1] / "golden"
SMALL = 5000  # the bitarray engine is too slow under the fuzzer for more
LIMIT = 2 * LARGEST_CHUNK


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
    assert outcome(lambda: incrementally(data, step)) == original
    with huffzip.open(io.BytesIO(data)) as file:
        assert outcome(file.read) == original
    with huffzip.open(io.BytesIO(data)) as file:
        part = outcome(lambda: file.seek(step) >= 0 and file.read(step))
        assert original is None or part == original[step : 2 * step]
    items = outcome(lambda: list(salvage(io.BytesIO(data), engine)))
    if original is not None:
        assert b"".join(items) == original
    else:
        assert items is None or any(isinstance(item, Loss) for item in items)


def check_body(model, size, body):
    """Both engines give the same bytes or both refuse, with no check to hide behind."""

    def decode(engine):
        reader, original = BodyReader(memoryview(body), engine), engine.allocate(size)
        model.join(reader, original)
        return bytes(original), len(reader.rest)

    native = outcome(lambda: decode(find_engine("auto")))
    if size <= SMALL:
        assert outcome(lambda: decode(find_engine("bitarray"))) == native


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
            mode = list(MODELS).index(header.model)
            yield bytes([mode]) + (header.size - 1).to_bytes(3, "little") + body


def golden_chunks():
    for name in json.loads((GOLDEN / "valid.json").read_text()):
        yield from read_chunks(io.BytesIO((GOLDEN / "valid" / name).read_bytes()))


def write_seeds(folder):
    """The C target takes blocks under mode 0, and plain data under its other modes."""
    blocks = [
        bytes([mode]) + header.size.to_bytes(3, "little") + body
        for header, body in golden_chunks()
        if header.model == "bytes"
        for mode in range(4)
    ]
    prose = (GOLDEN.parent.parent / "corpus" / "prose.txt").read_bytes()
    blocks += [bytes([mode, 1, 0, 0]) + prose[:size] for mode in (1, 2, 3) for size in (300, 3000)]
    for name, inputs in ("container", seeds()), ("blocks", blocks):
        (folder / name).mkdir(parents=True, exist_ok=True)
        for number, data in enumerate(inputs):
            (folder / name / f"seed-{number}").write_bytes(data)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--seeds"]:
        write_seeds(Path(sys.argv[2]))
    else:
        atheris.Setup(sys.argv, check)
        atheris.Fuzz()
