// Where blocks end. `python/plan.py` is the definition.
#pragma once

#include "../layers/stream.h"

enum { SEGMENT = 16 * 1024, LARGEST_BLOCK = 128 * 1024 };

struct tally {
    uint32_t counts[256];
    uint32_t size, symbols;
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

// It borrows scratch, which the caller gives back when the plan is done with.
void start_plan(struct planner *planner, struct workspace *work, const uint8_t *stream,
                size_t size);

// Returns false after the last block.
bool next_block(struct planner *planner, struct tally *block);

// About how many bits the codewords take, for counts that sum to `size`: at most LARGEST_BLOCK.
uint32_t estimate_payload(struct summary summary, uint32_t size);

// About what a coded block's header and table take, for so many distinct symbols.
INLINE uint32_t table_bits(uint32_t symbols) {
    return 96 + 3 * symbols;
}
