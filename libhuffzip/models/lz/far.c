// Finds long copies from far back before a parse, whose own tables would have forgotten them.
//
// Only every SPACING-th position is noted. So among any SPACING positions in a row within a copy,
// one has a source that was noted, and it is enough to look up such a row now and then.
#include "parse.h"

enum {
    SPACING = 512,
    PERIOD = 32 * 1024,  // between rows of look-ups: a longer copy than this is sure to be found
    NEAREST = 32 * 1024, // any parser remembers this far
    SHORTEST = 4096,
    KEY_SPAN = 256,
};

// Words that lie well apart tell places from each other even where short strings recur.
INLINE struct key far_key(struct hashing hashing, const uint8_t *at) {
    uint64_t word = load_word(at) + 3 * load_word(at + 67) + 5 * load_word(at + KEY_SPAN - 8);
    return key_at(hashing, (const uint8_t *)&word);
}

struct far_match *find_far_matches(struct workspace *work, const uint8_t *chunk, size_t size) {
    struct far_match *matches = borrow(work, (size / SHORTEST + 1) * sizeof *matches),
                     *next = matches;
    scratch_mark mark = mark_scratch(work);
    size_t limit = size > 2 * NEAREST ? size - SHORTEST : 0, done = 0;
    struct hash_table table = make_hash_table(work, (struct table_shape){8, 15}, limit / SPACING);
    if (!table.entries)
        return NULL;
    for (size_t row = NEAREST, noted = 0; row < limit; row += PERIOD) {
        for (; noted < row; noted += SPACING)
            exchange(table, far_key(table.hashing, chunk + noted), noted);
        for (size_t at = row; done <= row && at < row + SPACING; at++) {
            struct key key = far_key(table.hashing, chunk + at);
            uint32_t entry = table.entries[key.slot];
            if (!has_tag(entry, key))
                continue;
            size_t offset = at - (entry >> TAG_BITS);
            if (offset < NEAREST)
                break;
            size_t start = at - match_length_before(chunk, at, offset, at - done);
            size_t end = at + match_length(chunk + at, offset, chunk + size);
            if (end - start >= SHORTEST)
                *next++ = (struct far_match){start, done = end, offset};
            else if (end - start >= KEY_SPAN)
                break;
        }
    }
    *next = (struct far_match){size, size, 0};
    give_back(work, mark);
    return matches;
}
