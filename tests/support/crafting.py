"""Builds .hz files by parts, as a careful user or a forger would."""

import io

from xxhash import xxh3_64_intdigest

from huffzip.analysis.dump import dump
from huffzip.engines.engine import varints
from huffzip.format.parser import Parser
from huffzip.format.records import FRAME_START, Frame
from huffzip.stream.decoding import read_chunks
from huffzip.stream.encoding import Encoder, make_settings


def frame_of(parts, **settings):
    """One frame with a chunk for each part."""
    encoder = Encoder(make_settings(**settings))
    output = io.BytesIO()
    for part in parts:
        output.writelines(encoder.write(memoryview(part)))
        output.writelines(encoder.flush())
    output.writelines(encoder.finish())
    return output.getvalue()


def records_of(data):
    """A file cut into its frame starts, chunks and end markers."""
    parser, records = Parser(), []
    while parser.offset < len(data):
        start = parser.offset
        parser.parse(memoryview(data)[start:])
        records.append(data[start : parser.offset])
    return records


def models_of(data):
    """The name of each chunk's model."""
    return [header.model.name for header, _ in read_chunks(io.BytesIO(data))]


def forge(body, original, model=0, scheme=0):
    """A frame of one chunk with any body, and the check that `original` would have."""
    frame = Frame()
    digest = xxh3_64_intdigest(body, xxh3_64_intdigest(original))
    header = frame.add_chunk(model, scheme, len(original), len(body), digest)
    return FRAME_START + header + body + frame.end_marker()


def stream_paths(body, original, model):
    """Where in the layers each stream of a body lies."""
    parts = []
    dump(io.BytesIO(forge(body, original, model)), parts.append, all_fields=False)
    return [part.facts["path"] for part in parts if part.kind == "stream"]


def mutated(data, rng):
    """With a few bytes changed, added or removed, mostly near the start."""
    data = bytearray(data)
    for _ in range(rng.randrange(1, 4)):
        at = rng.randrange(min(len(data), rng.choice([30, 100, 4000])))
        data[at : at + rng.choice([0, 1, 1, 1, 5])] = rng.randbytes(rng.choice([1, 1, 1, 2]))
    return bytes(data)


def flips(data, start=0, end=None):
    """The data with each bit of a range of bytes flipped in turn."""
    for bit in range(8 * start, 8 * (len(data) if end is None else end)):
        yield flipped(data, *divmod(bit, 8))


def flipped(data, byte, bit=0):
    return data[:byte] + bytes([data[byte] ^ 1 << bit]) + data[byte + 1 :]


def lz_body(streams):
    """An `lz` body of up to ten streams, given by number. Each is stored raw, or as a run."""
    streams = [bytes(streams.get(number, b"")) for number in range(10)]
    blocks = (
        b"\x05" + each[:1] if len(set(each)) == 1 else b"\x04" + each for each in streams if each
    )
    return varints([3, *map(len, streams)]) + b"".join(blocks)
