// The `columns` model. `models/columns/` is the definition.
#pragma once

#include "../../layers/integers/integers.h"
#include "scan.h"

enum {
    LARGEST_COLUMNS_CHUNK = 1 << 22,
    MOST_COLUMNS = 4096,
    MOST_SHAPES = 128,
    FIRST_SHAPE = 128, // an entry's code below this is how many bytes it shares with the last text
    WIDEST_SHAPE = 64,
    SLOT = '0',
};

// How a series says which entry each of its values is.
enum reference_kind { ALL_NEW, RANKS, FROM_OLDEST, FROM_NEWEST };
enum reference_code { PREDICTED, NEW_ENTRY, FIRST_INDEX, FAR_INDEX = 255 };

// What a value is predicted from. The records' series comes first, and then those of the pools.
enum { NO_CONTEXT, OWN_CONTEXT, FIRST_SERIES };

enum digits { DECIMAL_DIGITS, UPPER_HEX, LOWER_HEX };

// The digits that 64 bits hold. A shape with more slots takes several numbers, from its end.
INLINE size_t slots_in_number(enum digits digits) {
    return digits == DECIMAL_DIGITS ? 19 : 16;
}

// The last slots of a shape, as bits, which make one number.
INLINE uint64_t last_slots(uint64_t slots, enum digits digits) {
    for (size_t count = count_ones(slots); count > slots_in_number(digits); count--)
        slots &= slots - 1;
    return slots;
}

// Values as the numbers of their entries. A zero follows the last.
struct series {
    uint32_t *ids;
    size_t count, entries;
};

// A chunk's last record may be cut short, and leave some columns a value behind.
INLINE bool is_in_step(const struct series *context, size_t count) {
    return context->count + 1 - count <= 2;
}

// How often each entry occurs, in borrowed memory.
INLINE uint32_t *count_ids(struct workspace *work, struct series series) {
    uint32_t *counts = borrow_zeros(work, series.entries * sizeof *counts);
    for (size_t i = 0; counts && i < series.count; i++)
        counts[series.ids[i]]++;
    return counts;
}

void read_columns(struct reader *reader, uint8_t *chunk, size_t size, struct hasher *hasher);
