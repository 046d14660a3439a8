#include "tree.h"

bool build_tree(const struct table *table, struct tree *tree) {
    // Dealing the symbols into a pile for each length sorts them in one pass.
    uint8_t (*piles)[256] = tree->piles;
    uint16_t heights[LONGEST_CODEWORD + 1] = {0};
    unsigned count = tree->count = table->count;
    for (unsigned i = 0; i < count; i++) {
        size_t length = table->lengths[i];
        piles[length][heights[length]++] = table->symbols[i];
    }

    const uint64_t all = (uint64_t)1 << LONGEST_CODEWORD;
    uint64_t taken = 0;
    for (unsigned length = 1, rank = 0; rank < count; length++) {
        unsigned height = heights[length], spare_bits = LONGEST_CODEWORD - length;
        if (height > (all - taken) >> spare_bits)
            return false;
        tree->first_codewords[length] = taken;
        tree->first_ranks[length] = (uint8_t)rank;
        for (unsigned at = 0; at < height; at += TREE_STEP) {
            memcpy(tree->symbols + rank + at, piles[length] + at, TREE_STEP);
            memset(tree->lengths + rank + at, (int)length, TREE_STEP);
        }
        taken += (uint64_t)height << spare_bits;
        rank += height;
    }
    memset(tree->symbols + count, 0, 256);
    return count >= 2;
}
