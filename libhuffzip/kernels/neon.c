// Kernels for 64-bit ARM, built on the byte shuffles of `shuffles.h`.
#include "portable.h"
#include "shuffles.h"

#ifdef HAS_NEON_KERNELS
#include <arm_neon.h>

// Byte i has bit i % 8 alone.
INLINE uint8x16_t bit_places(void) {
    return vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
}

// One bit from each byte of a group's four comparisons. NEON has no instruction for that, so each
// byte, which is 0 or 255, is masked to bit i % 8 alone. Three rounds of adding neighbours then sum
// every 8 bytes into one, with no carries.
INLINE uint8x8_t gather_bits(const uint8x16_t tests[4]) {
    uint8x16_t low = vpaddq_u8(vandq_u8(tests[0], bit_places()), vandq_u8(tests[1], bit_places()));
    uint8x16_t high = vpaddq_u8(vandq_u8(tests[2], bit_places()), vandq_u8(tests[3], bit_places()));
    uint8x16_t nibbles = vpaddq_u8(low, high);
    return vget_low_u8(vpaddq_u8(nibbles, nibbles));
}

INLINE uint64_t word_of(uint8x8_t bytes) {
    return vget_lane_u64(vreinterpret_u64_u8(bytes), 0);
}

// Byte i of the result counts the ones in bytes 0 to i. The multiplication adds each byte's count
// to all the bytes above it: the counts 3, 1, 4 become 3, 4, 8. No sum exceeds 64, so none carries.
INLINE uint64_t running_ones(uint8x8_t bits) {
    return word_of(vcnt_u8(bits)) * 0x0101010101010101;
}

INLINE size_t byte_of(uint64_t word, int place) {
    return word >> 8 * place & 255;
}

static void count(const uint8_t *symbols, size_t size, struct pairs *pairs, uint32_t counts[256]) {
    count_symbols(symbols, size, pairs, counts);
}

static struct summary summarize(const uint32_t counts[256]) {
    return summarize_counts(counts);
}

// Each byte of the target is a source byte shifted down, joined to the next one shifted up. (A
// negative count makes NEON's left shift go right.) The last vector may have bits beyond `size`, so
// its ones are counted separately.
static size_t realign(const uint8_t *source, unsigned shift, size_t size, uint8_t *target) {
    const int8x16_t down = vdupq_n_s8((int8_t)-(int)shift), up = vdupq_n_s8((int8_t)(8 - shift));
    for (uint32x4_t sums = vdupq_n_u32(0);; size -= 128, source += 16, target += 16) {
        uint8x16_t bits =
            vorrq_u8(vshlq_u8(vld1q_u8(source), down), vshlq_u8(vld1q_u8(source + 1), up));
        vst1q_u8(target, bits);
        if (size <= 128)
            return vaddvq_u32(sums) + count_last_ones(target, size);
        sums = vpadalq_u16(sums, vpaddlq_u8(vcntq_u8(bits)));
    }
}

// One lookup covers a row of 64 entries, and gives zero for an index beyond them. The index drops
// by 64 for each row, modulo 256, so it is in range for just one row, and the results can be ORed.
// For example, 70 becomes 70, 6, 198 and 134, and finds only entry 6 of row 1.
INLINE void translate_rows(const uint8_t *source, size_t size, const uint8_t table[256], int used,
                           uint8_t *target) {
    uint8x16x4_t rows[4];
    for (int row = 0; row < used; row++)
        rows[row] = vld1q_u8_x4(table + 64 * row);
    for (size_t at = 0; at < size; at += 16) {
        uint8x16_t index = vld1q_u8(source + at), result = vqtbl4q_u8(rows[0], index);
        for (int row = 1; row < used; row++) {
            index = vsubq_u8(index, vdupq_n_u8(64));
            result = vorrq_u8(result, vqtbl4q_u8(rows[row], index));
        }
        vst1q_u8(target + at, result);
    }
}

static void translate(const uint8_t *source, size_t size, const uint8_t table[256], unsigned limit,
                      uint8_t *target) {
    if (limit <= 64)
        translate_rows(source, size, table, 1, target);
    else if (limit <= 128)
        translate_rows(source, size, table, 2, target);
    else
        translate_rows(source, size, table, 4, target);
}

// The method of `split` in avx2.c: one shuffle puts the zeros of 16 ranks first, and the ones last
// and backwards, and a second reverses that for the 1 side. Here a group's bits and their counts of
// ones stay in two words, which supply the controls' offsets 16 bits at a time.
static void split(const uint8_t *ranks, size_t size, int8_t threshold, uint8_t *bitmap,
                  uint8_t *zeros, uint8_t *ones) {
    static const uint8_t last_first[16] = {15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0};
    const uint8x16_t backwards = vld1q_u8(last_first);
    for (size_t at = 0; at < size; at += GROUP) {
        uint8x16_t parts[4], tests[4];
        for (int part = 0; part < 4; part++) {
            parts[part] = vld1q_u8(ranks + at + 16 * part);
            tests[part] = vcgtq_s8(vreinterpretq_s8_u8(parts[part]), vdupq_n_s8(threshold));
        }
        uint8x8_t gathered = gather_bits(tests);
        vst1_u8(bitmap + at / 8, gathered);
        uint64_t bits = word_of(gathered), counts = word_of(vcnt_u8(gathered));
        for (int part = 0; part < 4; part++, bits >>= 16, counts >>= 16) {
            size_t low_ones = byte_of(counts, 0), taken = low_ones + byte_of(counts, 1);
            uint8x16_t control = vorrq_u8(
                vld1q_u8(shuffles.split_low[byte_of(bits, 0)]),
                vld1q_u8((const uint8_t *)shuffles.split_high + 16 * byte_of(bits, 1) + low_ones));
            uint8x16_t parted = vqtbl1q_u8(parts[part], control);
            vst1q_u8(ones, vqtbl1q_u8(parted, backwards));
            ones += taken;
            if (zeros) {
                vst1q_u8(zeros, parted);
                zeros += 16 - taken;
            }
        }
    }
}

// Each byte of the bitmap chooses a shuffle that moves the wanted bytes, of 8, to the front. All 8
// are stored, and the next store overwrites those that were not wanted.
static void pick(const uint8_t *bitmap, size_t size, const uint8_t *source, uint8_t *ones) {
    for (size_t at = 0; at < size; at += 8) {
        uint8_t bits = bitmap[at / 8];
        vst1_u8(ones, vtbl1_u8(vld1_u8(source + at), vld1_u8(shuffles.pick[bits])));
        ones += count_ones(bits);
    }
}

// A pass for each plane, which tests one bit of every rank.
static void slice(const uint8_t *ranks, size_t size, int8_t first, int depth, uint8_t *planes,
                  size_t stride) {
    const uint8x16_t base = vdupq_n_u8((uint8_t)first);
    for (int plane = 0; plane < depth; plane++, planes += stride) {
        const uint8x16_t place = vdupq_n_u8((uint8_t)(1 << (depth - 1 - plane)));
        for (size_t at = 0; at < size; at += GROUP) {
            uint8x16_t tests[4];
            for (int part = 0; part < 4; part++)
                tests[part] = vtstq_u8(vsubq_u8(vld1q_u8(ranks + at + 16 * part), base), place);
            vst1_u8(planes + at / 8, gather_bits(tests));
        }
    }
}

// The method of `merge` in avx2.c. `middle` is the number of ones in the group up to the middle of
// each 16 bits, and says where to load both sides; one multiplication gives all four, so no part
// waits for the one before. The second lookup (tbx) keeps the 0 side's byte wherever its control is
// out of range, which saves an OR.
//
// Without `zeros`, the 0 side is `leaf` throughout.
INLINE void merge_sides(const uint8_t *bitmap, size_t size, const uint8_t *zeros, uint8_t leaf,
                        const uint8_t *ones, uint8_t *target) {
    for (size_t at = 0; at < size; at += GROUP, bitmap += 8) {
        uint64_t bits = load_word(bitmap), running = running_ones(vld1_u8(bitmap));
        for (int part = 0; part < 4; part++) {
            size_t middle = byte_of(running, 2 * part);
            uint8x16_t control =
                vcombine_u8(vld1_u8(shuffles.merge_low[byte_of(bits, 2 * part)]),
                            vld1_u8(shuffles.merge_high[byte_of(bits, 2 * part + 1)]));
            uint8x16_t from_zeros =
                zeros ? vqtbl1q_u8(vld1q_u8(zeros + 16 * part - middle), vmvnq_u8(control))
                      : vdupq_n_u8(leaf);
            vst1q_u8(target + at + 16 * part,
                     vqtbx1q_u8(from_zeros, vld1q_u8(ones + middle - 8), control));
        }
        ones += byte_of(running, 7);
        if (zeros)
            zeros += GROUP - byte_of(running, 7);
    }
}

static void merge(const uint8_t *bitmap, size_t size, const uint8_t *zeros, const uint8_t *ones,
                  uint8_t *target) {
    merge_sides(bitmap, size, zeros, 0, ones, target);
}

static void merge_leaf(const uint8_t *bitmap, size_t size, uint8_t leaf, const uint8_t *ones,
                       uint8_t *target) {
    merge_sides(bitmap, size, NULL, leaf, ones, target);
}

// Builds each symbol's index a bit at a time, the highest first. A shuffle copies each byte of a
// plane to 8 lanes, and each lane tests its own bit. A set bit gives -1, so 2 * index - test
// appends the bit to the index.
//
// Up to four planes make an index for one shuffle. With more, the indices themselves are written,
// and are translated afterwards.
static void look_up(const uint8_t *planes, size_t stride, int depth, size_t size,
                    const uint8_t symbols[256], uint8_t *target) {
    const uint8x16_t table = vld1q_u8(symbols);
    uint8x16_t spreads[4];
    for (int part = 0; part < 4; part++)
        spreads[part] =
            vcombine_u8(vdup_n_u8((uint8_t)(2 * part)), vdup_n_u8((uint8_t)(2 * part + 1)));
    for (size_t at = 0; at < size; at += GROUP) {
        uint8x16_t indices[4];
        for (int part = 0; part < 4; part++)
            indices[part] = vdupq_n_u8(0);
        for (int plane = 0; plane < depth; plane++) {
            uint8x8_t bits = vld1_u8(planes + plane * stride + at / 8);
            for (int part = 0; part < 4; part++) {
                uint8x16_t bytes = vqtbl1q_u8(vcombine_u8(bits, bits), spreads[part]);
                indices[part] =
                    vsubq_u8(vaddq_u8(indices[part], indices[part]), vtstq_u8(bytes, bit_places()));
            }
        }
        for (int part = 0; part < 4; part++)
            vst1q_u8(target + at + 16 * part,
                     depth <= 4 ? vqtbl1q_u8(table, indices[part]) : indices[part]);
    }
    if (depth > 4)
        translate(target, size, symbols, 1u << depth, target);
}

// A prefix sum of 16 bytes in four steps: each byte adds the one 1, then 2, 4 and 8 places before
// it. So 1 1 1 1 becomes 1 2 2 2, and then 1 2 3 4. The total of the earlier vectors is added last,
// so each vector waits for only one addition of the one before.
static void accumulate(const uint8_t *bytes, size_t size, uint8_t start, uint8_t *target) {
    const uint8x16_t zero = vdupq_n_u8(0);
    uint8x16_t before = vdupq_n_u8(start);
    for (size_t at = 0; at < size; at += 16) {
        uint8x16_t sums = vld1q_u8(bytes + at);
        sums = vaddq_u8(sums, vextq_u8(zero, sums, 15));
        sums = vaddq_u8(sums, vextq_u8(zero, sums, 14));
        sums = vaddq_u8(sums, vextq_u8(zero, sums, 12));
        sums = vaddq_u8(sums, vextq_u8(zero, sums, 8));
        vst1q_u8(target + at, vaddq_u8(sums, before));
        before = vaddq_u8(before, vdupq_laneq_u8(sums, 15));
    }
}

INLINE uint64x2_t load_words(const uint8_t *source) {
    return vreinterpretq_u64_u8(vld1q_u8(source));
}

// As `absorb_singly`, with two neighbours in each vector. NEON cannot multiply 64-bit lanes, so the
// scrambling multiplies their two halves separately.
static void absorb(const uint8_t *stripes, size_t count, const uint8_t *secret, uint64_t sums[8]) {
    uint64x2_t pairs[4];
    for (int pair = 0; pair < 4; pair++)
        pairs[pair] = vld1q_u64(sums + 2 * pair);
    for (size_t stripe = 0; stripe < count; stripe++, stripes += STRIPE) {
        const uint8_t *keys = secret + 8 * (stripe % STRIPES_IN_ROUND);
        for (int pair = 0; pair < 4; pair++) {
            uint64x2_t words = load_words(stripes + 16 * pair);
            uint64x2_t keyed = veorq_u64(words, load_words(keys + 16 * pair));
            pairs[pair] =
                vaddq_u64(pairs[pair], vmlal_u32(vextq_u64(words, words, 1), vmovn_u64(keyed),
                                                 vshrn_n_u64(keyed, 32)));
        }
        for (int pair = 0; (stripe + 1) % STRIPES_IN_ROUND == 0 && pair < 4; pair++) {
            uint64x2_t mixed = veorq_u64(pairs[pair], vshrq_n_u64(pairs[pair], 47));
            mixed = veorq_u64(mixed, load_words(secret + SECRET_SIZE - STRIPE + 16 * pair));
            uint64x2_t high = vshlq_n_u64(vmull_n_u32(vshrn_n_u64(mixed, 32), SCRAMBLER), 32);
            pairs[pair] = vmlal_n_u32(high, vmovn_u64(mixed), SCRAMBLER);
        }
    }
    for (int pair = 0; pair < 4; pair++)
        vst1q_u64(sums + 2 * pair, pairs[pair]);
}

const struct kernels neon_kernels = {
    "neon", count, summarize,  realign, translate,  split,  slice,
    pick,   merge, merge_leaf, look_up, accumulate, absorb,
};
#endif
