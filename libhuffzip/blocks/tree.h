// The canonical code of a table, seen as a tree.
//
// A symbol's rank is its place in the order of the codewords: by length, then by symbol. The
// leaves below any node are a range of ranks, so the tree needs no pointers.
#pragma once

#include "table.h"

enum { TREE_STEP = 32 }; // `build_tree` copies this many ranks at a time

struct tree {
    unsigned count;
    // By rank. A kernel may read 256 symbols from any rank on.
    uint8_t symbols[2 * 256];
    uint8_t lengths[256 + TREE_STEP];
    // By length, up to the longest. A codeword has its first bit at place LONGEST_CODEWORD - 1.
    uint8_t first_ranks[LONGEST_CODEWORD + 1];
    uint64_t first_codewords[LONGEST_CODEWORD + 1];
    uint8_t piles[LONGEST_CODEWORD + 1][256]; // scratch for `build_tree`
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
//
// The node's first codeword is its prefix and then zeros, so setting the next bit gives the first
// codeword of the 1 side. Codewords of one length count up with their ranks, which gives its rank.
INLINE void part_node(const struct tree *tree, struct node node, struct node *zero,
                      struct node *one) {
    unsigned length = tree->lengths[node.first], longest = tree->lengths[node.end - 1];
    uint64_t place = node.first - tree->first_ranks[length];
    uint64_t codeword = tree->first_codewords[length] + (place << (LONGEST_CODEWORD - length));
    codeword |= (uint64_t)1 << (LONGEST_CODEWORD - 1 - node.depth);
    while (length < longest && tree->first_codewords[length + 1] <= codeword)
        length++;
    place = (codeword - tree->first_codewords[length]) >> (LONGEST_CODEWORD - length);
    uint64_t rank = tree->first_ranks[length] + place;
    unsigned middle = rank < node.end ? (unsigned)rank : node.end;
    *zero = (struct node){node.first, middle, node.depth + 1};
    *one = (struct node){middle, node.end, node.depth + 1};
}
