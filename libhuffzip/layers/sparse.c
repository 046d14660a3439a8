// A stream that is mostly one byte, as a bitmap and the other bytes. That is a node of the code
// tree with a leaf on one side, so the coder's kernels do the work, on tiles that they may overrun.
#include "packing.h"

enum { TILE = 4096 };

INLINE size_t count_bitmap(const uint8_t *bitmap, size_t size) {
    size_t ones = 0;
    for (size_t at = 0; at < bitmap_bytes(size); at += 8)
        ones += count_ones(load_word(bitmap + at));
    return ones;
}

// A byte of 0 or 1 for each comparison is a rank of depth 1, which `slice` packs into the bitmap.
// The last tile is padded with `common`, so that its excess bits are 0.
INLINE size_t split_tiles(const struct kernels *kernels, const uint8_t *stream, size_t size,
                          uint8_t common, uint8_t *bitmap, uint8_t *others) {
    uint8_t bytes[TILE], differs[TILE];
    size_t count = 0;
    for (size_t done = 0; done < size; done += TILE, bitmap += TILE / 8) {
        size_t tile = smaller(TILE, size - done);
        memcpy(bytes, stream + done, tile);
        memset(bytes + tile, common, whole_groups(tile) - tile);
        for (size_t at = 0; at < whole_groups(tile); at++)
            differs[at] = bytes[at] != common;
        kernels->slice(differs, whole_groups(tile), 0, 1, bitmap, 0);
        size_t taken = count_bitmap(bitmap, tile);
        if (taken)
            kernels->pick(bitmap, tile, bytes, others + count);
        count += taken;
    }
    return count;
}

FOR_AVX2 static size_t split_tiles_avx2(const struct kernels *kernels, const uint8_t *stream,
                                        size_t size, uint8_t common, uint8_t *bitmap,
                                        uint8_t *others) {
    return split_tiles(kernels, stream, size, common, bitmap, others);
}

size_t split_sparse(const struct kernels *kernels, const uint8_t *stream, size_t size,
                    uint8_t common, uint8_t *bitmap, uint8_t *others) {
    return CALL_FOR_CPU(kernels, split_tiles, kernels, stream, size, common, bitmap, others);
}

// `merge_leaf` reads beyond its inputs and writes whole groups. So each tile's bits and other bytes
// are counted and copied to padded buffers first, and a last tile that ends within a group is
// merged into `last`.
INLINE enum status join_tiles(const struct kernels *kernels, const uint8_t *bitmap,
                              const uint8_t *others, size_t other_count, uint8_t common,
                              uint8_t *stream, size_t size) {
    uint8_t bits[TILE / 8 + OVERRUN] = {0}, padded[8 + TILE + OVERRUN], last[TILE];
    for (size_t done = 0; done < size; done += TILE) {
        size_t tile = smaller(TILE, size - done), bytes = (tile + 7) / 8;
        memcpy(bits, bitmap + done / 8, bytes);
        store_word(bits + bytes, 0);
        size_t taken = count_bitmap(bits, tile);
        if (taken > other_count || bits[tile / 8] >> tile % 8)
            return INVALID_BITMAP;
        memcpy(padded + 8, others, taken);
        others += taken, other_count -= taken;
        if (taken == 0)
            memset(stream + done, common, tile);
        else
            kernels->merge_leaf(bits, tile, common, padded + 8,
                                tile % GROUP ? last : stream + done);
        if (taken && tile % GROUP)
            memcpy(stream + done, last, tile);
    }
    return other_count ? INVALID_BITMAP : SUCCESS;
}

FOR_AVX2 static enum status join_tiles_avx2(const struct kernels *kernels, const uint8_t *bitmap,
                                            const uint8_t *others, size_t other_count,
                                            uint8_t common, uint8_t *stream, size_t size) {
    return join_tiles(kernels, bitmap, others, other_count, common, stream, size);
}

enum status join_sparse(const struct kernels *kernels, const uint8_t *bitmap, const uint8_t *others,
                        size_t other_count, uint8_t common, uint8_t *stream, size_t size) {
    return CALL_FOR_CPU(kernels, join_tiles, kernels, bitmap, others, other_count, common, stream,
                        size);
}
