// Huffman's lengths, with the same ties as `schemes/huffman.py`: the earlier of two equal leaves
// goes first, and a leaf goes before a merged node of its weight.
#include "plan.h"

enum { DIGIT_BITS = 6, DIGITS = 3, RADIX = 1 << DIGIT_BITS };
_Static_assert(LARGEST_BLOCK < 1 << DIGITS * DIGIT_BITS, "the sort must cover every weight");

// A stable radix sort. Each of `sorted` is a weight above the 8 bits of its index.
static void sort_weights(const uint32_t *weights, unsigned count, uint32_t *sorted) {
    uint32_t spare[256];
    uint16_t places[DIGITS][RADIX] = {{0}};
    for (unsigned i = 0; i < count; i++) {
        spare[i] = weights[i] << 8 | i;
        for (unsigned digit = 0; digit < DIGITS; digit++)
            places[digit][weights[i] >> digit * DIGIT_BITS & (RADIX - 1)]++;
    }
    for (unsigned digit = 0; digit < DIGITS; digit++) {
        for (unsigned value = 0, place = 0; value < RADIX; value++) {
            unsigned with_value = places[digit][value];
            places[digit][value] = (uint16_t)place;
            place += with_value;
        }
        const uint32_t *from = digit % 2 ? sorted : spare;
        uint32_t *to = digit % 2 ? spare : sorted;
        for (unsigned i = 0; i < count; i++)
            to[places[digit][from[i] >> (8 + digit * DIGIT_BITS) & (RADIX - 1)]++] = from[i];
    }
}

static bool huffman_lengths(void *context, const uint32_t *weights, unsigned count,
                            uint8_t *lengths) {
    (void)context;
    // Two queues of rising weight, each ended by a weight that is never the lighter.
    uint32_t leaves[256 + 1], merged[256];
    sort_weights(weights, count, leaves);
    leaves[count] = UINT32_MAX;

    uint8_t leaf_parents[256 + 1], merged_parents[256];
    unsigned leaf = 0, node = 0, root = count - 2;
    for (unsigned parent = 0; parent <= root; parent++) {
        merged[parent] = UINT32_MAX;
        uint32_t weight = 0;
        for (int child = 0; child < 2; child++) {
            // Both heads are given the parent, which saves a branch; the one left gets another.
            leaf_parents[leaf] = merged_parents[node] = (uint8_t)parent;
            uint32_t leaf_weight = leaves[leaf] >> 8, node_weight = merged[node];
            bool take_leaf = leaf_weight <= node_weight;
            weight += take_leaf ? leaf_weight : node_weight;
            leaf += take_leaf;
            node += !take_leaf;
        }
        merged[parent] = weight;
    }

    uint8_t depths[256];
    depths[root] = 0;
    for (node = root; node-- > 0;)
        depths[node] = (uint8_t)(depths[merged_parents[node]] + 1);
    for (leaf = 0; leaf < count; leaf++)
        lengths[leaves[leaf] & 255] = (uint8_t)(depths[leaf_parents[leaf]] + 1);
    return true;
}

const struct scheme huffman_scheme = {huffman_lengths, NULL, 0};
