// The second body of the `numbers` model: each field of the records is a column of integers.
#include "numbers.h"

INLINE void load_field(const uint8_t *first, size_t stride, size_t width, bool big_endian,
                       size_t count, uint64_t *restrict values) {
    for (size_t i = 0; i < count; i++) {
        uint64_t value = 0;
        memcpy(&value, first + i * stride, width);
        values[i] =
            sign_extend(big_endian ? reverse_bytes(value) >> (64 - 8 * width) : value, width);
    }
}

INLINE void store_field(uint8_t *restrict first, size_t stride, size_t width, bool big_endian,
                        size_t count, const uint64_t *values) {
    for (size_t i = 0; i < count; i++) {
        uint64_t value = big_endian ? reverse_bytes(values[i]) >> (64 - 8 * width) : values[i];
        memcpy(first + i * stride, &value, width);
    }
}

INLINE void move_width(uint8_t *first, size_t stride, size_t width, bool big_endian, size_t count,
                       uint64_t *values, bool storing) {
    if (storing)
        store_field(first, stride, width, big_endian, count, values);
    else
        load_field(first, stride, width, big_endian, count, values);
}

// Compilers make one move of a constant width, and vector code where nothing lies in between.
INLINE void move_field(uint8_t *first, size_t stride, unsigned field, size_t count,
                       uint64_t *values, bool storing) {
    size_t width = width_of(field);
    bool big_endian = is_big_endian(field);
    if (width == 8 && stride == 8 && !big_endian)
        move_width(first, 8, 8, false, count, values, storing);
    else if (width == 4 && stride == 4 && !big_endian)
        move_width(first, 4, 4, false, count, values, storing);
    else if (width == 8)
        move_width(first, stride, 8, big_endian, count, values, storing);
    else if (width == 4)
        move_width(first, stride, 4, big_endian, count, values, storing);
    else if (width == 2)
        move_width(first, stride, 2, big_endian, count, values, storing);
    else if (width == 1)
        move_width(first, stride, 1, false, count, values, storing);
    else
        move_width(first, stride, width, big_endian, count, values, storing);
}

FOR_AVX2 static void move_field_avx2(uint8_t *first, size_t stride, unsigned field, size_t count,
                                     uint64_t *values, bool storing) {
    move_field(first, stride, field, count, values, storing);
}

// The size of a record with these fields, if they and the lead are valid; otherwise 0.
static size_t check_shape(struct workspace *work, const uint8_t *fields, size_t count, size_t lead,
                          size_t size) {
    size_t stride = 0;
    while (count--)
        stride += is_field(fields[count]) && !order_of(fields[count]) ? width_of(fields[count])
                                                                      : WIDEST_RECORD + 1;
    return require(work, lead < stride && stride <= WIDEST_RECORD && lead <= size, INVALID_RECORDS)
               ? stride
               : 0;
}

void write_fields(struct writer *writer, const uint8_t *chunk, size_t size,
                  const struct recipe *recipe) {
    struct workspace *work = writer->work;
    uint8_t fields[WIDEST_RECORD];
    for (size_t i = 0; i < recipe->field_count; i++)
        fields[i] =
            (uint8_t)field_of(width_of(recipe->fields[i]), 0, is_big_endian(recipe->fields[i]));
    size_t stride = check_shape(work, fields, recipe->field_count, recipe->lead, size);
    if (!stride)
        return;
    writer->model = INTEGERS_MODEL;
    put_varint(writer, recipe->field_count);
    put_bytes(writer, fields, recipe->field_count);
    put_varint(writer, recipe->lead);
    size_t count = put_edges(writer, recipe->lead, stride, chunk, size);
    uint64_t *values = borrow(work, count * sizeof *values);
    uint8_t *first = (uint8_t *)chunk + recipe->lead;
    for (size_t i = 0; all_is_well(work) && i < recipe->field_count;
         first += width_of(fields[i++])) {
        unsigned width = width_of(fields[i]);
        bool special = recipe->fields[i] & NEEDS_INTEGERS;
        CALL_FOR_CPU(work->kernels, move_field, first, stride, fields[i], count, values, false);
        put_integers(writer, (struct column){values, count, width % 4 ? 0 : width,
                                             special ? ALL_FORMS : 1 << DIGITS});
    }
}

static void read_fields(struct reader *reader, uint8_t *chunk, size_t size, struct hasher *hasher) {
    struct workspace *work = reader->work;
    uint8_t fields[WIDEST_RECORD] = {0};
    size_t field_count = take_varint(reader);
    if (!require(work, field_count <= WIDEST_RECORD, INVALID_RECORDS))
        return;
    take_bytes(reader, fields, field_count);
    size_t lead = take_varint(reader), stride = check_shape(work, fields, field_count, lead, size);
    if (!stride)
        return;
    size_t count = take_edges(reader, lead, stride, chunk, size);
    uint8_t *first = chunk + lead;
    for (size_t i = 0; i < field_count; first += width_of(fields[i++])) {
        scratch_mark mark = mark_scratch(work);
        struct integers *integers = take_integers(reader, count);
        for (size_t done = 0, tile; integers && done < count; done += tile) {
            uint64_t values[INTEGER_TILE];
            next_integers(work, integers, values, tile = smaller(INTEGER_TILE, count - done));
            CALL_FOR_CPU(work->kernels, move_field, first + done * stride, stride, fields[i], tile,
                         values, true);
            if (i + 1 == field_count)
                hash_up_to(hasher, chunk + lead + (done + tile) * stride);
        }
        give_back(work, mark);
    }
}

const struct model integers_model = {.read = read_fields};
