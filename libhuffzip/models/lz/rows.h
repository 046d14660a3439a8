// The match finder of the thorough parsers. A hash chooses a row, one cache line that holds the
// latest 16 positions with that hash; all their tags are compared at once.
#pragma once

#include "parse.h"

#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
#endif

enum { ROW_BITS = 4, ROW = 1 << ROW_BITS, ROW_AHEAD = 8 };

struct rows {
    uint32_t *entries; // null if there was too little memory
    uint8_t *newest;   // for each row, where its ring of entries begins
    struct hashing hashing;
    unsigned width;
};

INLINE struct rows make_rows(struct workspace *work, struct table_shape shape, size_t size) {
    struct hashing hashing = make_hashing(shape, size);
    hashing.shift += ROW_BITS;
    size_t count = slot_count(hashing);
    uint32_t *entries = borrow_zeros(work, count * (ROW * sizeof *entries + 1));
    uint8_t *newest = entries ? (uint8_t *)(entries + count * ROW) : NULL;
    return (struct rows){entries, newest, hashing, shape.width};
}

// A row is a ring that grows downwards, so a new entry replaces the oldest and nothing moves. This
// also fetches the row that will be wanted ROW_AHEAD positions later.
INLINE void add_to_row(const struct rows *rows, const uint8_t *chunk, size_t position) {
    prefetch_near(rows->entries + key_at(rows->hashing, chunk + position + ROW_AHEAD).slot * ROW);
    struct key key = key_at(rows->hashing, chunk + position);
    size_t row = key.slot;
    size_t place = (rows->newest[row] - 1u) % ROW;
    rows->newest[row] = (uint8_t)place;
    rows->entries[row * ROW + place] = entry_of(position, key);
}

// Adds the positions from `*added` up to `at` to both tables, but not the middle of a long
// match.
INLINE void catch_up(const struct rows *narrow, const struct rows *wide, const uint8_t *chunk,
                     size_t *added, size_t at) {
    enum { EDGE = 24 };
    const struct rows first = *narrow, second = *wide; // no store can change these
    for (size_t position = *added, gap = *added + EDGE; position < at; position++) {
        if (position == gap && at - gap > EDGE)
            position = at - EDGE;
        add_to_row(&first, chunk, position);
        add_to_row(&second, chunk, position);
    }
    *added = at;
}

// A bit for each entry of the row that has the key's tag. SSE2 narrows the 16 tags to 16 bits each
// to compare them, and the results to a byte each, so that one movemask collects them all.
INLINE uint32_t tagged_entries(const uint32_t *row, struct key key) {
#if defined(__SSE2__) || defined(_M_X64)
    __m128i tags[4], mask = _mm_set1_epi32(TAG_MASK), tag = _mm_set1_epi16((short)key.tag);
    for (int part = 0; part < 4; part++)
        tags[part] = _mm_and_si128(_mm_load_si128((const __m128i *)row + part), mask);
    __m128i low = _mm_cmpeq_epi16(_mm_packs_epi32(tags[0], tags[1]), tag);
    __m128i high = _mm_cmpeq_epi16(_mm_packs_epi32(tags[2], tags[3]), tag);
    return (uint32_t)_mm_movemask_epi8(_mm_packs_epi16(low, high));
#else
    static const uint32_t bits[ROW] = {1,   2,   4,    8,    16,   32,   64,    128,
                                       256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    uint32_t found = 0;
    for (int place = 0; place < ROW; place++)
        found |= bits[place] & -(uint32_t)has_tag(row[place], key);
    return found;
#endif
}

// The offsets at which the bytes at `position` may have been seen, the nearest first.
struct candidates {
    const uint32_t *row;
    uint32_t left; // a bit for each, counted from the newest entry
    uint32_t newest;
};

// Rotates the row's bits so that bit 0 is the newest entry's. Taking the lowest set bit each time,
// as `next_candidate` does, then visits the candidates from the nearest to the furthest.
INLINE struct candidates candidates_at(const struct rows *rows, const uint8_t *at) {
    struct key key = key_at(rows->hashing, at);
    size_t row = key.slot;
    const uint32_t *entries = rows->entries + row * ROW;
    uint32_t found = tagged_entries(entries, key), newest = rows->newest[row];
    return (struct candidates){entries, (found | found << ROW) >> newest & 0xffff, newest};
}

INLINE size_t next_candidate(struct candidates *candidates) {
    size_t place = (candidates->newest + lowest_one(candidates->left)) % ROW;
    candidates->left &= candidates->left - 1;
    return candidates->row[place] >> TAG_BITS;
}
