// The `bwt` model's loops. `models/bwt/` is the definition. The caller owns every buffer.
#pragma once

#include "../models.h"

enum {
    CONTEXTS = 12,
    MOST_STARTS = 32,
    SHORTEST_LEG = 1 << 15,
};

_Static_assert(LARGEST_CHUNK <= 1 << 24, "a row and a byte share 32 bits");

// The distance between starting points: a power of two.
INLINE size_t leg_size(size_t size) {
    size_t leg = SHORTEST_LEG;
    while (leg * MOST_STARTS < size)
        leg *= 2;
    return leg;
}

INLINE size_t count_starts(size_t size) {
    return (size + leg_size(size) - 1) / leg_size(size);
}

// Fills `rows` with the start of each suffix, in sorted order. The chunk is not empty, and must not
// change meanwhile. Returns false if there is too little memory.
bool sort_suffixes(const uint8_t *chunk, size_t size, uint32_t *rows);

// From such a chunk, the byte before each suffix and the row of each leg's first.
void transform(struct workspace *work, const uint8_t *chunk, size_t size, uint8_t *column,
               uint32_t starts[MOST_STARTS]);

// The inverse, in place. Any bytes and any starts are safe.
void untransform(struct workspace *work, uint8_t *column, size_t size,
                 const uint32_t starts[MOST_STARTS]);

// Returns how many tokens were written: at most twice `size`.
size_t to_tokens(const uint8_t *column, size_t size, uint8_t *tokens);

// Sorts tokens by context into streams that lie end to end. Each buffer holds `count` bytes.
void deal_tokens(const uint8_t *tokens, size_t count, uint8_t *scratch, uint8_t *streams,
                 uint32_t sizes[CONTEXTS]);

// The inverse of those two, from one stream or from CONTEXTS. Any tokens are safe.
enum status from_streams(const uint8_t *streams, const uint32_t *sizes, size_t stream_count,
                         uint8_t *column, size_t size);
