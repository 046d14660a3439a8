#include "shuffles.h"

_Alignas(64) struct shuffles shuffles;

void build_shuffles(void) {
    for (unsigned bits = 0; bits < 256; bits++) {
        unsigned all_ones = (unsigned)count_ones(bits), ones = 0, zeros = 0;
        for (unsigned i = 0; i < 8; i++) {
            bool bit = bits >> i & 1;
            shuffles.split_low[bits][bit ? 15 - ones : zeros] = (uint8_t)i;
            shuffles.split_high[bits][bit ? 15 - ones : 8 + zeros] = (uint8_t)(8 + i);
            shuffles.merge_low[bits][i] =
                (uint8_t)(bit ? 8 - all_ones + ones : ~(all_ones + zeros));
            shuffles.merge_high[bits][i] = (uint8_t)(bit ? 8 + ones : ~(8 + zeros));
            shuffles.pick[bits][ones] = (uint8_t)i;
            ones += bit;
            zeros += !bit;
        }
    }
}
