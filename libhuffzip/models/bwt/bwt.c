// The body of the `bwt` model.
#include "bwt.h"

enum { NUMBER_SIZE = 3 };

static void put_streams(struct writer *writer, const uint8_t *streams, const uint32_t *sizes,
                        uint32_t count, const uint32_t *starts, size_t legs) {
    put_integer(writer, count, 1);
    for (size_t stream = 0; stream < count; stream++)
        put_integer(writer, sizes[stream], NUMBER_SIZE);
    for (size_t leg = 0; leg < legs; leg++)
        put_integer(writer, starts[leg], NUMBER_SIZE);
    for (size_t stream = 0; stream < count; streams += sizes[stream++])
        put_stream(writer, streams, sizes[stream], NULL);
}

// The tokens go in one stream, or are dealt by context: a short chunk cannot pay for many tables.
static void write_bwt(struct writer *writer, const uint8_t *chunk, size_t size,
                      const struct recipe *recipe, struct hasher *hasher) {
    (void)recipe, (void)hasher;
    struct workspace *work = writer->work;
    uint32_t starts[MOST_STARTS] = {0}, sizes[CONTEXTS];
    uint8_t *tokens = borrow(work, 2 * size);
    if (!tokens)
        return;
    // The sorter trusts its input to stay as it is, so it gets a copy. The tokens then replace the
    // copy, and never overtake the column that they are made from: a byte gives at most two.
    uint8_t *column = tokens + size;
    transform(work, memcpy(tokens, chunk, size), size, column, starts);
    if (!all_is_well(work))
        return;
    uint32_t count = (uint32_t)to_tokens(column, size, tokens);
    uint8_t *dealt = borrow(work, 2 * (size_t)count);
    if (!require(work, count >> 8 * NUMBER_SIZE == 0, NO_ROOM))
        return;
    deal_tokens(tokens, count, dealt + count, dealt, sizes);
    struct writer single = measurer_like(writer), several = single;
    put_streams(&single, tokens, &count, 1, starts, 0);
    put_streams(&several, dealt, sizes, CONTEXTS, starts, 0);
    if (several.size < single.size)
        put_streams(writer, dealt, sizes, CONTEXTS, starts, count_starts(size));
    else
        put_streams(writer, tokens, &count, 1, starts, count_starts(size));
}

static void read_bwt(struct reader *reader, uint8_t *chunk, size_t size, struct hasher *hasher) {
    (void)hasher; // every leg is finished at once, at the very end
    struct workspace *work = reader->work;
    uint32_t count = take_integer(reader, 1), sizes[CONTEXTS], starts[MOST_STARTS];
    if (!require(work, count == 1 || count == CONTEXTS, TOO_MANY_STREAMS))
        return;
    for (size_t stream = 0; stream < count; stream++)
        sizes[stream] = take_integer(reader, NUMBER_SIZE);
    require(work, total_of(sizes, count) <= 2 * size, TOO_MANY_STREAMS);
    for (size_t leg = 0; leg < count_starts(size); leg++)
        starts[leg] = take_integer(reader, NUMBER_SIZE);
    scratch_mark mark = mark_scratch(work);
    uint8_t *streams = take_streams(reader, sizes, count);
    if (all_is_well(work))
        note(work, from_streams(streams, sizes, count, chunk, size));
    give_back(work, mark);
    untransform(work, chunk, size, starts);
}

const struct model bwt_model = {.write = write_bwt, .read = read_bwt};
