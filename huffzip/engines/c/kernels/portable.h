// Loops in plain C that every kernel set shares. The inline ones are compiled for each set's CPU.
#pragma once

#include "kernels.h"

void count_symbols(const uint8_t *symbols, size_t size, uint32_t counts[256]);

INLINE struct summary summarize_counts(const uint32_t counts[256]) {
    uint32_t times_logs = 0, top = 0, symbols = 0;
    for (int symbol = 0; symbol < 256; symbol++) {
        times_logs += times_log(counts[symbol]);
        top = counts[symbol] > top ? counts[symbol] : top;
        symbols += counts[symbol] > 0;
    }
    return (struct summary){times_logs, top, symbols};
}

// Two loads a byte apart overlap, but agree where they do.
INLINE size_t realign_words(const uint8_t *source, unsigned shift, size_t words, uint8_t *target) {
    size_t ones = 0;
    for (size_t at = 0; at < 8 * words; at += 8) {
        uint64_t word = load_word(source + at) >> shift | load_word(source + at + 1) << (8 - shift);
        store_word(target + at, word);
        ones += count_ones(word);
    }
    return ones;
}
