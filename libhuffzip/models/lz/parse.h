// What the parsers share. A parser finds a chunk's matches in order, and `split.c` lays them out.
//
// The parsers are plain integer C, so every CPU finds the same matches. They trust a table only for
// where to look, and bound every access by the chunk's size, so an input that changes is safe.
#pragma once

#include "tokens.h"

enum {
    MARGIN = 24,      // no search starts this near the end, so that it can load words unchecked
    LONG_ENOUGH = 96, // a match of this length ends a search, which keeps every parser linear
    TAG_BITS = 10,
    TAG_MASK = (1 << TAG_BITS) - 1,
};
_Static_assert(LZ_WINDOW <= 1 << (32 - TAG_BITS), "a position and a tag share 32 bits");

struct effort;

struct far_match {
    size_t start, end, offset;
};

// In borrowed memory, in order, and ended by one that starts at the chunk's end.
struct far_match *find_far_matches(struct workspace *work, const uint8_t *chunk, size_t size);

struct parse {
    struct workspace *work;
    const uint8_t *chunk;
    size_t size;
    const struct effort *effort;
    const struct far_match *far; // the next
    size_t literal_price;        // in sixteenths of a bit: what the latest literals have cost
    const uint8_t *priced;       // the end of those literals
    uint8_t *next[LZ_STREAMS];
    // The tile of matches that wait to be written, after what they need of the matches before.
    uint32_t starts[LZ_TILE], ends[1 + LZ_TILE], offsets[REPEATS + LZ_TILE];
    uint32_t runs[LZ_TILE], lengths[LZ_TILE]; // scratch for writing them
};

// A table of hashes: how many bytes are hashed, and the log2 of its entries.
struct table_shape {
    unsigned width, bits;
};

struct effort {
    void (*parser)(struct parse *parse);
    struct table_shape narrow, wide; // the greedy parser can do without the second
    unsigned tries;    // candidates from a row; if greedy, more places to note in a match
    unsigned patience; // how many later starts a match must beat
};

void parse_greedy(struct parse *parse);
void parse_lazy(struct parse *parse);
void parse_optimal(struct parse *parse);

// Writes the tile's first `count` matches, and so empties it.
void write_tile(struct parse *parse, size_t count);

// Adds a match to a tile of `count`, and returns how many it then has.
INLINE size_t add_match(struct parse *parse, size_t count, size_t start, size_t end,
                        size_t offset) {
    parse->starts[count] = (uint32_t)start;
    parse->ends[1 + count] = (uint32_t)end;
    parse->offsets[REPEATS + count] = (uint32_t)offset;
    if (++count < LZ_TILE)
        return count;
    write_tile(parse, count);
    return 0;
}

// Whether a match with a new offset costs less than its bytes would as literals. Where those are
// cheap, as hex digits are, short matches occur by chance and are a loss: all the more since they
// cut a long `run` of literals in two.
INLINE bool is_worth_a_match(const struct parse *parse, size_t run, size_t length, size_t offset) {
    enum { MATCH_BITS = 4, CUT_BITS = 12 }; // beside those of its offset
    size_t bits = MATCH_BITS + (run > RUN_ESCAPE) * CUT_BITS + highest_one(offset);
    return length * parse->literal_price >= 16 * bits;
}

// How many bytes to pass over, after `missed` in which nothing matched. The steps grow, and so
// hurry through noise; and they begin again now and then, so as not to leap over the end of it.
INLINE size_t hurry(size_t missed, unsigned caution) {
    return missed % 8192 >> caution;
}

// Where searching stops.
INLINE size_t search_end(size_t size) {
    return size > MARGIN ? size - MARGIN : 0;
}

// A parser works up to the next far match, takes that, and goes on.
INLINE size_t stretch_end(const struct parse *parse) {
    return smaller(parse->far->start, search_end(parse->size));
}

// Adds what is left of the far match after `*done`, and moves that on. False if there is no more.
INLINE bool take_far_match(struct parse *parse, size_t *waiting, size_t *done) {
    const struct far_match *far = parse->far++;
    size_t start = *done > far->start ? *done : far->start;
    if (start + MARGIN < far->end)
        *waiting = add_match(parse, *waiting, start, *done = far->end, far->offset);
    return far->offset != 0;
}

struct hashing {
    uint64_t multiplier; // shifted so as to drop the bytes that are not hashed
    unsigned shift;      // leaves the bits of a slot and of a tag
};

// A small chunk gets a small table, since clearing it is most of that chunk's cost.
INLINE struct hashing make_hashing(struct table_shape shape, size_t size) {
    size_t bits = smaller(shape.bits, highest_one(size | 256) + 2);
    return (struct hashing){0x9e3779b97f4a7c15 << (64 - 8 * shape.width),
                            64 - TAG_BITS - (unsigned)bits};
}

INLINE size_t slot_count(struct hashing hashing) {
    return (size_t)1 << (64 - TAG_BITS - hashing.shift);
}

// An entry is a position above a tag: further bits of the hash, which rule out most false
// candidates without a look at their bytes.
struct key {
    size_t slot;
    uint32_t tag;
};

INLINE struct key key_at(struct hashing hashing, const uint8_t *at) {
    size_t hash = (size_t)(load_word(at) * hashing.multiplier >> hashing.shift);
    return (struct key){hash >> TAG_BITS, hash & TAG_MASK};
}

INLINE uint32_t entry_of(size_t position, struct key key) {
    return (uint32_t)position << TAG_BITS | key.tag;
}

INLINE bool has_tag(uint32_t entry, struct key key) {
    return (entry & TAG_MASK) == key.tag;
}

// One position for each hash.
struct hash_table {
    uint32_t *entries; // null if there was too little memory
    struct hashing hashing;
};

INLINE struct hash_table make_hash_table(struct workspace *work, struct table_shape shape,
                                         size_t size) {
    struct hashing hashing = make_hashing(shape, size);
    return (struct hash_table){borrow_zeros(work, slot_count(hashing) * sizeof(uint32_t)), hashing};
}

// Puts a position in the table, and returns the entry that it replaces.
INLINE uint32_t exchange(struct hash_table table, struct key key, size_t position) {
    uint32_t entry = table.entries[key.slot];
    table.entries[key.slot] = entry_of(position, key);
    return entry;
}

INLINE bool same_four(const uint8_t *one, const uint8_t *other) {
    return !memcmp(one, other, 4);
}

// How many bytes from `at` on, up to `end`, equal those `offset` before them. It compares 8 at a
// time: the lowest set bit of two words' XOR lies in the first byte that differs.
INLINE size_t match_length(const uint8_t *at, size_t offset, const uint8_t *end) {
    const uint8_t *start = at;
    for (; end - at >= 8; at += 8) {
        uint64_t difference = load_word(at) ^ load_word(at - offset);
        if (difference)
            return (size_t)(at - start) + lowest_one(difference) / 8;
    }
    while (at < end && *at == *(at - offset))
        at++;
    return (size_t)(at - start);
}

// How many of the `room` bytes before `at` equal those `offset` before them. Going backwards, it is
// the highest set bit of the XOR that counts. `| 1` makes sure that there is one, so a word vouches
// for at most 7 bytes. One word usually settles it, with no branch to miss.
INLINE size_t match_length_before(const uint8_t *chunk, size_t at, size_t offset, size_t room) {
    size_t length = 0;
    for (; at - offset - length >= 8; length += 7) {
        const uint8_t *word = chunk + at - length - 8;
        uint64_t difference = load_word(word) ^ load_word(word - offset);
        size_t more = smaller((63 - highest_one(difference | 1)) / 8, room - length);
        if (more < 7)
            return length + more;
    }
    return length;
}
