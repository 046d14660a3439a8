// Loops in plain C that every kernel set shares. The inline ones are compiled for each set's CPU.
#pragma once

#include "kernels.h"

// The AVX-512 set borrows these two from AVX2, and from the scalar set when it runs on stand-ins.
void accumulate_singly(const uint8_t *bytes, size_t size, uint8_t start, uint8_t *target);
void accumulate_avx2(const uint8_t *bytes, size_t size, uint8_t start, uint8_t *target);
void absorb_singly(const uint8_t *stripes, size_t count, const uint8_t *secret, uint64_t sums[8]);
void absorb_avx2(const uint8_t *stripes, size_t count, const uint8_t *secret, uint64_t sums[8]);

INLINE bool is_ascii(const uint8_t *symbols, size_t size) {
    uint8_t seen = 0;
    for (size_t at = 0; at < size; at++)
        seen |= symbols[at];
    return seen < 128;
}

// Eight tables, so that a symbol that repeats does not wait for its own last increment.
INLINE void count_singly(const uint8_t *symbols, size_t size, uint32_t counts[256]) {
    uint16_t tables[8][256 + 16] = {{0}}; // padded, or two counters would lie just 4 KiB apart
    const uint8_t *end = symbols + size;
    for (const uint8_t *last = end - size % 32; symbols < last; symbols += 32)
        for (int part = 0; part < 32; part += 8)
            for (int table = 0; table < 8; table++)
                tables[table][symbols[part + table]]++;
    for (; symbols < end; symbols++)
        tables[0][*symbols]++;
    for (int symbol = 0; symbol < 256; symbol++) {
        uint32_t count = 0;
        for (int table = 0; table < 8; table++)
            count += tables[table][symbol];
        counts[symbol] = count;
    }
}

// Counting is bound by its stores, and counting pairs of bytes halves them. For ASCII the table is
// small enough to sum for each segment: a byte's count is the sum of its row and its column. The
// table is not cleared in between, so a segment's counts are what those sums have grown by.
INLINE void count_pairs(const uint8_t *symbols, size_t size, struct pairs *pairs,
                        uint32_t counts[256]) {
    if (!pairs->in_use) {
        for (int row = 0; row < 128; row++)
            memset(pairs->counts + 256 * row, 0, 128 * sizeof(uint16_t));
        memset(pairs->sums, 0, sizeof pairs->sums);
        pairs->in_use = true;
    }
    for (const uint8_t *end = symbols + size; symbols < end; symbols += 64) {
        prefetch(symbols, size); // the next segment
        for (int half = 0; half < 64; half += 32)
            for (int at = half; at < half + 32; at += 2) {
                uint16_t pair;
                memcpy(&pair, symbols + at, 2);
                pairs->counts[pair]++;
            }
    }
    uint16_t rows[128], columns[128] = {0};
    for (int row = 0; row < 128; row++) {
        uint16_t sum = 0;
        for (int column = 0; column < 128; column++) {
            sum += pairs->counts[256 * row + column];
            columns[column] += pairs->counts[256 * row + column];
        }
        rows[row] = sum;
    }
    for (int symbol = 0; symbol < 128; symbol++) {
        uint16_t sum = (uint16_t)(rows[symbol] + columns[symbol]);
        counts[symbol] = (uint16_t)(sum - pairs->sums[symbol]);
        counts[128 + symbol] = 0;
        pairs->sums[symbol] = sum;
    }
}

INLINE void count_symbols(const uint8_t *symbols, size_t size, struct pairs *pairs,
                          uint32_t counts[256]) {
    if (pairs && size % 1024 == 0 && size <= UINT16_MAX && is_ascii(symbols, 1024) &&
        is_ascii(symbols, size))
        count_pairs(symbols, size, pairs, counts);
    else
        count_singly(symbols, size, counts);
}

INLINE struct summary summarize_counts(const uint32_t counts[256]) {
    uint32_t times_logs = 0, top = 0, symbols = 0;
    for (int symbol = 0; symbol < 256; symbol++) {
        times_logs += times_log(counts[symbol]);
        top = counts[symbol] > top ? counts[symbol] : top;
        symbols += counts[symbol] > 0;
    }
    return (struct summary){times_logs, top, symbols};
}

// The ones among the last `size` bits, from 1 to 512, that `realign` has written.
INLINE size_t count_last_ones(const uint8_t *bits, size_t size) {
    size_t ones = 0;
    for (; size > 64; size -= 64, bits += 8)
        ones += count_ones(load_word(bits));
    return ones + count_ones(load_word(bits) << (64 - size));
}
