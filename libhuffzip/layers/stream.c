// Parameters. `put_stream` and `take_stream` are in `blocks/`.
#include "stream.h"

uint8_t *put_room(struct writer *writer, size_t size) {
    if (!require(writer->work, size <= writer->room - writer->size, NO_ROOM))
        return NULL;
    writer->size += size;
    return writer->body ? writer->body + writer->size - size : NULL;
}

void put_bytes(struct writer *writer, const void *bytes, size_t size) {
    uint8_t *target = put_room(writer, size);
    if (target)
        memcpy(target, bytes, size);
}

void put_integer(struct writer *writer, uint32_t number, size_t bytes) {
    put_bytes(writer, &number, bytes);
}

uint8_t *store_varint(uint8_t *target, uint64_t number) {
    for (; number > 0x7f; number >>= 7)
        *target++ = (uint8_t)(number | 0x80);
    *target = (uint8_t)number;
    return target + 1;
}

void put_varint(struct writer *writer, uint64_t number) {
    uint8_t bytes[LONGEST_VARINT];
    put_bytes(writer, bytes, (size_t)(store_varint(bytes, number) - bytes));
}

void put_raw_stream(struct writer *writer, const uint8_t *stream, size_t size) {
    if (size == 0)
        return;
    put_integer(writer, RAW | LAST_BLOCK, 1);
    put_bytes(writer, stream, size);
    writer->payload_bits += 8 * (uint64_t)size;
}

void take_bytes(struct reader *reader, uint8_t *target, size_t count) {
    if (require(reader->work, count <= reader->left, PARAMETERS_PAST_THE_END)) {
        memcpy(target, reader->next, count);
        reader->next += count, reader->left -= count;
    }
}

uint32_t take_integer(struct reader *reader, size_t bytes) {
    uint32_t number = 0;
    take_bytes(reader, (uint8_t *)&number, bytes);
    return number;
}

static uint64_t take_groups(struct reader *reader, unsigned most_bits) {
    uint64_t number = 0, byte = 0x80;
    for (unsigned shift = 0; byte >= 0x80; shift += 7, reader->next++, reader->left--) {
        bool valid = shift < most_bits && reader->left && ((byte = *reader->next) || !shift);
        if (!require(reader->work, valid && (shift < 63 || byte == 1), INVALID_NUMBER))
            return 0;
        number |= (byte & 0x7f) << shift;
    }
    return number;
}

uint32_t take_varint(struct reader *reader) {
    return (uint32_t)take_groups(reader, 28);
}

uint64_t take_long_varint(struct reader *reader) {
    return take_groups(reader, 64);
}

uint8_t *take_streams(struct reader *reader, const uint32_t *sizes, size_t count) {
    uint8_t *streams = borrow(reader->work, total_of(sizes, count));
    for (size_t stream = 0, at = 0; streams && stream < count; at += sizes[stream++])
        take_stream(reader, streams + at, sizes[stream], NULL);
    return streams;
}
