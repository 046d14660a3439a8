"""The second body of the `numbers` model: each field of the records is a column of integers."""

from huffzip.engines.engine import Recipe
from huffzip.engines.python.body import BodyReader, BodyWriter, Restore
from huffzip.errors import DamagedError
from huffzip.models.layers.integers import read_integers, write_integers
from huffzip.models.numbers.records import Field, check_shape, join_records, split_records

NUMBER = 5
WIDEST_RECORD = 1024


def write(writer: BodyWriter, chunk: bytes, recipe: Recipe) -> None:
    fields = [Field.from_byte(byte)._replace(order=0) for byte in recipe.fields]
    edges, columns = split_records(chunk, recipe.lead, fields)
    writer.model = NUMBER
    writer.varints(len(fields))
    writer.parameters([field.byte for field in fields])
    writer.varints(recipe.lead)
    writer.parameters(edges)
    for field, column in zip(fields, columns, strict=True):
        write_integers(writer, column, field.width if field.width in (4, 8) else 0)


def read(reader: BodyReader, size: int) -> Restore:
    if (field_count := reader.varint("fields")) > WIDEST_RECORD:
        raise DamagedError("its record shape is invalid")
    stored, lead = reader.parameters(field_count, "the fields"), reader.varint("lead bytes")
    fields = check_shape(stored, lead, size, WIDEST_RECORD, orders=range(1))
    before, count, after = reader.edges(size, lead, sum(field.width for field in fields))
    columns = []
    for place in range(field_count):
        with reader.part(f"field {place}"):
            columns.append(read_integers(reader, count))
    return lambda: before + join_records([column() for column in columns], fields) + after
