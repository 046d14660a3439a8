// Kernels for any CPU.
#include "portable.h"

static void count(const uint8_t *symbols, size_t size, struct pairs *pairs, uint32_t counts[256]) {
    count_symbols(symbols, size, pairs, counts);
}

static struct summary summarize(const uint32_t counts[256]) {
    return summarize_counts(counts);
}

// Two loads a byte apart overlap, but agree where they do.
static size_t realign(const uint8_t *source, unsigned shift, size_t size, uint8_t *target) {
    for (size_t ones = 0;; size -= 64, source += 8, target += 8) {
        uint64_t bits = load_word(source) >> shift | load_word(source + 1) << (8 - shift);
        store_word(target, bits);
        if (size <= 64)
            return ones + count_last_ones(target, size);
        ones += count_ones(bits);
    }
}

static void translate(const uint8_t *source, size_t size, const uint8_t table[256], unsigned limit,
                      uint8_t *target) {
    (void)limit;
    for (size_t at = 0; at < size; at++)
        target[at] = table[source[at]];
}

static void split(const uint8_t *ranks, size_t size, int8_t threshold, uint8_t *bitmap,
                  uint8_t *zeros, uint8_t *ones) {
    for (size_t at = 0; at < size; at += 8) {
        unsigned bits = 0;
        for (int i = 0; i < 8; i++) {
            uint8_t rank = ranks[at + i];
            unsigned bit = (int8_t)rank > threshold;
            bits |= bit << i;
            *ones = rank;
            ones += bit;
            if (zeros) {
                *zeros = rank;
                zeros += 1 - bit;
            }
        }
        bitmap[at / 8] = (uint8_t)bits;
    }
}

static void pick(const uint8_t *bitmap, size_t size, const uint8_t *source, uint8_t *ones) {
    for (size_t at = 0; at < size; at += 8)
        for (unsigned i = 0, bits = bitmap[at / 8]; i < 8; i++) {
            *ones = source[at + i];
            ones += bits >> i & 1;
        }
}

static const uint64_t EACH_BYTE = 0x0101010101010101;

static void slice(const uint8_t *ranks, size_t size, int8_t first, int depth, uint8_t *planes,
                  size_t stride) {
    for (size_t at = 0; at < size; at += 8) {
        uint8_t indices[8];
        for (int i = 0; i < 8; i++)
            indices[i] = (uint8_t)(ranks[at + i] - first);
        for (int plane = 0; plane < depth; plane++) {
            uint64_t bits = load_word(indices) >> (depth - 1 - plane) & EACH_BYTE;
            // The product gathers the low bit of byte i at place 56 + i.
            planes[plane * stride + at / 8] = (uint8_t)(bits * 0x0102040810204080 >> 56);
        }
    }
}

INLINE void merge_sides(const uint8_t *bitmap, size_t size, const uint8_t *zeros, bool zeros_move,
                        const uint8_t *ones, uint8_t *target) {
    for (size_t at = 0; at < size; at += 8) {
        size_t bits = bitmap[at / 8];
        for (int i = 0; i < 8; i++) {
            size_t bit = bits >> i & 1;
            uint8_t zero = *zeros, one = *ones;
            target[at + i] = bit ? one : zero;
            ones += bit;
            zeros += zeros_move ? 1 - bit : 0;
        }
    }
}

static void merge(const uint8_t *bitmap, size_t size, const uint8_t *zeros, const uint8_t *ones,
                  uint8_t *target) {
    merge_sides(bitmap, size, zeros, true, ones, target);
}

static void merge_leaf(const uint8_t *bitmap, size_t size, uint8_t leaf, const uint8_t *ones,
                       uint8_t *target) {
    merge_sides(bitmap, size, &leaf, false, ones, target);
}

static void look_up(const uint8_t *planes, size_t stride, int depth, size_t size,
                    const uint8_t symbols[256], uint8_t *target) {
    for (size_t at = 0; at < size; at += 8) {
        uint64_t indices = 0;
        for (int plane = 0; plane < depth; plane++) {
            // Byte i keeps bit i alone, and the sum carries that to the byte's top.
            uint64_t spread = planes[plane * stride + at / 8] * EACH_BYTE & 0x8040201008040201;
            indices = indices << 1 | ((spread + 0x7f * EACH_BYTE) >> 7 & EACH_BYTE);
        }
        for (int i = 0; i < 8; i++)
            target[at + i] = symbols[indices >> 8 * i & 255];
    }
}

void accumulate_singly(const uint8_t *bytes, size_t size, uint8_t start, uint8_t *target) {
    for (size_t at = 0; at < size; at++)
        target[at] = start += bytes[at];
}

// Each word of a stripe goes to its neighbour's sum as it is. Keyed with the secret, which moves on
// by a word for each stripe, the product of its halves goes to its own.
void absorb_singly(const uint8_t *stripes, size_t count, const uint8_t *secret, uint64_t sums[8]) {
    uint64_t lanes[8]; // a copy, which the compiler knows that no stripe overlaps
    memcpy(lanes, sums, sizeof lanes);
    for (size_t stripe = 0; stripe < count; stripe++, stripes += STRIPE) {
        const uint8_t *keys = secret + 8 * (stripe % STRIPES_IN_ROUND);
        for (int lane = 0; lane < 8; lane++) {
            uint64_t word = load_word(stripes + 8 * lane),
                     keyed = word ^ load_word(keys + 8 * lane);
            lanes[lane ^ 1] += word;
            lanes[lane] += (keyed & UINT32_MAX) * (keyed >> 32);
        }
        for (int lane = 0; (stripe + 1) % STRIPES_IN_ROUND == 0 && lane < 8; lane++) {
            uint64_t key = load_word(secret + SECRET_SIZE - STRIPE + 8 * lane);
            lanes[lane] = (lanes[lane] ^ lanes[lane] >> 47 ^ key) * SCRAMBLER;
        }
    }
    memcpy(sums, lanes, sizeof lanes);
}

const struct kernels scalar_kernels = {
    "scalar", count, summarize,  realign, translate,         split,         slice,
    pick,     merge, merge_leaf, look_up, accumulate_singly, absorb_singly,
};
