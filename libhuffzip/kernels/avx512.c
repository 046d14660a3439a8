// Kernels for AVX-512 VBMI2, where split and merge are single instructions. Only their register
// forms are used: compressing straight to memory is very slow on Zen 4.
#include "portable.h"

#if defined(HAS_X86_KERNELS) && !defined(AVX512)
#include <immintrin.h>
#define AVX512 TARGETING("avx512f,avx512bw,avx512vbmi,avx512vbmi2,avx512vpopcntdq,bmi,bmi2,popcnt")
#endif

#ifdef AVX512 // the tests define it too, with stand-ins for the intrinsics

AVX512 static void count(const uint8_t *symbols, size_t size, struct pairs *pairs,
                         uint32_t counts[256]) {
    count_symbols(symbols, size, pairs, counts);
}

AVX512 static struct summary summarize(const uint32_t counts[256]) {
    return summarize_counts(counts);
}

// There is no shift of bytes, so this shifts 64-bit words: those at `source` down, and those one
// byte later up. The second supply the top bits that the first lack, and where the two overlap they
// agree. The last vector may have bits beyond `size`, so its ones are counted separately.
AVX512 static size_t realign(const uint8_t *source, unsigned shift, size_t size, uint8_t *target) {
    const __m512i down = _mm512_set1_epi64(shift), up = _mm512_set1_epi64(8 - shift);
    for (__m512i sums = _mm512_setzero_si512();; size -= 512, source += 64, target += 64) {
        __m512i bits = _mm512_or_si512(_mm512_srlv_epi64(_mm512_loadu_si512(source), down),
                                       _mm512_sllv_epi64(_mm512_loadu_si512(source + 1), up));
        _mm512_storeu_si512(target, bits);
        if (size <= 512)
            return (size_t)_mm512_reduce_add_epi64(sums) + count_last_ones(target, size);
        sums = _mm512_add_epi64(sums, _mm512_popcnt_epi64(bits));
    }
}

// The whole table fits in four registers. A permutation of two registers looks up 128 entries by an
// index's low 7 bits, and the top bit chooses between two such results.
AVX512 static void translate(const uint8_t *source, size_t size, const uint8_t table[256],
                             unsigned limit, uint8_t *target) {
    __m512i rows[4];
    for (int row = 0; row < 4; row++)
        rows[row] = _mm512_loadu_si512(table + 64 * row);
    for (size_t at = 0; at < size; at += GROUP) {
        __m512i index = _mm512_loadu_si512(source + at);
        __m512i result = _mm512_permutex2var_epi8(rows[0], index, rows[1]);
        if (limit > 128)
            result = _mm512_mask_blend_epi8(_mm512_movepi8_mask(index), result,
                                            _mm512_permutex2var_epi8(rows[2], index, rows[3]));
        _mm512_storeu_si512(target + at, result);
    }
}

// The comparison's mask is the bitmap, and `compress` moves the bytes that a mask selects to the
// front: the bits 0 1 1 0 turn a b c d into b c for the 1 side, and their complement into a d for
// the 0 side. All 64 bytes are stored, and the next store overwrites the excess.
//
// The unused lanes keep the source's bytes: zeroing them has a false dependency on Zen 4 and 5.
AVX512 static void split(const uint8_t *ranks, size_t size, int8_t threshold, uint8_t *bitmap,
                         uint8_t *zeros, uint8_t *ones) {
    const __m512i limit = _mm512_set1_epi8(threshold);
    for (size_t at = 0; at < size; at += GROUP) {
        __m512i group = _mm512_loadu_si512(ranks + at);
        uint64_t bits = _mm512_cmpgt_epi8_mask(group, limit);
        store_word(bitmap + at / 8, bits);
        _mm512_storeu_si512(ones, _mm512_mask_compress_epi8(group, bits, group));
        ones += count_ones(bits);
        if (zeros) {
            _mm512_storeu_si512(zeros, _mm512_mask_compress_epi8(group, ~bits, group));
            zeros += GROUP - count_ones(bits);
        }
    }
}

// A pass for each plane. Testing one bit of 64 ranks gives a mask, which is 8 bytes of the plane.
AVX512 static void slice(const uint8_t *ranks, size_t size, int8_t first, int depth,
                         uint8_t *planes, size_t stride) {
    const __m512i base = _mm512_set1_epi8(first);
    for (int plane = 0; plane < depth; plane++, planes += stride) {
        const __m512i place = _mm512_set1_epi8((char)(1 << (depth - 1 - plane)));
        for (size_t at = 0; at < size; at += GROUP) {
            __m512i index = _mm512_sub_epi8(_mm512_loadu_si512(ranks + at), base);
            store_word(planes + at / 8, _mm512_test_epi8_mask(index, place));
        }
    }
}

// The 1 side of `split`, with the bitmap given.
AVX512 static void pick(const uint8_t *bitmap, size_t size, const uint8_t *source, uint8_t *ones) {
    for (size_t at = 0; at < size; at += GROUP) {
        uint64_t bits = load_word(bitmap + at / 8);
        __m512i group = _mm512_loadu_si512(source + at);
        _mm512_storeu_si512(ones, _mm512_mask_compress_epi8(group, bits, group));
        ones += count_ones(bits);
    }
}

// `expand` is the inverse of `compress`: it deals a vector's first bytes to the lanes that a mask
// selects, and leaves the other lanes alone. With the bits 0 1 1 0, the 0 side a d gives a . . d,
// and the 1 side b c then fills the gaps.
AVX512 static void merge(const uint8_t *bitmap, size_t size, const uint8_t *zeros,
                         const uint8_t *ones, uint8_t *target) {
    for (size_t at = 0; at < size; at += GROUP) {
        uint64_t bits = load_word(bitmap + at / 8);
        __m512i group = _mm512_loadu_si512(zeros);
        group = _mm512_mask_expand_epi8(group, ~bits, group);
        group = _mm512_mask_expand_epi8(group, bits, _mm512_loadu_si512(ones));
        _mm512_storeu_si512(target + at, group);
        ones += count_ones(bits);
        zeros += GROUP - count_ones(bits);
    }
}

// As `merge`, but every lane begins as the leaf, so one `expand` is enough.
AVX512 static void merge_leaf(const uint8_t *bitmap, size_t size, uint8_t leaf, const uint8_t *ones,
                              uint8_t *target) {
    const __m512i leaves = _mm512_set1_epi8((char)leaf);
    for (size_t at = 0; at < size; at += GROUP) {
        uint64_t bits = load_word(bitmap + at / 8);
        __m512i group = _mm512_mask_expand_epi8(leaves, bits, _mm512_loadu_si512(ones));
        _mm512_storeu_si512(target + at, group);
        ones += count_ones(bits);
    }
}

// Builds each symbol's index a bit at a time, the highest first: it doubles the indices, and adds 1
// with 64 bits of a plane as the mask.
//
// Up to six planes make an index for one permutation. With more, the indices themselves are
// written, and are translated afterwards.
AVX512 static void look_up(const uint8_t *planes, size_t stride, int depth, size_t size,
                           const uint8_t symbols[256], uint8_t *target) {
    const __m512i table = _mm512_loadu_si512(symbols), one = _mm512_set1_epi8(1);
    for (size_t at = 0; at < size; at += GROUP) {
        __m512i index = _mm512_setzero_si512();
        for (int plane = 0; plane < depth; plane++) {
            index = _mm512_add_epi8(index, index);
            index = _mm512_mask_add_epi8(index, load_word(planes + plane * stride + at / 8), index,
                                         one);
        }
        _mm512_storeu_si512(target + at,
                            depth <= 6 ? _mm512_permutexvar_epi8(index, table) : index);
    }
    if (depth > 6)
        translate(target, size, symbols, 1u << depth, target);
}

const struct kernels avx512_kernels = {
    "avx512", count, summarize,  realign, translate,       split,       slice,
    pick,     merge, merge_leaf, look_up, accumulate_avx2, absorb_avx2,
};
#endif
