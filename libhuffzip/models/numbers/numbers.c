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
    if (stride > 1 && writer->level < DEFAULT_EFFORT)
        writer->level = 0; // or its planes would be parsed with less effort than with no level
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

static bool propose_numbers(struct workspace *work, const uint8_t *chunk, size_t size,
                            struct request request, struct recipe *recipe) {
    // On a short message, the search takes ten times as long as the coding. So it is left for when
    // the caller gives an array or a level.
    bool hinted = request.forced || request.element_size;
    if (is_text_message(chunk, size, request) || (!hinted && size <= SAMPLE_SIZE && !recipe->level))
        return false;
    find_records(work, chunk, size, request.element_size, recipe);
    struct impression impression = impression_of(work->kernels, chunk, size);
    // A sample that is all one byte says nothing of the few others, which a packing stores cheaply.
    bool worth_trying = recipe->promise < impression.bits / 8 || impression.bits / 8 < size / 64;
    // With bytes for records it has only its packings, and at a level `lz` does their parsing.
    if (recipe->level && recipe->stride == 1 && !recipe->fields[0])
        worth_trying = impression.share >= SPARSE_SHARE;
    if (stride_of(recipe->fields, recipe->field_count) <= DIGIT_COLUMNS)
        recipe->promise = 0; // a sample shows what the first body gains
    return worth_trying || request.forced;
}

// Its planes may be parsed, and so gain from repeats that lie too far apart for a sample.
static bool probe_numbers(struct workspace *work, const uint8_t *chunk, size_t size,
                          const struct recipe *recipe, size_t expected, size_t target) {
    size_t gap = expected - smaller(target, expected);
    return recipe->level == BEST_LEVEL || (is_regular(target, size) && gap < target) ||
           (gap < target / 4 &&
            has_repeats(work, chunk, size, 8 * expected, expected / 2 + 8 * gap, BEYOND_SAMPLE));
}

const struct model numbers_model = {propose_numbers, probe_numbers, write_numbers, read_numbers};
