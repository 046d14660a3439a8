"""The `numbers` model: for arrays whose neighbours are alike, such as audio, images and series.

A chunk is records, and a record is fields. In the model's first body, which is here, each field is
differenced, and each byte of a record gets a packed plane. `fields.py` has the second, for wide
records and for fields that need the integers layer.
"""

from huffzip.engines.engine import Recipe
from huffzip.engines.python.body import LEAST_SAVING, BodyReader, BodyWriter, Restore
from huffzip.models.layers.digits import from_planes, to_planes
from huffzip.models.layers.packing import pack, read_packing
from huffzip.models.numbers import fields as second
from huffzip.models.numbers.records import Field, check_shape, join_records, split_records
from huffzip.models.numbers.search import NEEDS_INTEGERS, propose

__all__ = ["probe", "propose", "read", "write"]

WIDEST_RECORD = 32


def write(writer: BodyWriter, chunk: bytes, recipe: Recipe) -> None:
    writer.least_saving = LEAST_SAVING
    if _needs_integers(recipe):
        second.write(writer, chunk, recipe)
        return
    fields = [Field.from_byte(byte) for byte in recipe.fields]
    edges, columns = split_records(chunk, recipe.lead, fields)
    writer.parameters([len(fields), *recipe.fields, recipe.lead, *edges])
    packed = [
        pack(plane, writer.level)
        for field, column in zip(fields, columns, strict=True)
        for plane in field.in_place(to_planes(column, field.width, field.order))
    ]
    writer.parameters(b"".join(parameters for parameters, _ in packed))
    for stream in (stream for _, streams in packed for stream in streams):
        writer.stream(stream)


def read(reader: BodyReader, size: int) -> Restore:
    stored = reader.parameters(reader.byte("the number of fields"), "the fields")
    lead = reader.byte("the number of lead bytes")
    fields = check_shape(stored, lead, size, WIDEST_RECORD)
    stride = sum(field.width for field in fields)
    before, count, after = reader.edges(size, lead, stride)
    packings, planes = [], []
    for place in range(stride):
        with reader.part(f"plane {place}"):
            packings.append(read_packing(reader, count))
    for place, read_streams in enumerate(packings):
        with reader.part(f"plane {place}"):
            planes.append(read_streams())

    def restore() -> bytes:
        rest = (plane() for plane in planes)
        columns = [
            from_planes(field.in_place([next(rest) for _ in range(field.width)]), field.order)
            for field in fields
        ]
        return before + join_records(columns, fields) + after

    return restore


def probe(recipe: Recipe, expected: int, target: int) -> bool:
    """A sample is too short to pay for a table of values, which the search allowed for."""
    return _needs_integers(recipe) and recipe.promise < target


def _needs_integers(recipe: Recipe) -> bool:
    return recipe.stride > WIDEST_RECORD or any(byte & NEEDS_INTEGERS for byte in recipe.fields)
