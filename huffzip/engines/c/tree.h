// The canonical code of a table, seen as a tree.
//
// A symbol's rank is its place in the order of the codewords: by length, then by symbol. The
// leaves below any node are a range of ranks, so the tree needs no pointers.
#pragma once

#include "table.h"

struct tree {
    unsigned count;
    // By rank. A kernel may read 256 symbols from any rank on.
    uint8_t symbols[2 * 256];
    uint8_t lengths[256];
    uint64_t codewords[256]; // each with its first bit at place LONGEST_CODEWORD - 1
};

struct node {
    unsigned first, end; // ranks
    unsigned depth;
};

// Returns false for fewer than two symbols, or for lengths that no prefix code has.
bool build_tree(const struct table *table, struct tree *tree);

// k if the node has 2^k leaves, all k levels below it; 0 for a leaf; otherwise -1.
INLINE int flat_depth(const struct tree *tree, struct node node) {
    unsigned depth = tree->lengths[node.end - 1] - node.depth;
    return depth <= 8 && node.end - node.first == 1u << depth ? (int)depth : -1;
}

// Parts a node that is not a leaf. The 0 side always has a leaf, and the 1 side may have none. Only
// the 0 side can be a leaf itself, unless the node is flat.
INLINE void part_node(const struct tree *tree, struct node node, struct node *zero,
                      struct node *one) {
    uint64_t bit = (uint64_t)1 << (LONGEST_CODEWORD - 1 - node.depth);
    unsigned last_zero = node.first;
    for (unsigned span = node.end - node.first; span > 1; span -= span / 2)
        last_zero += tree->codewords[last_zero + span / 2] & bit ? 0 : span / 2;
    *zero = (struct node){node.first, last_zero + 1, node.depth + 1};
    *one = (struct node){last_zero + 1, node.end, node.depth + 1};
}
