// Kernels for AVX2, built on the byte shuffles of `shuffles.h`.
#include "portable.h"
#include "shuffles.h"

#ifdef HAS_X86_KERNELS
#include <immintrin.h>

#define AVX2 TARGETING("avx2,bmi,bmi2,popcnt")

AVX2 INLINE __m128i load_16(const uint8_t *source) {
    return _mm_loadu_si128((const __m128i *)source);
}

AVX2 INLINE __m256i load_32(const uint8_t *source) {
    return _mm256_loadu_si256((const __m256i *)source);
}

AVX2 INLINE void store_32(uint8_t *target, __m256i vector) {
    _mm256_storeu_si256((__m256i *)target, vector);
}

AVX2 INLINE __m256i load_lanes(const uint8_t *low, const uint8_t *high) {
    return _mm256_inserti128_si256(_mm256_castsi128_si256(load_16(low)), load_16(high), 1);
}

AVX2 INLINE __m256i repeat_16(const uint8_t *source) {
    return _mm256_broadcastsi128_si256(load_16(source));
}

AVX2 INLINE __m256i repeat_8(const uint8_t *source) {
    return _mm256_set1_epi64x((long long)load_word(source));
}

AVX2 static struct summary summarize(const uint32_t counts[256]) {
    return summarize_counts(counts);
}

AVX2 static size_t realign(const uint8_t *source, unsigned shift, size_t words, uint8_t *target) {
    static const uint8_t ones_in_nibble[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    const __m256i table = repeat_16(ones_in_nibble), nibble = _mm256_set1_epi8(15);
    const __m256i down = _mm256_set1_epi64x(shift), up = _mm256_set1_epi64x(8 - shift);
    __m256i sums = _mm256_setzero_si256();
    for (; words >= 4; words -= 4, source += 32, target += 32) {
        __m256i bits = _mm256_or_si256(_mm256_srlv_epi64(load_32(source), down),
                                       _mm256_sllv_epi64(load_32(source + 1), up));
        store_32(target, bits);
        __m256i low = _mm256_and_si256(bits, nibble);
        __m256i high = _mm256_and_si256(_mm256_srli_epi16(bits, 4), nibble);
        __m256i ones =
            _mm256_add_epi8(_mm256_shuffle_epi8(table, low), _mm256_shuffle_epi8(table, high));
        sums = _mm256_add_epi64(sums, _mm256_sad_epu8(ones, _mm256_setzero_si256()));
    }
    __m128i pair = _mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));
    size_t ones = (size_t)(_mm_cvtsi128_si64(pair) + _mm_extract_epi64(pair, 1));
    return ones + realign_words(source, shift, words, target);
}

// Looks a byte up in rows of 16, or gives zero if it is negative. The index drops by 16 a row, and
// a shuffle gives zero once it is negative, so each row holds its difference from the one before.
AVX2 INLINE __m256i shuffle_rows(const __m256i *differences, int rows, __m256i index) {
    __m256i result = _mm256_shuffle_epi8(differences[0], index);
    for (int row = 1; row < rows; row++) {
        index = _mm256_subs_epi8(index, _mm256_set1_epi8(16));
        result = _mm256_xor_si256(result, _mm256_shuffle_epi8(differences[row], index));
    }
    return result;
}

AVX2 INLINE void translate_rows(const uint8_t *source, size_t size, const uint8_t table[256],
                                int rows, uint8_t *target) {
    __m256i differences[16];
    for (int row = 0; row < rows; row++) {
        __m256i before = row % 8 ? repeat_16(table + 16 * (row - 1)) : _mm256_setzero_si256();
        differences[row] = _mm256_xor_si256(repeat_16(table + 16 * row), before);
    }
    for (size_t at = 0; at < size; at += 32) {
        __m256i index = load_32(source + at);
        __m256i result = shuffle_rows(differences, rows < 8 ? rows : 8, index);
        if (rows > 8) {
            index = _mm256_xor_si256(index, _mm256_set1_epi8(-128));
            result = _mm256_or_si256(result, shuffle_rows(differences + 8, rows - 8, index));
        }
        store_32(target + at, result);
    }
}

AVX2 static void translate(const uint8_t *source, size_t size, const uint8_t table[256],
                           unsigned limit, uint8_t *target) {
    if (limit <= 32)
        translate_rows(source, size, table, 2, target);
    else if (limit <= 64)
        translate_rows(source, size, table, 4, target);
    else if (limit <= 128)
        translate_rows(source, size, table, 8, target);
    else
        translate_rows(source, size, table, 16, target);
}

AVX2 INLINE void split_sides(const uint8_t *ranks, size_t size, int8_t threshold, uint8_t *bitmap,
                             uint8_t *zeros, bool keep_zeros, uint8_t *ones) {
    const __m128i backwards = _mm_set_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const __m256i limit = _mm256_set1_epi8(threshold);
    for (const uint8_t *end = ranks + size; ranks < end; ranks += 32, bitmap += 4) {
        uint32_t bits = (uint32_t)_mm256_movemask_epi8(_mm256_cmpgt_epi8(load_32(ranks), limit));
        memcpy(bitmap, &bits, 4);
        for (int half = 0; half < 2; half++, bits >>= 16) {
            size_t low = bits & 255, high = bits >> 8 & 255, taken = count_ones(bits & 0xffff);
            __m128i control = _mm_or_si128(load_16(shuffles.split_low[low]),
                                           load_16(split_high_control(count_ones(low), high)));
            __m128i parted = _mm_shuffle_epi8(load_16(ranks + 16 * half), control);
            _mm_storeu_si128((__m128i *)ones, _mm_shuffle_epi8(parted, backwards));
            ones += taken;
            if (keep_zeros) {
                _mm_storeu_si128((__m128i *)zeros, parted);
                zeros += 16 - taken;
            }
        }
    }
}

AVX2 static void split(const uint8_t *ranks, size_t size, int8_t threshold, uint8_t *bitmap,
                       uint8_t *zeros, uint8_t *ones) {
    if (zeros)
        split_sides(ranks, size, threshold, bitmap, zeros, true, ones);
    else
        split_sides(ranks, size, threshold, bitmap, NULL, false, ones);
}

AVX2 static void slice(const uint8_t *ranks, size_t size, int8_t first, int depth, uint8_t *planes,
                       size_t stride) {
    const __m256i base = _mm256_set1_epi8(first);
    for (int plane = 0; plane < depth; plane++, planes += stride) {
        const __m256i shift = _mm256_set1_epi32(8 - depth + plane);
        for (size_t at = 0; at < size; at += GROUP)
            for (size_t half = 0; half < GROUP; half += 32) {
                __m256i index = _mm256_sub_epi8(load_32(ranks + at + half), base);
                uint32_t bits = (uint32_t)_mm256_movemask_epi8(_mm256_sllv_epi32(index, shift));
                memcpy(planes + at / 8 + half / 8, &bits, 4);
            }
    }
}

// Broadcast loads and blends leave the shuffle unit to the symbols.
AVX2 INLINE __m256i merge_control(const uint8_t *bitmap) {
    __m256i low = _mm256_blend_epi32(repeat_8(shuffles.merge_low[bitmap[0]]),
                                     repeat_8(shuffles.merge_high[bitmap[1]]), 0xcc);
    __m256i high = _mm256_blend_epi32(repeat_8(shuffles.merge_low[bitmap[2]]),
                                      repeat_8(shuffles.merge_high[bitmap[3]]), 0xcc);
    return _mm256_blend_epi32(low, high, 0xf0);
}

AVX2 INLINE size_t ones_in_16(const uint8_t *bitmap) {
    uint16_t bits;
    memcpy(&bits, bitmap, 2);
    return count_ones(bits);
}

AVX2 static void merge(const uint8_t *bitmap, size_t size, const uint8_t *zeros,
                       const uint8_t *ones, uint8_t *target) {
    const __m256i all = _mm256_set1_epi8(-1);
    ones += (ptrdiff_t)count_ones(*bitmap) - 8;
    zeros -= count_ones(*bitmap);
    for (const uint8_t *end = target + size; target < end; target += GROUP, bitmap += 8) {
        for (int half = 0; half < 2; half++) {
            size_t first = ones_in_16(bitmap + 4 * half + 1);
            size_t second = ones_in_16(bitmap + 4 * half + 3);
            __m256i control = merge_control(bitmap + 4 * half);
            __m256i from_ones = _mm256_shuffle_epi8(load_lanes(ones, ones + first), control);
            __m256i from_zeros = _mm256_shuffle_epi8(load_lanes(zeros, zeros + 16 - first),
                                                     _mm256_xor_si256(control, all));
            store_32(target + 32 * half, _mm256_or_si256(from_zeros, from_ones));
            ones += first + second;
            zeros += 32 - first - second;
        }
    }
}

AVX2 static void merge_leaf(const uint8_t *bitmap, size_t size, uint8_t leaf, const uint8_t *ones,
                            uint8_t *target) {
    const __m256i leaves = _mm256_set1_epi8((char)leaf);
    ones += (ptrdiff_t)count_ones(*bitmap) - 8;
    for (const uint8_t *end = target + size; target < end; target += GROUP, bitmap += 8) {
        for (int half = 0; half < 2; half++) {
            size_t first = ones_in_16(bitmap + 4 * half + 1);
            size_t second = ones_in_16(bitmap + 4 * half + 3);
            __m256i control = merge_control(bitmap + 4 * half);
            __m256i from_ones = _mm256_shuffle_epi8(load_lanes(ones, ones + first), control);
            store_32(target + 32 * half, _mm256_blendv_epi8(from_ones, leaves, control));
            ones += first + second;
        }
    }
}

// Up to four planes make an index for one shuffle. With more, the indices themselves are written.
AVX2 INLINE void gather_planes(const uint8_t *planes, size_t stride, int depth, size_t size,
                               const uint8_t *symbols, uint8_t *target) {
    const long long each = 0x0101010101010101;
    const __m256i spread = _mm256_setr_epi64x(0, each, 2 * each, 3 * each);
    const __m256i places = _mm256_set1_epi64x((long long)0x8040201008040201);
    const __m256i table = repeat_16(symbols);
    for (const uint8_t *end = target + size; target < end; target += 32, planes += 4) {
        __m256i index = _mm256_setzero_si256();
        for (int plane = 0; plane < depth; plane++) {
            int32_t bits;
            memcpy(&bits, planes + plane * stride, 4);
            __m256i bytes = _mm256_shuffle_epi8(_mm256_set1_epi32(bits), spread);
            __m256i set = _mm256_cmpeq_epi8(_mm256_and_si256(bytes, places), places);
            index = _mm256_sub_epi8(_mm256_add_epi8(index, index), set);
        }
        store_32(target, depth <= 4 ? _mm256_shuffle_epi8(table, index) : index);
    }
}

AVX2 static void look_up(const uint8_t *planes, size_t stride, int depth, size_t size,
                         const uint8_t symbols[256], uint8_t *target) {
    if (depth == 1)
        gather_planes(planes, stride, 1, size, symbols, target);
    else if (depth == 2)
        gather_planes(planes, stride, 2, size, symbols, target);
    else if (depth == 3)
        gather_planes(planes, stride, 3, size, symbols, target);
    else
        gather_planes(planes, stride, depth, size, symbols, target);
    if (depth > 4)
        translate(target, size, symbols, 1u << depth, target);
}

const struct kernels avx2_kernels = {
    "avx2", count_symbols, summarize, realign, translate, split, slice, merge, merge_leaf, look_up,
};
#endif
