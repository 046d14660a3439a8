// The decoder's walk of the code tree.
//
// A bitmap is copied to scratch and its ones are counted there. Every size below it comes from that
// count, so no input can steer a kernel outside its buffers.
#include "tree.h"

struct decoder {
    const struct kernels *kernels;
    struct bit_reader reader;
    struct tree tree;
};

// Where a node may work. Its children's symbols go to `near`, and their children's to `far`; the
// two then take turns. All that is live lies before these, so an overrun spoils nothing.
struct room {
    uint8_t *near, *far;
    uint8_t *bitmaps;
};

INLINE bool can_read(const struct bit_reader *reader, size_t bits) {
    return reader->position + bits <= 8 * reader->size;
}

// Copies `size` bits that are known to be there, and counts the ones.
static size_t get_bitmap(struct decoder *decoder, size_t size, uint8_t *bitmap) {
    struct bit_reader *reader = &decoder->reader;
    const uint8_t *source = reader->data + reader->position / 8;
    size_t available = reader->size - reader->position / 8, ones = 0, rest = size;
    unsigned shift = reader->position % 8;
    uint8_t end[2 * OVERRUN + 8];
    if (size / 8 + OVERRUN > available) { // the last bytes of the input need a padded copy
        size_t early = available > OVERRUN ? available - OVERRUN : 0;
        early -= early % 8;
        if (early)
            ones = decoder->kernels->realign(source, shift, 8 * early, bitmap);
        memset(end, 0, sizeof end);
        source = memcpy(end, source + early, available - early);
        bitmap += early;
        rest -= 8 * early;
    }
    ones += decoder->kernels->realign(source, shift, rest, bitmap);
    reader->position += size;
    return ones;
}

// Writes the node's `size` symbols, at least one, to `target`, rounded up to whole groups.
static enum status decode_node(struct decoder *decoder, struct node node, size_t size,
                               uint8_t *target, struct room room) {
    const struct kernels *kernels = decoder->kernels;
    const uint8_t *symbols = decoder->tree.symbols + node.first;
    uint8_t *bitmap = room.bitmaps;
    size_t stride = bitmap_bytes(size);

    int depth = flat_depth(&decoder->tree, node);
    if (!can_read(&decoder->reader, depth < 0 ? size : (size_t)depth * size))
        return PAST_THE_END;
    if (depth == 0) {
        memset(target, *symbols, size);
        return SUCCESS;
    }
    if (depth > 0) {
        for (int plane = 0; plane < depth; plane++)
            get_bitmap(decoder, size, bitmap + plane * stride);
        kernels->look_up(bitmap, stride, depth, size, symbols, target);
        return SUCCESS;
    }

    struct node zero, one;
    part_node(&decoder->tree, node, &zero, &one);
    size_t ones = get_bitmap(decoder, size, bitmap), zeros = size - ones;
    if (ones && one.first == one.end)
        return NO_CODEWORD;
    if (!ones || !zeros)
        return decode_node(decoder, ones ? one : zero, size, target, room);

    enum status status;
    struct room below = {room.far, room.near, bitmap + stride};
    if (flat_depth(&decoder->tree, zero) == 0) {
        if ((status = decode_node(decoder, one, ones, room.near, below)) == SUCCESS)
            kernels->merge_leaf(bitmap, size, *symbols, room.near, target);
        return status;
    }
    if ((status = decode_node(decoder, zero, zeros, room.near, below)) != SUCCESS)
        return status;
    size_t taken = whole_groups(zeros);
    below.far += taken;
    if ((status = decode_node(decoder, one, ones, room.near + taken, below)) == SUCCESS)
        kernels->merge(bitmap, size, room.near, room.near + taken, target);
    return status;
}

static enum status decode_coded(struct workspace *work, struct decoder *decoder, uint8_t *target,
                                size_t size) {
    struct table table;
    enum status status = read_table(decoder->kernels, &decoder->reader, &table);
    if (status != SUCCESS)
        return status;
    if (!build_tree(&table, &decoder->tree))
        return INVALID_TABLE;

    // On the way to a leaf, each level may round a buffer up by a group, and holds one bitmap.
    size_t levels = decoder->tree.lengths[decoder->tree.count - 1];
    size_t buffer_room = whole_groups(size) + GROUP * levels + OVERRUN;
    uint8_t *scratch =
        borrow(work, GROUP + 2 * buffer_room + levels * bitmap_bytes(size) + OVERRUN);
    if (!scratch)
        return NO_MEMORY;
    uint8_t *near = scratch + GROUP;
    struct room room = {near, near + buffer_room, near + 2 * buffer_room};

    // The target is the caller's, so its last part-group is not a kernel's to overrun.
    uint8_t *output = size % GROUP ? room.far : target;
    status = decode_node(decoder, (struct node){0, decoder->tree.count, 0}, size, output, room);
    if (status == SUCCESS && output != target)
        memcpy(target, output, size);
    return status;
}

static enum status skip_padding(struct bit_reader *reader) {
    return get_number(reader, (8 - reader->position % 8) % 8) ? INVALID_PADDING : SUCCESS;
}

// Decodes a block of at most `*size` bytes, and sets that to its size.
static enum status decode_block(struct workspace *work, struct bit_reader *reader, uint8_t *target,
                                size_t *size) {
    size_t remaining = *size;
    uint64_t kind = get_number(reader, 2);
    bool last = get_number(reader, 1);
    if (!last)
        *size = (size_t)get_number(reader, SIZE_BITS) * SIZE_UNIT;
    if (has_overrun(reader))
        return PAST_THE_END;
    if (kind > CODED || !(last || (0 < *size && *size < remaining)))
        return INVALID_HEADER;

    if (kind == CODED) {
        scratch_mark mark = mark_scratch(work);
        struct decoder *decoder = borrow(work, sizeof *decoder);
        if (!decoder)
            return NO_MEMORY;
        decoder->kernels = work->kernels, decoder->reader = *reader;
        enum status status = decode_coded(work, decoder, target, *size);
        *reader = decoder->reader;
        give_back(work, mark);
        return status == SUCCESS ? skip_padding(reader) : status;
    }
    if (skip_padding(reader) != SUCCESS)
        return INVALID_PADDING;
    size_t bits = 8 * (kind == RAW ? *size : 1);
    if (!can_read(reader, bits))
        return PAST_THE_END;
    const uint8_t *bytes = reader->data + reader->position / 8;
    if (kind == RAW)
        memcpy(target, bytes, *size);
    else
        memset(target, *bytes, *size);
    reader->position += bits;
    return SUCCESS;
}

void take_stream(struct reader *reader, uint8_t *stream, size_t size, struct hasher *hasher) {
    struct workspace *work = reader->work;
    struct bit_reader bits = {reader->next, reader->left, 0};
    for (size_t done = 0, block_size; all_is_well(work) && done < size; done += block_size) {
        block_size = size - done;
        if (note(work, decode_block(work, &bits, stream + done, &block_size)))
            hash_up_to(hasher, stream + done + block_size);
    }
    if (all_is_well(work))
        reader->next += bits.position / 8, reader->left -= bits.position / 8;
}
