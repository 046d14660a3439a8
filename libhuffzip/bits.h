// Bit-level tools. Bits fill a byte from its low end, and a number's low bit comes first.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "names.h"

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "libhuffzip is for little-endian CPUs only."
#endif

// PIN makes the compiler compute a variable as written, where its own rearranging is slower.
#if defined(__GNUC__) || defined(__clang__)
#define PIN(variable) __asm__("" : "+r"(variable))
#define PIN_VECTOR(variable) __asm__("" : "+x"(variable)) // on x86
#define INLINE static inline __attribute__((always_inline))
#define TARGETING(features) __attribute__((target(features)))
#else
#include <intrin.h>
#define PIN(variable) (void)0
#define PIN_VECTOR(variable) (void)0
#define INLINE static __forceinline
#define TARGETING(features)
#endif

INLINE size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

// Without a branch.
INLINE uint32_t choose(uint32_t condition, uint32_t if_so, uint32_t if_not) {
    PIN(condition);
    PIN(if_so);
    PIN(if_not);
    return condition ? if_so : if_not;
}

INLINE uint64_t load_word(const void *source) {
    uint64_t word;
    memcpy(&word, source, sizeof word);
    return word;
}

INLINE void store_word(void *target, uint64_t word) {
    memcpy(target, &word, sizeof word);
}

// A hint to fetch what lies some way ahead. That need not be within any buffer.
INLINE void prefetch(const void *address, size_t ahead) {
#if defined(__GNUC__) || defined(__clang__)
    __builtin_prefetch((const void *)((uintptr_t)address + ahead), 0, 2);
#else
    (void)address;
    (void)ahead;
#endif
}

// The same for what will be wanted at once.
INLINE void prefetch_near(const void *address) {
#if defined(__GNUC__) || defined(__clang__)
    __builtin_prefetch(address);
#else
    (void)address;
#endif
}

INLINE size_t count_ones(uint64_t word) {
#if defined(__GNUC__) || defined(__clang__)
    return (size_t)__builtin_popcountll(word);
#else
    word -= word >> 1 & 0x5555555555555555;
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
    return (size_t)(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
#endif
}

// The places of the lowest and the highest one in a word that is not zero.
#if defined(__GNUC__) || defined(__clang__)
INLINE unsigned lowest_one(uint64_t word) {
    return (unsigned)__builtin_ctzll(word);
}

INLINE unsigned highest_one(uint64_t word) {
    return 63 - (unsigned)__builtin_clzll(word);
}
#else
INLINE unsigned lowest_one(uint64_t word) {
    unsigned long place;
    _BitScanForward64(&place, word);
    return place;
}

INLINE unsigned highest_one(uint64_t word) {
    unsigned long place;
    _BitScanReverse64(&place, word);
    return place;
}
#endif

INLINE uint64_t rotate_left(uint64_t word, unsigned places) {
    return word << places | word >> (64 - places);
}

INLINE uint64_t reverse_bytes(uint64_t word) {
    word = (word & 0x00ff00ff00ff00ff) << 8 | (word >> 8 & 0x00ff00ff00ff00ff);
    word = (word & 0x0000ffff0000ffff) << 16 | (word >> 16 & 0x0000ffff0000ffff);
    return rotate_left(word, 32);
}

INLINE uint64_t low_bits(uint64_t word, size_t width) {
    return word & (((uint64_t)1 << width) - 1);
}

// Does not check for room, and may spoil the eight bytes from `next` on.
struct bit_writer {
    uint8_t *next;
    uint64_t pending; // the bits already in `*next`
    unsigned used;    // how many those are: under 8
};

// `width` is at most 56, and `value` fits in it.
INLINE void put_number(struct bit_writer *writer, uint64_t value, unsigned width) {
    uint64_t bits = writer->pending | value << writer->used;
    unsigned used = writer->used + width;
    store_word(writer->next, bits);
    writer->next += used / 8;
    writer->pending = bits >> (used & ~7u);
    writer->used = used % 8;
}

INLINE void put_padding(struct bit_writer *writer) {
    put_number(writer, 0, (8 - writer->used) % 8);
}

// Never reads outside its data: past the end it yields zeros, and `has_overrun` says so.
struct bit_reader {
    const uint8_t *data;
    size_t size;     // in bytes
    size_t position; // in bits
};

INLINE bool has_overrun(const struct bit_reader *reader) {
    return reader->position > 8 * reader->size;
}

// The next 56 bits.
INLINE uint64_t peek_bits(const struct bit_reader *reader) {
    size_t start = reader->position / 8;
    uint64_t word = 0;
    if (start + 8 <= reader->size)
        word = load_word(reader->data + start);
    else
        for (size_t end = reader->size; end > start; end--)
            word = word << 8 | reader->data[end - 1];
    return low_bits(word >> reader->position % 8, 56);
}

INLINE uint64_t get_number(struct bit_reader *reader, size_t width) {
    uint64_t value = low_bits(peek_bits(reader), width);
    reader->position += width;
    return value;
}
