// Controls for 16-byte shuffles, indexed by 8 bits of a bitmap. AVX2 and NEON share them.
#pragma once

#include "kernels.h"

struct shuffles {
    // Splitting 16 ranks: the shuffle puts the zeros first, and the ones last and backwards. The
    // low 8 bits place their ranks at the two ends, which leaves a hole of 8 for the high bits'.
    uint8_t split_low[256][16];
    // Rows of 8 zero bytes and 8 controls, so that a load that starts as many bytes into a row as
    // the low bits have ones fills just the hole.
    uint8_t split_high[256 + 1][16];

    // Picking among 8 bytes: the places of the ones.
    uint8_t pick[256][8];

    // Merging 16 symbols: each side is loaded so that what the low 8 bits take of it ends at byte
    // 8, and what the high bits take begins there. Neither half then depends on the other. A
    // control picks from the 1 side, and its complement from the 0 side; one of the two is out of
    // range, and gives zero.
    uint8_t merge_low[256][8];
    uint8_t merge_high[256][8];
};

extern struct shuffles shuffles;

void build_shuffles(void);
