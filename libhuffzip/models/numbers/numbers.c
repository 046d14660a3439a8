// The first body of the `numbers` model, which has only differences, and the choice of its second.
#include "numbers.h"

#include "../../layers/sample.h"

// The size of a record with these fields; more than DIGIT_COLUMNS if this body cannot hold one.
static size_t stride_of(const uint8_t *fields, size_t count) {
    size_t stride = 0;
    while (count--)
        stride += is_field(fields[count]) ? width_of(fields[count]) : DIGIT_COLUMNS + 1;
    return stride;
}

static bool require_shape(struct workspace *work, size_t stride, size_t lead, size_t size) {
    return require(work, lead < stride && stride <= DIGIT_COLUMNS && lead <= size, INVALID_RECORDS);
}

static void write_numbers(struct writer *writer, const uint8_t *chunk, size_t size,
                          const struct recipe *recipe, struct hasher *hasher) {
    struct workspace *work = writer->work;
    size_t stride = stride_of(recipe->fields, recipe->field_count), lead = recipe->lead;
    writer->least_saving = LEAST_SAVING;
    if (stride > DIGIT_COLUMNS) {
        write_fields(writer, chunk, size, recipe);
        return;
    }
    if (!require_shape(work, stride, lead, size))
        return;
    put_integer(writer, (uint32_t)recipe->field_count, 1);
    put_bytes(writer, recipe->fields, recipe->field_count);
    put_integer(writer, (uint32_t)lead, 1);
    size_t count = put_edges(writer, lead, stride, chunk, size);
    packings_t *packings = borrow(work, stride * sizeof *packings);
    uint8_t *planes = borrow(work, count * stride);
    split_digits(work, chunk + lead, count, stride, recipe->fields, planes, hasher);
    for (size_t plane = 0; all_is_well(work) && plane < stride; plane++) {
        pack(writer, planes + plane * count, count, packings[plane]);
        put_packing(writer, packings[plane]);
    }
    for (size_t plane = 0; all_is_well(work) && plane < stride; plane++)
        put_plane(writer, packings[plane]);
}

static void read_numbers(struct reader *reader, uint8_t *chunk, size_t size,
                         struct hasher *hasher) {
    struct workspace *work = reader->work;
    uint8_t fields[255] = {0};
    size_t field_count = take_integer(reader, 1);
    take_bytes(reader, fields, field_count);
    size_t stride = stride_of(fields, field_count), lead = take_integer(reader, 1);
    if (!require_shape(work, stride, lead, size))
        return;
    size_t count = take_edges(reader, lead, stride, chunk, size);
    packings_t *packings = borrow(work, stride * sizeof *packings);
    uint8_t *planes = borrow(work, count * stride);
    for (size_t plane = 0; planes && plane < stride; plane++)
        take_packing(reader, count, packings[plane]);
    for (size_t plane = 0; planes && plane < stride; plane++)
        take_plane(reader, packings[plane], planes + plane * count, count);
    join_digits(work, planes, count, stride, fields, chunk + lead, hasher);
}

// On a short message, the search takes ten times as long as the coding. So it is left for when the
// caller gives an array or, unless the message is text, a level.
static bool propose_numbers(struct workspace *work, const uint8_t *chunk, size_t size,
                            struct request request, struct recipe *recipe) {
    if (size <= SAMPLE_SIZE && !request.forced && !request.element_size &&
        (!recipe->level || is_text(chunk, size)))
        return false;
    find_records(work, chunk, size, request.element_size, recipe);
    // A sample that is all one byte says nothing of the few others, which a packing stores cheaply.
    size_t as_bytes = impression_of(work->kernels, chunk, size).bits / 8;
    bool worth_trying = recipe->promise < as_bytes || as_bytes < size / 64;
    if (stride_of(recipe->fields, recipe->field_count) <= DIGIT_COLUMNS)
        recipe->promise = 0; // a sample shows what the first body gains
    return worth_trying || request.forced;
}

// Its planes may be parsed, and so gain from repeats that lie too far apart for a sample.
static bool probe_numbers(struct workspace *work, const uint8_t *chunk, size_t size,
                          const struct recipe *recipe, size_t expected, size_t target) {
    size_t gap = expected - smaller(target, expected);
    return recipe->level == BEST_LEVEL || (is_regular(target, size) && gap < 2 * target) ||
           (gap < target / 4 &&
            (may_gain_by_blocks(work->kernels, chunk, size, expected, target) ||
             has_repeats(work, chunk, size, 8 * expected, 8 * (expected / 16 + gap))));
}

const struct model numbers_model = {propose_numbers, probe_numbers, write_numbers, read_numbers};
