// Judges from a sample whether a column needs this layer.
#include "integers.h"

INLINE uint32_t log_of_ratio(size_t above, size_t below) {
    return fixed_log((uint32_t)above) - fixed_log((uint32_t)below);
}

// How often each value occurs, at the place of its first sight. A value that is the same as the
// last tells nothing new, so those are counted apart, and their number is returned.
static size_t count_values(struct workspace *work, struct column sample, uint16_t *counts) {
    unsigned slot_bits = highest_one(sample.count) + 2;
    uint16_t *slots = borrow_zeros(work, sizeof *slots << slot_bits);
    size_t same = 0;
    for (size_t i = 0; slots && i < sample.count; i++) {
        uint64_t value = sample.values[i];
        if (i && value == sample.values[i - 1]) {
            same++;
            continue;
        }
        size_t slot = (size_t)(hash_value(value) >> (64 - slot_bits));
        while (slots[slot] && sample.values[slots[slot] - 1] != value)
            slot = (size_t)low_bits(slot + 1, slot_bits);
        slots[slot] = slots[slot] ? slots[slot] : (uint16_t)(i + 1);
        counts[slots[slot] - 1]++;
    }
    return same;
}

// How many distinct values a column has, from how many its sample has, and has once and twice.
//
// Chao's estimator is right if all are equally likely, and otherwise too low. Heaps' law is right
// for a long tail, and otherwise too high: each time that the sample doubles, their number grows by
// the share that was seen once. This is the geometric mean of the two.
static uint64_t estimate_distinct(size_t seen, size_t once, size_t twice, size_t size,
                                  size_t total) {
    uint64_t heaps = seen, chao = seen + once * once / (2 * twice + 1);
    for (; 3 * size < 2 * total; size *= 2)
        heaps += heaps * once / seen;
    uint64_t mean = heaps;
    for (int step = 0; chao < heaps && step < 5; step++)
        mean = (mean + chao * heaps / mean) / 2;
    return mean;
}

static uint64_t price_as_table(struct workspace *work, struct column sample, size_t width,
                               size_t total) {
    uint16_t *counts = borrow_zeros(work, sample.count * sizeof *counts);
    if (!counts)
        return NO_BARGAIN;
    size_t size = sample.count, same = count_values(work, sample, counts), once = 0, twice = 0,
           seen = 0;
    uint64_t bits = same ? (uint64_t)same * log_of_ratio(size, same) : 0;
    for (size_t i = 0; i < size; i++) {
        once += counts[i] == 1, twice += counts[i] == 2, seen += counts[i] > 0;
        if (counts[i] > 1)
            bits += (uint64_t)counts[i] * log_of_ratio(size, counts[i]) + (1 << FRACTION_BITS);
    }
    uint64_t distinct = seen > 1 ? estimate_distinct(seen, once, twice, size, total) : NO_BARGAIN;
    if (distinct > smaller(total / 3, LARGEST_TABLE_SIZE))
        return NO_BARGAIN;
    if (once)
        bits += (uint64_t)once *
                (log_of_ratio(size, once) +
                 fixed_log((uint32_t)(distinct + once - smaller(seen, (size_t)distinct))));
    return (bits >> FRACTION_BITS) + distinct * 6 * width * size / total; // sorting saves a little
}

// Planes would each need a bitmap of their own. That matters if the few other values differ from
// the common one in most of their bytes.
static bool is_sparse(struct column sample, size_t width) {
    uint64_t common;
    size_t others = 0, bytes = 0;
    if (!find_common(sample, &common))
        return false;
    for (size_t i = 0; i < sample.count; i++) {
        uint64_t difference = sample.values[i] ^ common;
        others += difference != 0;
        for (size_t place = 0; difference && place < width; place++, difference >>= 8)
            bytes += (difference & 255) != 0;
    }
    return 2 * bytes > others * width;
}

uint64_t price_beyond_digits(struct workspace *work, struct column sample, size_t width,
                             size_t total) {
    uint64_t bits = price_as_table(work, sample, width, total);
    if (!has_hidden_digits(sample) && !is_sparse(sample, width))
        return bits;
    struct writer measurer = {work, &huffman_scheme, .room = SIZE_MAX};
    uint64_t without_table = estimate_integers(&measurer, sample);
    return without_table < bits ? without_table : bits;
}
