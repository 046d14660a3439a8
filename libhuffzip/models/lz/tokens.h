// A token is a match's byte: 2 bits for the size of its offset's number, 2 for the run of literals
// before it, and 4 for its length. They say which of the sparse streams it takes a byte from.
#pragma once

#include "lz.h"

INLINE uint32_t at_most(uint32_t value, uint32_t limit) {
    return value < limit ? value : limit;
}

// In bytes. The number 0, which repeats the last offset, takes none.
INLINE uint32_t number_size(uint32_t number) {
    return (uint32_t)(number > 0) + (number > 0xff) + (number > 0xffff);
}

// `length` is counted from SHORTEST_MATCH.
INLINE uint32_t token_of(uint32_t size, uint32_t run, uint32_t length) {
    return size << 6 | at_most(run, RUN_ESCAPE) << 4 | at_most(length, LENGTH_ESCAPE);
}

// For each sparse stream, which of a tile's tokens have a byte in it, and how many do.
struct takers {
    uint64_t bitmaps[LZ_STREAMS][(LZ_TILE + 8 * OVERRUN) / 64];
    size_t counts[LZ_STREAMS];
};

// The tokens are sliced into bit planes, bit 7's first, so that one operation on words tests 64 of
// them. For example, a token takes a run extra if its bits 5 and 4 are both set, so that stream's
// bitmap is planes[2] & planes[3]. `tokens` has room for whole groups.
INLINE void find_takers(const struct kernels *kernels, const uint8_t *tokens, size_t count,
                        struct takers *takers) {
    uint64_t planes[8][LZ_TILE / 64];
    kernels->slice(tokens, count, 0, 8, (uint8_t *)planes, sizeof *planes);
    memset(takers->counts, 0, sizeof takers->counts);
    for (size_t word = 0; 64 * word < count; word++) {
        uint64_t real = ~(uint64_t)0 >> (64 - smaller(count - 64 * word, 64));
        uint64_t wide = planes[0][word], odd = planes[1][word];
        uint64_t bits[LZ_STREAMS] = {
            [RUN_EXTRAS] = planes[2][word] & planes[3][word],
            [LENGTH_EXTRAS] = planes[4][word] & planes[5][word] & planes[6][word] & planes[7][word],
            [SHORT_BYTES] = ~wide & odd,
            [NEAR_HIGH_BYTES] = wide & ~odd,
            [FAR_HIGH_BYTES] = wide & odd,
            [FAR_MIDDLE_BYTES] = wide & odd,
            [LOW_BYTES] = wide,
        };
        for (int stream = FIRST_SPARSE; stream < LZ_STREAMS; stream++) {
            takers->bitmaps[stream][word] = bits[stream] & real;
            takers->counts[stream] += count_ones(bits[stream] & real);
        }
    }
}
