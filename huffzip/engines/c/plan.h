// Where blocks end. `python/plan.py` is the definition.
#pragma once

#include "codec.h"

enum { SEGMENT = 16 * 1024, LARGEST_BLOCK = 128 * 1024 };

struct tally {
    uint32_t counts[256];
    uint32_t size;
    uint32_t cost; // in bits, as one block
};

// Counts one segment ahead, so that a block is still in the cache when it is coded.
struct planner {
    const struct kernels *kernels;
    const uint8_t *uncounted;
    size_t remaining;
    struct pairs *pairs;
    struct tally ahead;
};

void start_plan(struct planner *planner, const struct kernels *kernels, const uint8_t *stream,
                size_t size);

void end_plan(struct planner *planner);

// Returns false after the last block.
bool next_block(struct planner *planner, struct tally *block);

// About how many bits the codewords take, for counts that sum to `size`: at most LARGEST_BLOCK.
uint32_t estimate_payload(const struct kernels *kernels, const uint32_t counts[256], uint32_t size,
                          unsigned *symbols);
