#include "tree.h"

bool build_tree(const struct table *table, struct tree *tree) {
    unsigned count = tree->count = table->count;
    unsigned next_rank[LONGEST_CODEWORD + 1] = {0};
    for (unsigned i = 0; i < count; i++)
        next_rank[table->lengths[i]]++;
    for (unsigned length = 1, rank = 0; rank < count; length++) {
        unsigned with_length = next_rank[length];
        next_rank[length] = rank;
        rank += with_length;
    }
    memset(tree->symbols, 0, sizeof tree->symbols);
    for (unsigned i = 0; i < count; i++) {
        unsigned rank = next_rank[table->lengths[i]]++;
        tree->symbols[rank] = table->symbols[i];
        tree->lengths[rank] = table->lengths[i];
    }

    const uint64_t all = (uint64_t)1 << LONGEST_CODEWORD;
    uint64_t taken = 0;
    for (unsigned rank = 0; rank < count; rank++) {
        tree->codewords[rank] = taken;
        taken += all >> tree->lengths[rank];
        if (taken > all)
            return false;
    }
    return count >= 2;
}
