// The encoder's walk of the code tree.
#include "plan.h"
#include "tree.h"

struct encoder {
    const struct kernels *kernels;
    struct bit_writer writer;
    struct tree tree;
    uint32_t below[256 + 1]; // how many of the block's symbols have a lower rank
    // Scratch. A node's symbols lie in one of the two buffers, and its children's in the other.
    uint8_t *buffers[2];
    uint8_t *bitmaps;
};

// Where a node's symbols lie in a buffer: a gap for each leaf takes the overrun of `split`.
INLINE size_t place_of(const struct encoder *encoder, struct node node) {
    return encoder->below[node.first] + (size_t)OVERRUN * node.first;
}

// The byte before `bitmap` is free to use.
static void put_bitmap(struct encoder *encoder, uint8_t *bitmap, size_t size) {
    struct bit_writer *writer = &encoder->writer;
    unsigned shift = 8 - writer->used;
    bitmap[-1] = (uint8_t)(writer->pending << shift);
    size += writer->used;
    encoder->kernels->realign(bitmap - 1, shift, size + 1, writer->next);
    writer->next += size / 8;
    writer->used = size % 8;
    writer->pending = low_bits(*writer->next, writer->used);
}

// Sizes come from the counts alone, so the output's size is known whatever the buffers hold.
static void encode_node(struct encoder *encoder, struct node node) {
    const struct kernels *kernels = encoder->kernels;
    const uint8_t *ranks = encoder->buffers[node.depth % 2] + place_of(encoder, node);
    size_t size = encoder->below[node.end] - encoder->below[node.first];

    int depth = flat_depth(&encoder->tree, node);
    if (depth > 0) {
        size_t stride = bitmap_bytes(size);
        kernels->slice(ranks, size, stored_rank(node.first), depth, encoder->bitmaps, stride);
        for (int plane = 0; plane < depth; plane++)
            put_bitmap(encoder, encoder->bitmaps + plane * stride, size);
        return;
    }

    struct node zero, one;
    part_node(&encoder->tree, node, &zero, &one);
    bool zero_is_leaf = flat_depth(&encoder->tree, zero) == 0;
    uint8_t *children = encoder->buffers[zero.depth % 2];
    kernels->split(ranks, size, stored_rank(zero.end - 1), encoder->bitmaps,
                   zero_is_leaf ? NULL : children + place_of(encoder, zero),
                   children + place_of(encoder, one));
    put_bitmap(encoder, encoder->bitmaps, size);
    if (!zero_is_leaf)
        encode_node(encoder, zero);
    if (one.first < one.end)
        encode_node(encoder, one);
}

static void encode_payload(struct encoder *encoder, const uint8_t *symbols,
                           const struct tally *block, unsigned highest_symbol) {
    const struct tree *tree = &encoder->tree;
    uint8_t ranks[256] = {0};
    encoder->below[0] = 0;
    for (unsigned rank = 0; rank < tree->count; rank++) {
        ranks[tree->symbols[rank]] = (uint8_t)stored_rank(rank);
        encoder->below[rank + 1] = encoder->below[rank] + block->counts[tree->symbols[rank]];
    }
    // The input is the caller's, so its last part-group is not a kernel's to overrun.
    size_t whole = block->size - block->size % GROUP;
    encoder->kernels->translate(symbols, whole, ranks, highest_symbol + 1, encoder->buffers[0]);
    for (size_t i = whole; i < block->size; i++)
        encoder->buffers[0][i] = ranks[symbols[i]];
    encode_node(encoder, (struct node){0, tree->count, 0});
    put_padding(&encoder->writer);
}

static void put_header(struct bit_writer *writer, enum block_kind kind, size_t size, bool last) {
    put_number(writer, kind | (last ? LAST_BLOCK : 0), 3);
    if (!last)
        put_number(writer, size / SIZE_UNIT, SIZE_BITS);
}

static void put_uncoded(struct writer *writer, enum block_kind kind, const uint8_t *symbols,
                        size_t size, bool last) {
    uint8_t head[2 + 8];
    struct bit_writer draft = {.next = head};
    put_header(&draft, kind, size, last);
    put_bytes(writer, head, last ? 1 : 2);
    size = kind == RUN ? 1 : size;
    put_bytes(writer, symbols, size);
    writer->payload_bits += 8 * size;
}

// Returns false if the block is no smaller coded than raw.
static bool put_coded(struct writer *writer, struct encoder *encoder, const uint8_t *symbols,
                      const struct tally *block, bool last) {
    struct table table;
    uint32_t weights[256];
    unsigned count = 0;
    for (unsigned symbol = 0; symbol < 256; symbol++) {
        table.symbols[count] = (uint8_t)symbol;
        weights[count] = block->counts[symbol];
        count += block->counts[symbol] > 0;
    }
    table.count = count;
    const struct scheme *scheme = writer->scheme;
    if (!require(writer->work,
                 scheme->choose_lengths(scheme->context, weights, count, table.lengths) &&
                     build_tree(&table, &encoder->tree),
                 SCHEME_FAILED))
        return false;

    uint8_t head[2 + LARGEST_TABLE];
    struct bit_writer draft = {.next = head};
    put_header(&draft, CODED, block->size, last);
    write_table(encoder->kernels, &draft, &table);
    size_t head_size = (size_t)(draft.next - head), bits = 0;
    for (unsigned i = 0; i < count; i++)
        bits += weights[i] * table.lengths[i];
    size_t stored = head_size + (draft.used + bits + 7) / 8;
    if (stored >= block->size + (last ? 1 : 2))
        return false;
    writer->payload_bits += bits;
    uint8_t *target = put_room(writer, stored);
    if (target) {
        memcpy(target, head, head_size);
        encoder->writer = (struct bit_writer){target + head_size, draft.pending, draft.used};
        encode_payload(encoder, symbols, block, table.symbols[count - 1]);
    }
    return true;
}

static void put_blocks(struct writer *writer, const uint8_t *stream, size_t size,
                       struct hasher *hasher) {
    // If the input changes after it is counted, `split` may send a whole block to either side. What
    // follows each buffer is as large as that, so the stray bytes stay within the scratch.
    struct workspace *work = writer->work;
    size_t block_room = whole_groups(smaller(size, LARGEST_BLOCK)) + OVERRUN;
    size_t buffer_room = block_room + OVERRUN * 256;
    struct encoder *encoder = borrow(work, sizeof *encoder);
    uint8_t *scratch = borrow(work, 2 * buffer_room + block_room);
    if (!scratch)
        return;
    encoder->kernels = work->kernels;
    encoder->buffers[0] = scratch, encoder->buffers[1] = scratch + buffer_room;
    encoder->bitmaps = scratch + 2 * buffer_room;

    struct planner planner;
    struct tally block;
    start_plan(&planner, work, stream, size);
    for (; all_is_well(work) && next_block(&planner, &block); stream += block.size) {
        hash_up_to(hasher, stream + block.size);
        bool last = (size -= block.size) == 0, is_run = block.symbols == 1;
        bool worthwhile = !is_run && 32 * block.cost <= block.size * (256 - writer->least_saving);
        if (!worthwhile || !put_coded(writer, encoder, stream, &block, last))
            put_uncoded(writer, is_run ? RUN : RAW, stream, block.size, last);
    }
}

void put_stream(struct writer *writer, const uint8_t *stream, size_t size, struct hasher *hasher) {
    if (size == 0 || !all_is_well(writer->work))
        return;
    // Even the estimate for a table is more than so few bytes could save, so none need be counted.
    if (writer->least_saving && 8 * size <= table_bits(2) + size) {
        put_uncoded(writer, memcmp(stream, stream + 1, size - 1) ? RAW : RUN, stream, size, true);
        return;
    }
    scratch_mark mark = mark_scratch(writer->work);
    put_blocks(writer, stream, size, hasher);
    give_back(writer->work, mark);
}
