// Whether a chunk is worth parsing. The search is the quickest parser's, but it counts only matches
// that save something, stops as soon as it has seen enough, and hurries on otherwise.
#include "parse.h"

enum {
    MATCH_COST = 32, // bits, and a few more than a match really takes, so that luck does not count
    LONGEST_STEP = 244,
};

// A match is worth what its bytes would cost as literals, at the chunk's average rate, less
// MATCH_COST. The longest step grows by 1 for every 32 bytes since the last match that saved
// anything, so a chunk with no repeats is only sampled. So is one whose short repeats are falling
// far behind what is needed: only a long one could then make up for it.
bool has_repeats(struct workspace *work, const uint8_t *chunk, size_t size, size_t cost,
                 size_t needed, size_t nearest) {
    scratch_mark mark = mark_scratch(work);
    struct hash_table table = make_hash_table(work, (struct table_shape){6, 15}, size / 8);
    const size_t limit = table.entries && size <= LZ_WINDOW ? search_end(size) : 0;
    uint64_t saved = 0, state = 0;
    for (size_t at = 1, done = 0; at < limit && saved <= needed;) {
        struct key key = key_at(table.hashing, chunk + at);
        uint32_t entry = exchange(table, key, at);
        if (has_tag(entry, key)) {
            size_t offset = at - (entry >> TAG_BITS);
            size_t after = match_length(chunk + at, offset, chunk + size);
            size_t length = after + match_length_before(chunk, at, offset, at - done);
            uint64_t worth = (uint64_t)length * cost / size;
            if (worth > MATCH_COST && offset >= nearest) {
                saved += worth - MATCH_COST;
                done = at + after;
            }
            at += after;
        }
        // Uneven steps, so that they cannot keep missing a repeat at some distance.
        state = state * 6364136223846793005 + 1442695040888963407;
        bool hopeful = at < size / 32 || 4 * saved * size > (uint64_t)needed * at;
        size_t step = hopeful ? smaller((at - done) >> 5, LONGEST_STEP) : LONGEST_STEP;
        at += 1 + (size_t)((state >> 48) * step >> 16);
    }
    give_back(work, mark);
    return saved > needed;
}
