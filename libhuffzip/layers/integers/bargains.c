// Judges from a sample whether a column needs this layer.
#include "integers.h"

enum { OFTEN = 4, ONE_BIT = 1 << FRACTION_BITS };

INLINE uint32_t log_of_ratio(size_t above, size_t below) {
    return fixed_log((uint32_t)above) - fixed_log((uint32_t)below);
}

// How often each value occurs, at the place of its first sight. A value that is the same as the
// last tells nothing new, so those are counted apart, and their number is returned.
static size_t count_values(struct workspace *work, struct column sample, uint16_t *counts) {
    enum { PATIENCE = 768 }; // if none of so many recurs, they are too many for a table
    unsigned slot_bits = highest_one(sample.count) + 2;
    uint16_t *slots = borrow_zeros(work, sizeof *slots << slot_bits);
    size_t same = 0, recurring = 0;
    for (size_t i = 0; slots && i < sample.count && (recurring || i - same < PATIENCE); i++) {
        uint64_t value = sample.values[i];
        if (i && value == sample.values[i - 1]) {
            same++;
            continue;
        }
        size_t slot = (size_t)(hash_value(value) >> (64 - slot_bits));
        while (slots[slot] && sample.values[slots[slot] - 1] != value)
            slot = (size_t)low_bits(slot + 1, slot_bits);
        slots[slot] = slots[slot] ? slots[slot] : (uint16_t)(i + 1);
        recurring += counts[slots[slot] - 1]++;
    }
    return same;
}

// How many distinct values a column has. `seen[n]` is how many its sample has n times or more.
//
// Chao's estimator is right if all are equally likely, and otherwise too low. Heaps' law is right
// for a long tail, and otherwise too high: each time that the sample doubles, their number grows by
// the share that was seen once. A tail is long if a good part of what recurs at all recurs often.
static uint64_t estimate_distinct(const size_t seen[OFTEN + 1], size_t size, size_t total) {
    uint64_t once = seen[1] - seen[2], twice = seen[2] - seen[3];
    uint64_t heaps = seen[1], chao = seen[1] + once * once / (2 * twice + 1);
    for (; 3 * size < 2 * total; size *= 2)
        heaps += heaps * once / seen[1];
    if (heaps <= chao)
        return heaps;
    return chao + (heaps - chao) * smaller(3 * seen[OFTEN], seen[2]) / (seen[2] + 1);
}

// An index has a plane for each of its bytes, so one that carries few `bits` pays them twice.
static uint64_t price_index(uint32_t bits, uint64_t distinct) {
    size_t high = distinct > 256 ? log_of_ratio((size_t)distinct, 256) : 0;
    size_t planes = smaller(bits, 8 * ONE_BIT) + smaller(bits, high);
    return planes > bits ? planes : bits;
}

static uint64_t price_as_table(struct workspace *work, struct column sample, size_t width,
                               size_t total) {
    uint16_t *counts = borrow_zeros(work, sample.count * sizeof *counts);
    if (!counts)
        return NO_BARGAIN;
    size_t size = sample.count, same = count_values(work, sample, counts), seen[OFTEN + 1] = {0};
    for (size_t i = 0; i < size; i++)
        for (size_t times = 1; times <= OFTEN; times++)
            seen[times] += counts[i] >= times;
    uint64_t distinct = seen[1] > 1 && seen[2] ? estimate_distinct(seen, size, total) : NO_BARGAIN;
    if (distinct > smaller(total / 3, LARGEST_TABLE_SIZE))
        return NO_BARGAIN;
    size_t once = seen[1] - seen[2], rare = (size_t)distinct - seen[2];
    // Digits gain from runs too, unseen by their price. So runs count only where they prevail.
    size_t priced = 4 * same > 3 * size ? size : size - same;
    uint64_t bits =
        priced == size && same ? same * price_index(log_of_ratio(size, same), distinct) : 0;
    for (size_t i = 0; i < size; i++)
        if (counts[i] > 1)
            bits += counts[i] * price_index(log_of_ratio(priced, counts[i]), distinct) + ONE_BIT;
    if (once)
        bits +=
            once * price_index(log_of_ratio(priced, once) + fixed_log((uint32_t)rare), distinct);
    // Sorting saves a little of the table itself.
    return (bits >> FRACTION_BITS) * size / priced + distinct * 6 * width * size / total;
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
    return 6 * others < sample.count && 2 * bytes > others * width;
}

uint64_t price_beyond_digits(struct workspace *work, struct column sample, size_t width,
                             size_t total) {
    uint64_t bits = price_as_table(work, sample, width, total);
    struct writer measurer = {work, &huffman_scheme, .room = SIZE_MAX};
    bool is_plain = !has_hidden_digits(sample) && !is_sparse(sample, width);
    if (is_plain && bits == NO_BARGAIN)
        return bits;
    // A table must also beat the digits of this very sample, so that luck does not decide.
    uint64_t without_table = estimate_integers(&measurer, sample);
    if (is_plain)
        return bits + bits / 8 < without_table ? bits : NO_BARGAIN;
    return without_table < bits ? without_table : bits;
}
