// Huffman's lengths, with the same ties as `schemes/huffman.py`: the earlier of two equal leaves
// goes first, and a leaf goes before a merged node of its weight.
#include "plan.h"

enum { DIGIT_BITS = 6, RADIX = 1 << DIGIT_BITS, HEAVY = RADIX * RADIX - 1 };

// A stable sort. Each of `sorted` is a weight above the 8 bits of its index. Two passes of a radix
// sort order the weights under HEAVY. A block has at most 32 others, and insertion orders those.
static void sort_weights(const uint32_t *weights, unsigned count, uint32_t *sorted) {
    uint32_t spare[256];
    uint8_t lows[256], highs[256], spare_highs[256];
    for (unsigned i = 0; i < count; i++) {
        uint32_t key = weights[i] < HEAVY ? weights[i] : HEAVY;
        lows[i] = key % RADIX, highs[i] = (uint8_t)(key / RADIX);
    }
    uint32_t low_places[RADIX] = {0}, high_places[RADIX] = {0};
    for (unsigned i = 0; i < count; i++)
        low_places[lows[i]]++, high_places[highs[i]]++;
    for (uint32_t digit = 0, low = 0, high = 0; digit < RADIX; digit++) {
        uint32_t with_low = low_places[digit], with_high = high_places[digit];
        low_places[digit] = low, high_places[digit] = high;
        low += with_low, high += with_high;
    }
    for (unsigned i = 0; i < count; i++) {
        uint32_t place = low_places[lows[i]]++;
        spare[place] = weights[i] << 8 | i, spare_highs[place] = highs[i];
    }
    for (unsigned i = 0; i < count; i++)
        sorted[high_places[spare_highs[i]]++] = spare[i];
    for (unsigned i = high_places[RADIX - 2] + 1; i < count; i++) {
        uint32_t item = sorted[i];
        unsigned place = i;
        for (; place > 0 && sorted[place - 1] > item; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = item;
    }
}

static bool huffman_lengths(void *context, const uint32_t *weights, unsigned count,
                            uint8_t *lengths) {
    (void)context;
    // Two queues of rising weight, each ended by two weights that are never the lighter.
    uint32_t sorted[256], leaves[256 + 2], merged[256 + 1];
    sort_weights(weights, count, sorted);
    for (unsigned i = 0; i < count; i++)
        leaves[i] = sorted[i] >> 8;
    leaves[count] = leaves[count + 1] = UINT32_MAX;
    memset(merged, 255, sizeof merged);

    // Of two sorted queues a and b, the lightest two are min(a[0], b[1]) and min(a[1], b[0]). So
    // one step takes both children of a parent, with no branch.
    uint16_t leaves_before[256]; // how many leaves the earlier parents have taken
    for (size_t parent = 0, leaf = 0; parent < count - 1; parent++) {
        const uint32_t *a = leaves + leaf, *b = merged + (2 * parent - leaf);
        leaves_before[parent] = (uint16_t)leaf;
        leaf += (size_t)(a[0] <= b[1]) + (a[1] <= b[0]);
        merged[parent] = (a[0] < b[1] ? a[0] : b[1]) + (a[1] < b[0] ? a[1] : b[0]);
    }

    // The parents at one depth were made in a row, and so took a row of leaves, and a row of merged
    // nodes: the parents at the next depth.
    for (unsigned depth = 1, parent = count - 2, leaf = count; leaf > 0; depth++) {
        unsigned first_leaf = leaves_before[parent];
        while (leaf > first_leaf)
            lengths[sorted[--leaf] & 255] = (uint8_t)depth;
        parent = 2 * parent - first_leaf;
    }
    return true;
}

const struct scheme huffman_scheme = {huffman_lengths, NULL};
