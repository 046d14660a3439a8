// Kernels for AVX2, built on the byte shuffles of `shuffles.h`.
#include "portable.h"
#include "shuffles.h"

#ifdef HAS_X86_KERNELS
#include <immintrin.h>

#define AVX2 FOR_AVX2

AVX2 INLINE __m128i load_16(const uint8_t *source) {
    return _mm_loadu_si128((const __m128i *)source);
}

AVX2 INLINE __m256i load_32(const uint8_t *source) {
    return _mm256_loadu_si256((const __m256i *)source);
}

AVX2 INLINE void store_32(void *target, __m256i vector) {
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

AVX2 static void count(const uint8_t *symbols, size_t size, struct pairs *pairs,
                       uint32_t counts[256]) {
    count_symbols(symbols, size, pairs, counts);
}

AVX2 static struct summary summarize(const uint32_t counts[256]) {
    return summarize_counts(counts);
}

// A shuffle looks up the count for each half of each byte.
AVX2 INLINE __m256i ones_in_bytes(__m256i bits) {
    static const uint8_t ones_in_nibble[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    const __m256i table = repeat_16(ones_in_nibble), nibble = _mm256_set1_epi8(15);
    __m256i low = _mm256_and_si256(bits, nibble);
    __m256i high = _mm256_and_si256(_mm256_srli_epi16(bits, 4), nibble);
    return _mm256_add_epi8(_mm256_shuffle_epi8(table, low), _mm256_shuffle_epi8(table, high));
}

// Two loads a byte apart, one shifted down and the other up, agree wherever they overlap. So their
// union is the shifted bits, and no bit has to be carried from one word to the next.
AVX2 static size_t realign(const uint8_t *source, unsigned shift, size_t size, uint8_t *target) {
    const __m256i down = _mm256_set1_epi64x(shift), up = _mm256_set1_epi64x(8 - shift);
    const __m256i zero = _mm256_setzero_si256();
    __m256i sums = zero, bits;
    for (;; size -= 256, source += 32, target += 32) {
        bits = _mm256_or_si256(_mm256_srlv_epi64(load_32(source), down),
                               _mm256_sllv_epi64(load_32(source + 1), up));
        store_32(target, bits);
        prefetch(source, 2048);
        if (size <= 256)
            break;
        sums = _mm256_add_epi64(sums, _mm256_sad_epu8(ones_in_bytes(bits), zero));
    }
    // Shifts each word's bits beyond `size` out of it.
    __m256i excess = _mm256_subs_epu16(_mm256_setr_epi64x(64, 128, 192, 256),
                                       _mm256_set1_epi64x((long long)size));
    sums = _mm256_add_epi64(sums,
                            _mm256_sad_epu8(ones_in_bytes(_mm256_sllv_epi64(bits, excess)), zero));
    __m128i pair = _mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));
    return (size_t)(_mm_cvtsi128_si64(pair) + _mm_extract_epi64(pair, 1));
}

// A shuffle looks bytes up in one row of 16, and gives zero for a negative index. So the index
// drops by 16 a row, and each row holds its exclusive-or with the one before: the rows up to a
// byte's own cancel down to its entry, and the later ones add nothing. The table's upper half
// shares the indices of the lower, and the byte's top bit chooses between the two.
AVX2 INLINE void translate_rows(const uint8_t *source, size_t size, const uint8_t table[256],
                                int rows, uint8_t *target) {
    __m256i differences[16];
    for (int row = 0; row < rows; row++) {
        __m256i before = row % 8 ? repeat_16(table + 16 * (row - 1)) : _mm256_setzero_si256();
        differences[row] = _mm256_xor_si256(repeat_16(table + 16 * row), before);
    }
    for (size_t at = 0; at < size; at += 32) {
        __m256i bytes = load_32(source + at);
        __m256i index = rows > 8 ? _mm256_and_si256(bytes, _mm256_set1_epi8(127)) : bytes;
        __m256i lower = _mm256_setzero_si256(), upper = lower;
        for (int row = 0; row < rows && row < 8; row++) {
            lower = _mm256_xor_si256(lower, _mm256_shuffle_epi8(differences[row], index));
            PIN_VECTOR(lower);
            if (rows > 8) {
                upper = _mm256_xor_si256(upper, _mm256_shuffle_epi8(differences[8 + row], index));
                PIN_VECTOR(upper);
            }
            index = _mm256_subs_epi8(index, _mm256_set1_epi8(16));
        }
        store_32(target + at, rows > 8 ? _mm256_blendv_epi8(lower, upper, bytes) : lower);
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

AVX2 INLINE void store_top_bits(uint8_t *bitmap, __m256i vector) {
    uint32_t bits = (uint32_t)_mm256_movemask_epi8(vector);
    memcpy(bitmap, &bits, 4);
}

enum { TILE = 2048 };

// For each 16 ranks of a tile, the offsets of their two controls and how many are ones. Worked out
// in vectors beforehand, these save the splitting loop a quarter of its instructions.
struct steps {
    uint16_t low[TILE / 16], high[TILE / 16], ones[TILE / 16];
};

AVX2 INLINE void plan_steps(const uint8_t *bitmap, size_t size, struct steps *steps) {
    const __m256i low_byte = _mm256_set1_epi16(255);
    for (size_t step = 0; step < size / 16; step += 16) {
        __m256i bits = load_32(bitmap + 2 * step), ones = ones_in_bytes(bits);
        __m256i low = _mm256_slli_epi16(_mm256_and_si256(bits, low_byte), 4);
        __m256i high = _mm256_slli_epi16(_mm256_srli_epi16(bits, 8), 4);
        store_32(steps->low + step, low);
        store_32(steps->high + step, _mm256_add_epi16(high, _mm256_and_si256(ones, low_byte)));
        store_32(steps->ones + step, _mm256_maddubs_epi16(ones, _mm256_set1_epi8(1)));
    }
}

// A compare gives the bitmap. Each 16 of its bits then choose a shuffle that moves the 0 side to
// the front of the vector, and the 1 side to the back in reverse. With 4 in place of 16:
//
//     ranks a b c d, bits 1 0 1 0   ->   b d c a   (and reversed: a c d b)
//
// The whole vector is stored to the 0 side, and its reverse to the 1 side. Each pointer moves on
// only by its side's count, so the next store overwrites the rest. A table for 16 bits would not
// fit in the cache, so the control is put together from one for each 8: see `shuffles.h`.
AVX2 INLINE void split_sides(const uint8_t *ranks, size_t size, int8_t threshold, uint8_t *bitmap,
                             uint8_t *zeros, bool keep_zeros, uint8_t *ones) {
    const __m128i backwards = _mm_set_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const __m256i limit = _mm256_set1_epi8(threshold);
    const uint8_t *low = (const uint8_t *)shuffles.split_low,
                  *high = (const uint8_t *)shuffles.split_high;
    for (size_t done = 0; done < size; done += TILE, bitmap += TILE / 8) {
        size_t tile = smaller(TILE, whole_groups(size - done));
        for (size_t at = 0; at < tile / 8; at += 8) {
            store_top_bits(bitmap + at, _mm256_cmpgt_epi8(load_32(ranks + 8 * at), limit));
            store_top_bits(bitmap + at + 4, _mm256_cmpgt_epi8(load_32(ranks + 8 * at + 32), limit));
        }
        struct steps steps;
        plan_steps(bitmap, tile, &steps);
        for (size_t step = 0; step < tile / 16; step += 4, ranks += GROUP) {
            for (int part = 0; part < 4; part++) {
                __m128i control = _mm_or_si128(load_16(low + steps.low[step + part]),
                                               load_16(high + steps.high[step + part]));
                __m128i parted = _mm_shuffle_epi8(load_16(ranks + 16 * part), control);
                size_t taken = steps.ones[step + part];
                _mm_storeu_si128((__m128i *)ones, _mm_shuffle_epi8(parted, backwards));
                ones += taken;
                PIN(ones);
                if (keep_zeros) {
                    _mm_storeu_si128((__m128i *)(zeros + 16 * part), parted);
                    zeros -= taken;
                    PIN(zeros);
                }
            }
            if (keep_zeros)
                zeros += GROUP;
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

// Each byte of the bitmap chooses a shuffle that packs its ones to the front of 8 bytes.
AVX2 static void pick(const uint8_t *bitmap, size_t size, const uint8_t *source, uint8_t *ones) {
    for (const uint8_t *end = source + size; source < end; source += GROUP, bitmap += 8)
        for (int part = 0; part < 8; part++) {
            __m128i control = _mm_loadl_epi64((const __m128i *)shuffles.pick[bitmap[part]]);
            __m128i bytes = _mm_loadl_epi64((const __m128i *)(source + 8 * part));
            _mm_storel_epi64((__m128i *)ones, _mm_shuffle_epi8(bytes, control));
            ones += count_ones(bitmap[part]);
        }
}

// A movemask collects the top bit of 32 bytes. Each index is shifted so that its highest bit lies
// there, and doubling it brings up the next. What the 16-bit shift spills into a neighbour stays
// below the bits that are read.
AVX2 INLINE void slice_planes(const uint8_t *ranks, size_t size, int8_t first, int depth,
                              uint8_t *planes, size_t stride) {
    const __m256i base = _mm256_set1_epi8(first);
    for (const uint8_t *end = ranks + size; ranks < end; ranks += GROUP, planes += 8) {
        __m256i low = _mm256_slli_epi16(_mm256_sub_epi8(load_32(ranks), base), 8 - depth);
        __m256i high = _mm256_slli_epi16(_mm256_sub_epi8(load_32(ranks + 32), base), 8 - depth);
        for (int plane = 0; plane < depth; plane++) {
            store_top_bits(planes + plane * stride, low);
            store_top_bits(planes + plane * stride + 4, high);
            low = _mm256_add_epi8(low, low);
            high = _mm256_add_epi8(high, high);
        }
    }
}

AVX2 static void slice(const uint8_t *ranks, size_t size, int8_t first, int depth, uint8_t *planes,
                       size_t stride) {
    if (depth == 1)
        slice_planes(ranks, size, first, 1, planes, stride);
    else if (depth == 2)
        slice_planes(ranks, size, first, 2, planes, stride);
    else
        slice_planes(ranks, size, first, depth, planes, stride);
}

// Broadcast loads and blends leave the shuffle unit to the symbols.
AVX2 INLINE __m256i merge_control(const uint8_t *bitmap) {
    __m256i low = _mm256_blend_epi32(repeat_8(shuffles.merge_low[bitmap[0]]),
                                     repeat_8(shuffles.merge_high[bitmap[1]]), 0xcc);
    __m256i high = _mm256_blend_epi32(repeat_8(shuffles.merge_low[bitmap[2]]),
                                      repeat_8(shuffles.merge_high[bitmap[3]]), 0xcc);
    return _mm256_blend_epi32(low, high, 0xf0);
}

// The ones from the middle of a group's first 16 bits to the middle of each next 16.
AVX2 INLINE void count_steps(const uint8_t *bitmap, ptrdiff_t steps[4]) {
    uint64_t bits = load_word(bitmap + 1);
    uint64_t spans[4] = {bits & 0xffff, bits & 0xffffffff, bits << 16, bits};
    for (int step = 0; step < 4; step++) {
        PIN(spans[step]);
        steps[step] = (ptrdiff_t)count_ones(spans[step]);
    }
}

// Each output byte is the next unused byte of the side that its bit names. So 16 bits of the bitmap
// decide a shuffle of the next 16 bytes of each side. With 4 in place of 16, and - for a zero:
//
//     bits 1 0 1 0    ones  a c . .  ->  a - c -
//                     zeros b d . .  ->  - b - d    union: a b c d
//
// A table for 16 bits would not fit in the cache. With one for each 8, the second control would
// depend on how many bytes the first takes. So each side is loaded around the point that it reaches
// after the first 8 bits: those count back from byte 8, and the other 8 count on from it. The
// pointers stay 8 bytes before that point, and the four steps of a group do not wait for each
// other.
AVX2 static void merge(const uint8_t *bitmap, size_t size, const uint8_t *zeros,
                       const uint8_t *ones, uint8_t *target) {
    const __m256i all = _mm256_set1_epi8(-1);
    ones += (ptrdiff_t)count_ones(*bitmap) - 8;
    zeros -= count_ones(*bitmap);
    for (const uint8_t *end = target + size; target < end; target += GROUP, bitmap += 8) {
        prefetch(target, 4096);
        ptrdiff_t steps[4];
        count_steps(bitmap, steps);
        __m256i from_ones[2] = {load_lanes(ones, ones + steps[0]),
                                load_lanes(ones + steps[1], ones + steps[2])};
        for (int step = 0; step < 3; step++) {
            steps[step] = -steps[step];
            PIN(steps[step]);
        }
        __m256i from_zeros[2] = {load_lanes(zeros, zeros + 16 + steps[0]),
                                 load_lanes(zeros + 32 + steps[1], zeros + 48 + steps[2])};
        for (int half = 0; half < 2; half++) {
            __m256i control = merge_control(bitmap + 4 * half);
            __m256i zero = _mm256_shuffle_epi8(from_zeros[half], _mm256_xor_si256(control, all));
            __m256i one = _mm256_shuffle_epi8(from_ones[half], control);
            store_32(target + 32 * half, _mm256_or_si256(zero, one));
        }
        ones += steps[3];
        zeros += GROUP;
        PIN(zeros);
        zeros -= steps[3];
    }
}

// As `merge`, but the 0 side is one symbol, which a blend puts wherever the control is negative.
AVX2 static void merge_leaf(const uint8_t *bitmap, size_t size, uint8_t leaf, const uint8_t *ones,
                            uint8_t *target) {
    const __m256i leaves = _mm256_set1_epi8((char)leaf);
    ones += (ptrdiff_t)count_ones(*bitmap) - 8;
    for (const uint8_t *end = target + size; target < end; target += GROUP, bitmap += 8) {
        ptrdiff_t steps[4];
        count_steps(bitmap, steps);
        __m256i from_ones[2] = {load_lanes(ones, ones + steps[0]),
                                load_lanes(ones + steps[1], ones + steps[2])};
        for (int half = 0; half < 2; half++) {
            __m256i control = merge_control(bitmap + 4 * half);
            __m256i one = _mm256_shuffle_epi8(from_ones[half], control);
            store_32(target + 32 * half, _mm256_blendv_epi8(one, leaves, control));
        }
        ones += steps[3];
    }
}

// Turns 32 bits of a plane into 32 bytes: each byte gets a copy of the byte that holds its bit, and
// a compare makes that -1 if the bit is set. Doubling the index and subtracting this appends the
// bit. Up to four planes make an index for one shuffle. With more, the indices themselves are
// written.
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

// Each byte adds the one 1, then 2, 4 and 8 before it, which sums each half. The low half's total
// then goes to the high half, and only the total of both is carried from one step to the next.
AVX2 void accumulate_avx2(const uint8_t *bytes, size_t size, uint8_t start, uint8_t *target) {
    const __m256i last = _mm256_set1_epi8(15);
    __m256i before = _mm256_set1_epi8((char)start);
    for (const uint8_t *end = bytes + size; bytes < end; bytes += 32, target += 32) {
        __m256i sums = load_32(bytes);
        sums = _mm256_add_epi8(sums, _mm256_slli_si256(sums, 1));
        sums = _mm256_add_epi8(sums, _mm256_slli_si256(sums, 2));
        sums = _mm256_add_epi8(sums, _mm256_slli_si256(sums, 4));
        sums = _mm256_add_epi8(sums, _mm256_slli_si256(sums, 8));
        __m256i totals = _mm256_shuffle_epi8(sums, last);
        __m256i swapped = _mm256_permute2x128_si256(totals, totals, 1);
        sums = _mm256_add_epi8(sums, _mm256_blend_epi32(_mm256_setzero_si256(), swapped, 0xf0));
        store_32(target, _mm256_add_epi8(sums, before));
        before = _mm256_add_epi8(before, _mm256_add_epi8(totals, swapped));
    }
}

// As `absorb_singly`. The plain words are summed where they lie, and handed to their neighbours
// only after the last stripe, which saves a shuffle for each.
AVX2 INLINE void absorb_stripes(const uint8_t *stripes, size_t count, const uint8_t *secret,
                                __m256i sums[2]) {
    __m256i plain[2] = {_mm256_setzero_si256(), _mm256_setzero_si256()};
    for (size_t stripe = 0; stripe < count; stripe++) {
        prefetch_near(stripes + STRIPE * stripe + 2048);
        for (int half = 0; half < 2; half++) {
            __m256i words = load_32(stripes + STRIPE * stripe + 32 * half);
            __m256i keyed = _mm256_xor_si256(words, load_32(secret + 8 * stripe + 32 * half));
            __m256i products = _mm256_mul_epu32(keyed, _mm256_shuffle_epi32(keyed, 0xf5));
            sums[half] = _mm256_add_epi64(sums[half], products);
            plain[half] = _mm256_add_epi64(plain[half], words);
            PIN_VECTOR(sums[half]);
            PIN_VECTOR(plain[half]);
        }
    }
    for (int half = 0; half < 2; half++)
        sums[half] = _mm256_add_epi64(sums[half], _mm256_shuffle_epi32(plain[half], 0x4e));
}

AVX2 void absorb_avx2(const uint8_t *stripes, size_t count, const uint8_t *secret,
                      uint64_t sums[8]) {
    const __m256i scrambler = _mm256_set1_epi64x(SCRAMBLER);
    __m256i halves[2] = {load_32((uint8_t *)sums), load_32((uint8_t *)(sums + 4))};
    for (; count >= STRIPES_IN_ROUND;
         count -= STRIPES_IN_ROUND, stripes += STRIPE * STRIPES_IN_ROUND) {
        PIN(secret); // or all its 32 vectors are loaded beforehand, and spilled
        absorb_stripes(stripes, STRIPES_IN_ROUND, secret, halves);
        for (int half = 0; half < 2; half++) {
            __m256i mixed = _mm256_xor_si256(halves[half], _mm256_srli_epi64(halves[half], 47));
            mixed = _mm256_xor_si256(mixed, load_32(secret + SECRET_SIZE - STRIPE + 32 * half));
            __m256i high = _mm256_mul_epu32(_mm256_srli_epi64(mixed, 32), scrambler);
            halves[half] =
                _mm256_add_epi64(_mm256_mul_epu32(mixed, scrambler), _mm256_slli_epi64(high, 32));
        }
    }
    absorb_stripes(stripes, count, secret, halves);
    store_32(sums, halves[0]);
    store_32(sums + 4, halves[1]);
}

const struct kernels avx2_kernels = {
    "avx2", count, summarize,  realign, translate,       split,       slice,
    pick,   merge, merge_leaf, look_up, accumulate_avx2, absorb_avx2,
};
#endif
