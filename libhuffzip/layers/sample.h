// The small sample by which a chunk or a stream is judged. `engines/python/sample.py` is the
// definition.
#pragma once

#include "../blocks/plan.h"

enum { WINDOW = 512, WINDOWS = 16, SAMPLE_SIZE = WINDOW * WINDOWS };

// Windows spread over the data, in step with elements of up to 8 bytes; or all of it, if it is
// short.
struct sample {
    size_t size;
    uint8_t bytes[SAMPLE_SIZE];
};

void take_sample(const uint8_t *data, size_t size, struct sample *sample);

// What the whole data is like, to judge by its sample.
struct impression {
    size_t bits;       // that its codewords would take
    uint8_t commonest; // byte
    size_t share;      // of that byte, in 256ths
};

struct impression impression_of(const struct kernels *kernels, const uint8_t *data, size_t size);

// All of the data, however long.
void count_bytes(const struct kernels *kernels, const uint8_t *data, size_t size,
                 uint32_t counts[256]);

// Whether the data may take under `target` bytes where one code for a sample suggests `expected`,
// because it changes from place to place and each block gets a code of its own.
bool may_gain_by_blocks(const struct kernels *kernels, const uint8_t *data, size_t size,
                        size_t expected, size_t target);

// The bits that a sample of one stream stands for, with its part of a code's table. The entropy of
// a short sample is too low, by about three quarters of a bit for each symbol that it has.
INLINE uint32_t with_overheads(uint32_t bits, uint32_t symbols, uint32_t samples_per_table) {
    return bits + 3 * symbols / 4 + table_bits(symbols) / samples_per_table;
}

INLINE bool is_digit(uint8_t byte) {
    return '0' <= byte && byte <= '9';
}

INLINE bool is_letter(uint8_t byte) {
    return 'a' <= (byte | 32) && (byte | 32) <= 'z';
}

// Whether the data is printable, and made as text is.
bool is_text(const uint8_t *data, size_t size);
