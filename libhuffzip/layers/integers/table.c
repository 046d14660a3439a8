// The table of a column's distinct values.
#include "integers.h"

enum {
    FIRST_SLOTS = 1 << 10,
    LONGEST_SEARCH = 64, // slots: values made to collide get no table, and cost no time
};

struct distinct {
    uint64_t *values;
    size_t count;
    uint32_t *slots; // each 0, or 1 more than an index of `values`
    unsigned shift;
};

// The slot that holds a value, or the empty one where it belongs; null if that is too far on.
INLINE uint32_t *find_slot(const struct distinct *distinct, uint64_t value) {
    uint32_t *slot = distinct->slots + (hash_value(value) >> distinct->shift);
    for (uint32_t *end = slot + LONGEST_SEARCH; slot < end; slot++)
        if (!*slot || distinct->values[*slot - 1] == value)
            return slot;
    return NULL;
}

static void resize(struct distinct *distinct, size_t slots) {
    distinct->shift = 64 - highest_one(slots);
    memset(distinct->slots, 0, (slots + LONGEST_SEARCH) * sizeof *distinct->slots);
    for (size_t index = 0; index < distinct->count; index++) {
        uint32_t *slot = find_slot(distinct, distinct->values[index]);
        if (slot) // or else the value will be entered twice, which does no harm
            *slot = (uint32_t)index + 1;
    }
}

// Numbers the values in the order in which they first occur. The slots stay at most a quarter full.
static bool number_values(struct distinct *distinct, struct column column, size_t most,
                          uint64_t *numbers) {
    enum { PATIENCE = 4096 }; // if so many values are nearly all new, the rest will be too
    size_t slots = FIRST_SLOTS;
    resize(distinct, slots);
    for (size_t i = 0; i < column.count; i++) {
        uint32_t *slot = find_slot(distinct, column.values[i]);
        if (slot && *slot) {
            numbers[i] = *slot - 1;
            continue;
        }
        if (!slot || distinct->count == most ||
            (distinct->count == PATIENCE && i < PATIENCE + PATIENCE / 32))
            return false;
        distinct->values[numbers[i] = distinct->count] = column.values[i];
        *slot = (uint32_t)++distinct->count;
        if (4 * distinct->count > slots)
            resize(distinct, slots *= 4);
    }
    return true;
}

// Negative floats count downwards. Small negative integers look like NaNs, and so are told apart.
static bool has_negative_floats(const uint64_t *values, size_t count, unsigned float_width) {
    int64_t infinity = float_width == 4 ? -((int64_t)1 << 23) : -((int64_t)1 << 52), votes = 0;
    for (size_t i = 0; float_width && i < count; i++)
        votes += (int64_t)values[i] < infinity ? 1 : -((int64_t)values[i] < 0);
    return votes > 0;
}

uint32_t *sort_keys(const uint64_t *keys, size_t count, uint32_t *order) {
    uint32_t *spare = order + count;
    uint64_t varying = 0;
    for (size_t i = 0; i < count; i++)
        order[i] = (uint32_t)i, varying |= keys[i] ^ keys[0];
    for (unsigned shift = 0; shift < 64; shift += 8) {
        if (!(varying >> shift & 255))
            continue;
        uint32_t places[256 + 1] = {0}, *sorted = spare;
        for (size_t i = 0; i < count; i++)
            places[1 + (keys[i] >> shift & 255)]++;
        for (int byte = 1; byte < 256; byte++)
            places[byte] += places[byte - 1];
        for (size_t i = 0; i < count; i++)
            sorted[places[keys[order[i]] >> shift & 255]++] = order[i];
        spare = order, order = sorted;
    }
    return order;
}

bool make_table(struct workspace *work, struct column column, struct column *table,
                struct column *indexes) {
    size_t most = smaller(column.count / 2, LARGEST_TABLE_SIZE);
    unsigned forms = column.forms & ~(1u << TABLE);
    *table = (struct column){borrow(work, most * sizeof(uint64_t)), 0, column.float_width, forms};
    *indexes = (struct column){borrow(work, column.count * sizeof(uint64_t)), column.count, 0,
                               1 << DIGITS};
    scratch_mark mark = mark_scratch(work);
    struct distinct distinct = {.values = borrow(work, most * sizeof(uint64_t))};
    distinct.slots = borrow(work, (16 * most + FIRST_SLOTS + LONGEST_SEARCH) * sizeof(uint32_t));
    if (!distinct.slots || !number_values(&distinct, column, most, indexes->values))
        return false;

    const uint64_t sign = (uint64_t)1 << 63;
    size_t count = table->count = distinct.count;
    bool floats = has_negative_floats(distinct.values, count, column.float_width);
    uint64_t *keys = table->values; // until the values take their place
    for (size_t i = 0; i < count; i++)
        keys[i] =
            floats && distinct.values[i] & sign ? ~distinct.values[i] : distinct.values[i] ^ sign;
    uint32_t *order = sort_keys(keys, count, distinct.slots), *ranks = distinct.slots + 2 * count;
    for (size_t rank = 0; rank < count; rank++)
        table->values[rank] = distinct.values[order[rank]], ranks[order[rank]] = (uint32_t)rank;
    for (size_t i = 0; i < column.count; i++)
        indexes->values[i] = ranks[indexes->values[i]];
    give_back(work, mark);
    return true;
}
