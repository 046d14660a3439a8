// Short references to stretches of a text, and an index of the distinct ones.
#pragma once

#include "columns.h"

// Up to 7 bytes themselves, under their count; or a start and a size, under the top bit.
typedef uint64_t cell;

enum { TEXT_SLACK = 128 }; // readable bytes after any text, and after any array of cells

INLINE cell cell_of(const uint8_t *text, size_t start, size_t size) {
    cell own = low_bits(load_word(text + start), 8 * size % 64) | (cell)size << 56;
    return size < 8 ? own : (cell)1 << 63 | (cell)size << 32 | start;
}

INLINE bool is_long(cell value) {
    return value >> 63;
}

INLINE size_t size_of(cell value) {
    return (size_t)(is_long(value) ? value >> 32 & 0xffffff : value >> 56);
}

INLINE const uint8_t *bytes_of(const uint8_t *text, const cell *value) {
    return is_long(*value) ? text + (uint32_t)*value : (const uint8_t *)value;
}

INLINE bool are_equal(const uint8_t *text, cell one, cell other) {
    if (!is_long(one))
        return one == other;
    return one >> 32 == other >> 32 &&
           are_same(text + (uint32_t)one, text + (uint32_t)other, size_of(one));
}

INLINE uint64_t hash_cell(const uint8_t *text, cell value) {
    const uint64_t odd = 0x9e3779b97f4a7c15;
    if (!is_long(value))
        return value * odd;
    const uint8_t *next = text + (uint32_t)value, *last = next + size_of(value) - 8;
    uint64_t hash = (load_word(last) + size_of(value)) * odd;
    do
        hash = (rotate_left(hash, 29) ^ load_word(next)) * odd;
    while ((next += 8) < last);
    return hash;
}

// Numbers cells in the order in which they first occur. Cells that are made to collide may get
// several numbers, which costs size and not time.
struct index {
    const uint8_t *text;
    cell *cells;
    uint32_t *salts; // if there are any, a cell is another with each salt
    size_t count, room;
    bool overflowed; // some cell found no room, and was given the last number
    uint32_t *slots; // each 0, or part of a hash above 1 more than a number
    unsigned shift;
};

enum { NUMBER_BITS = 23, LONGEST_PROBE = 16 };

// In borrowed memory.
INLINE struct index new_index(struct workspace *work, const uint8_t *text, size_t room, bool salted,
                              size_t likely) {
    unsigned bits = highest_one(likely | 64) + 2;
    struct index index = {text, borrow(work, room * sizeof(cell) + TEXT_SLACK), .room = room,
                          .shift = 64 - bits};
    index.salts = salted ? borrow(work, room * sizeof(uint32_t)) : NULL;
    index.slots = borrow_zeros(work, (((size_t)1 << bits) + LONGEST_PROBE) * sizeof(uint32_t));
    return index;
}

INLINE bool has_number(const struct index *index, uint32_t number, cell value, uint32_t salt) {
    return number < index->count && are_equal(index->text, value, index->cells[number]) &&
           (!index->salts || index->salts[number] == salt);
}

INLINE uint32_t number_cell(struct index *index, cell value, uint32_t salt) {
    uint64_t hash = hash_cell(index->text, value) + salt * 0xc2b2ae3d27d4eb4f;
    uint32_t *slot = index->slots + (hash >> index->shift);
    uint32_t tag = (uint32_t)(hash >> 32) << NUMBER_BITS;
    if (__builtin_expect(has_number(index, (*slot ^ tag) - 1, value, salt), 1))
        return (*slot ^ tag) - 1;
    for (const uint32_t *last = slot + LONGEST_PROBE - 1; *slot && slot < last;)
        if (has_number(index, (*++slot ^ tag) - 1, value, salt))
            return (*slot ^ tag) - 1;
    if (index->count == index->room) {
        index->overflowed = true;
        return (uint32_t)index->count - 1;
    }
    index->cells[index->count] = value;
    if (index->salts)
        index->salts[index->count] = salt;
    *slot = tag | (uint32_t)++index->count;
    return (uint32_t)index->count - 1;
}
