// The hot loops, as a table of functions for each kind of CPU. All sets give the same results.
//
// Buffers: `count` and `absorb` touch exactly what they are told to. The others round `size` up to
// whole groups, for symbols and bitmaps alike, and what they make of the excess means nothing.
// Beyond that:
// - `realign` may touch GROUP + 1 bytes from the start of its last byte, in source and target.
// - `split` and `pick` may write OVERRUN bytes past the end of each side.
// - `split` and the merges may read OVERRUN bytes past the end of a side or of the bitmap, and 8
//   bytes before a side's start.
#pragma once

#include "../bits.h"

enum { GROUP = 64, OVERRUN = 2 * GROUP, FRACTION_BITS = 11 };

// XXH3's measures. A round is 16 stripes, after which the sums are scrambled.
enum { STRIPE = 64, STRIPES_IN_ROUND = 16, SECRET_SIZE = 192 };
#define SCRAMBLER 0x9e3779b1u

struct summary {
    uint32_t times_logs; // the sum of `times_log` over the counts, modulo 2^32
    uint32_t top;        // the highest count
    uint32_t symbols;    // how many are not zero
};

// How often each two bytes occur together. Only the quarter for two ASCII bytes is used, unless the
// input changes while it is counted.
struct pairs {
    uint16_t counts[256 * 256];
    uint16_t sums[128]; // of each byte's row and column, after the last segment
    bool in_use;        // false until the rest is cleared
};

struct kernels {
    const char *name;

    // Counts up to 256 KiB. `pairs` speeds up the counting of text, or is null.
    void (*count)(const uint8_t *symbols, size_t size, struct pairs *pairs, uint32_t counts[256]);
    struct summary (*summarize)(const uint32_t counts[256]);
    // Copies `size` bits, at least one, that begin `shift` bits (up to 8) into `source`, and counts
    // their ones.
    size_t (*realign)(const uint8_t *source, unsigned shift, size_t size, uint8_t *target);
    // Replaces each byte, which should be under `limit`, by its entry in `table`. Works in place.
    void (*translate)(const uint8_t *source, size_t size, const uint8_t table[256], unsigned limit,
                      uint8_t *target);

    // Sends ranks above `threshold` to `ones`, the others to `zeros` unless that is null, and
    // records each choice in `bitmap`.
    void (*split)(const uint8_t *ranks, size_t size, int8_t threshold, uint8_t *bitmap,
                  uint8_t *zeros, uint8_t *ones);
    // Writes the `depth` bits of each rank less `first` as bitmaps, the highest bit's first.
    void (*slice)(const uint8_t *ranks, size_t size, int8_t first, int depth, uint8_t *planes,
                  size_t stride);
    // Gathers the bytes whose bits in `bitmap` are ones.
    void (*pick)(const uint8_t *bitmap, size_t size, const uint8_t *source, uint8_t *ones);

    // The inverses: of `split`, of `pick` or of `split` with one symbol on the 0 side, and of
    // `slice`.
    void (*merge)(const uint8_t *bitmap, size_t size, const uint8_t *zeros, const uint8_t *ones,
                  uint8_t *target);
    void (*merge_leaf)(const uint8_t *bitmap, size_t size, uint8_t leaf, const uint8_t *ones,
                       uint8_t *target);
    void (*look_up)(const uint8_t *planes, size_t stride, int depth, size_t size,
                    const uint8_t symbols[256], uint8_t *target);

    // For each byte, the sum modulo 256 of `start` and all the bytes up to it. Works in place.
    void (*accumulate)(const uint8_t *bytes, size_t size, uint8_t start, uint8_t *target);

    // XXH3's loop for long inputs: adds stripes, from the start of a round on, to the eight sums.
    void (*absorb)(const uint8_t *stripes, size_t count, const uint8_t *secret, uint64_t sums[8]);
};

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define HAS_X86_KERNELS
#elif defined(__aarch64__) || defined(_M_ARM64)
#define HAS_NEON_KERNELS
#endif

extern const struct kernels scalar_kernels, avx2_kernels, avx512_kernels, neon_kernels;

// The sets that this CPU runs, the fastest first; null past the last. Any thread may ask.
const struct kernels *kernel_set(size_t index);

// A model's plain loops are compiled twice: as they are, and in a twin that is FOR_AVX2.
bool uses_avx2(const struct kernels *kernels);
#define CALL_FOR_CPU(kernels, function, ...)                                                       \
    (uses_avx2(kernels) ? function##_avx2(__VA_ARGS__) : function(__VA_ARGS__))
#ifdef HAS_X86_KERNELS
#define FOR_AVX2 TARGETING("avx2,bmi,bmi2,popcnt")
#else
#define FOR_AVX2
#endif

// The kernels take ranks as signed bytes, since that is what AVX2 can compare.
INLINE int8_t stored_rank(unsigned rank) {
    return (int8_t)((int)rank - 128);
}

INLINE size_t whole_groups(size_t size) {
    return (size + GROUP - 1) / GROUP * GROUP;
}

INLINE size_t bitmap_bytes(size_t size) {
    return whole_groups(size) / 8;
}

INLINE uint8_t *align_to_group(uint8_t *address) {
    return address + (GROUP - (uintptr_t)address % GROUP) % GROUP;
}

// log2(number) in fixed point, as `python/plan.py` defines it. A number under
// 2^24 becomes a float exactly, which is a way to normalise it that compilers vectorise.
INLINE uint32_t fixed_log(uint32_t number) {
    float normalised = (float)(int32_t)number;
    uint32_t bits;
    memcpy(&bits, &normalised, sizeof bits);
    uint32_t line = (bits >> 8) - (127 << 15), x = line & 32767;
    uint32_t bulge = (x * (32768 - x) >> 15) * (13854 - (5118 * x >> 15)) >> 15;
    return (line + bulge) >> (15 - FRACTION_BITS);
}

// Modulo 2^32.
INLINE uint32_t times_log(uint32_t number) {
    return number * fixed_log(number);
}
