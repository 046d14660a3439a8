// Looks at many bytes of text at once. All of these touch bytes past the ones that matter.
#pragma once

#include "../../kernels/kernels.h"

#ifdef HAS_X86_KERNELS
#include <emmintrin.h>
#endif

// A bit for each of 16 bytes: whether it is from `low` to `high`.
INLINE uint64_t between_16(const uint8_t *bytes, uint8_t low, uint8_t high) {
#ifdef HAS_X86_KERNELS
    __m128i vector = _mm_loadu_si128((const __m128i *)bytes), first = _mm_set1_epi8((char)low);
    __m128i moved = _mm_sub_epi8(vector, first), range = _mm_set1_epi8((char)(high - low));
    return (uint32_t)_mm_movemask_epi8(low == high
                                           ? _mm_cmpeq_epi8(vector, first)
                                           : _mm_cmpeq_epi8(_mm_min_epu8(moved, range), moved));
#else
    const uint64_t gather = 0x0102040810204080; // the low bit of each byte, into the top byte
    uint8_t flags[16];
    for (int i = 0; i < 16; i++)
        flags[i] = (uint8_t)(bytes[i] - low) <= (uint8_t)(high - low);
    return load_word(flags) * gather >> 56 | load_word(flags + 8) * gather >> 56 << 8;
#endif
}

// The same for 64.
INLINE uint64_t between(const uint8_t *bytes, uint8_t low, uint8_t high) {
    return between_16(bytes, low, high) | between_16(bytes + 16, low, high) << 16 |
           between_16(bytes + 32, low, high) << 32 | between_16(bytes + 48, low, high) << 48;
}

// From 1 to 64 ones.
INLINE uint64_t first_bits(size_t count) {
    return UINT64_MAX >> (64 - count) % 64;
}

// The next place of either byte. There must be one.
INLINE size_t find_either(const uint8_t *text, size_t at, uint8_t one, uint8_t other) {
    for (;; at += 32) {
        uint64_t found = 0;
        for (int half = 0; half < 32; half += 16)
            found |= (between_16(text + at + half, one, one) |
                      between_16(text + at + half, other, other))
                     << half;
        if (found)
            return at + lowest_one(found);
    }
}

// May copy up to 32 bytes too many, and those may overlap.
INLINE void copy_roughly(uint8_t *target, const uint8_t *source, size_t size) {
    memmove(target, source, 16);
    memmove(target + 16, source + 16, 16);
    for (size_t at = 32; at < size; at += 32) {
        memmove(target + at, source + at, 16);
        memmove(target + at + 16, source + at + 16, 16);
    }
}

// How many bytes are the same from the start, up to `most`.
INLINE size_t shared_start(const uint8_t *one, const uint8_t *other, size_t most) {
    for (size_t at = 0; at < most; at += 8) {
        uint64_t difference = load_word(one + at) ^ load_word(other + at);
        if (difference)
            return smaller(at + lowest_one(difference) / 8, most);
    }
    return most;
}

INLINE bool are_same(const uint8_t *one, const uint8_t *other, size_t size) {
#ifdef HAS_X86_KERNELS
    for (;; one += 32, other += 32, size -= 32) {
        uint64_t same = 0;
        for (int half = 0; half < 32; half += 16)
            same |= (uint64_t)_mm_movemask_epi8(
                        _mm_cmpeq_epi8(_mm_loadu_si128((const __m128i *)(one + half)),
                                       _mm_loadu_si128((const __m128i *)(other + half))))
                    << half;
        size_t length = lowest_one(~same);
        if (length >= size || length < 32)
            return length >= size;
    }
#else
    return shared_start(one, other, size) == size;
#endif
}
