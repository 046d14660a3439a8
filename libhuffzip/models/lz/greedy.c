// The quick parsers, which take the first match that they find.
#include "parse.h"

INLINE void remember(struct hash_table table, const uint8_t *chunk, size_t position) {
    exchange(table, key_at(table.hashing, chunk + position), position);
}

// Each search starts at `*at`, and returns the offset of a likely match at the new `*at`, or 0 at
// the limit. An equal tag is enough for that: the caller compares the bytes. The latest offset is
// tried a byte further on, where a match resumes after one changed byte.
//
// This search takes two positions at each step, so that their loads from the table overlap.
INLINE size_t search_one_table(const uint8_t *chunk, size_t *at, size_t limit, size_t latest,
                               struct hash_table table) {
    for (size_t start = *at, here = start; here < limit; here += 2 + hurry(here - start, 5)) {
        struct key key = key_at(table.hashing, chunk + here),
                   next_key = key_at(table.hashing, chunk + here + 1);
        uint32_t entry = exchange(table, key, here),
                 next_entry = exchange(table, next_key, here + 1);
        if (same_four(chunk + here + 1, chunk + here + 1 - latest))
            return *at = here + 1, latest;
        if (has_tag(entry, key))
            return *at = here, here - (entry >> TAG_BITS);
        if (has_tag(next_entry, next_key))
            return *at = here + 1, here + 1 - (next_entry >> TAG_BITS);
    }
    return 0;
}

// The wide table hashes more bytes than the narrow one, so its match is likely to be the longer. It
// wins even if it starts a byte later.
INLINE size_t search_two_tables(const uint8_t *chunk, size_t *at, size_t limit, size_t latest,
                                struct hash_table narrow, struct hash_table wide) {
    for (size_t start = *at, here = start; here < limit; here += 1 + hurry(here - start, 7)) {
        struct key key = key_at(narrow.hashing, chunk + here),
                   wide_key = key_at(wide.hashing, chunk + here);
        uint32_t entry = exchange(narrow, key, here), wide_entry = exchange(wide, wide_key, here);
        struct key next_key = key_at(wide.hashing, chunk + here + 1);
        prefetch_near(wide.entries + next_key.slot);
        if (same_four(chunk + here + 1, chunk + here + 1 - latest))
            return *at = here + 1, latest;
        if (has_tag(wide_entry, wide_key)) {
            exchange(wide, next_key, here + 1);
            return *at = here, here - (wide_entry >> TAG_BITS);
        }
        if (has_tag(entry, key)) {
            wide_entry = exchange(wide, next_key, here + 1);
            bool later = has_tag(wide_entry, next_key);
            *at = here + later;
            return *at - ((later ? wide_entry : entry) >> TAG_BITS);
        }
    }
    return 0;
}

// Finds a candidate, extends it both ways, and goes on from its end. Hashing every position inside
// a match would cost more than the search, so only a few near its two ends are put in the tables.
// `latest` and `older` are the last two distinct offsets, which are cheap to use again.
INLINE size_t parse_stretch(struct parse *parse, size_t waiting, size_t *from,
                            struct hash_table narrow, struct hash_table wide, bool both) {
    const uint8_t *chunk = parse->chunk, *end = chunk + parse->size;
    const size_t limit = stretch_end(parse);
    const size_t extra_notes = parse->effort->tries;
    size_t done = *from, at = done ? done : 1, latest = 1, older = 1, offset;
    while (at < limit && (offset = both ? search_two_tables(chunk, &at, limit, latest, narrow, wide)
                                        : search_one_table(chunk, &at, limit, latest, narrow))) {
        size_t length = match_length(chunk + at, offset, end);
        size_t before = match_length_before(chunk, at, offset, at - done);
        bool is_cheap = is_worth_a_match(parse, at - before - done, before + length, offset);
        if (length < 4 || !(is_cheap | (offset == latest))) { // `|` spares an uncertain branch
            at += 2;
            continue;
        }
        waiting = add_match(parse, waiting, at - before, at + length, offset);
        older = offset == latest ? older : latest;
        latest = offset;
        if ((done = at + length) >= limit)
            break;
        remember(narrow, chunk, at + 2);
        remember(narrow, chunk, done - (both ? 1 : 2));
        if (both) {
            remember(wide, chunk, at + 2);
            remember(wide, chunk, done - 2);
            for (size_t inside = 3; inside < 3 + extra_notes; inside++)
                remember(wide, chunk, smaller(at + inside, done - 1));
        }
        // The offset before the latest often resumes at once, as after one field of a record.
        while (done < limit && same_four(chunk + done, chunk + done - older)) {
            length = 4 + match_length(chunk + done + 4, older, end);
            remember(narrow, chunk, done);
            if (both)
                remember(wide, chunk, done);
            waiting = add_match(parse, waiting, done, done + length, older);
            done += length;
            offset = older, older = latest, latest = offset;
        }
        at = done;
    }
    *from = done;
    return waiting;
}

INLINE void parse_with_tables(struct parse *parse, struct hash_table narrow,
                              struct hash_table wide) {
    size_t waiting = 0, done = 0;
    do
        waiting = wide.entries ? parse_stretch(parse, waiting, &done, narrow, wide, true)
                               : parse_stretch(parse, waiting, &done, narrow, narrow, false);
    while (take_far_match(parse, &waiting, &done));
    write_tile(parse, waiting);
}

FOR_AVX2 static void parse_with_tables_avx2(struct parse *parse, struct hash_table narrow,
                                            struct hash_table wide) {
    parse_with_tables(parse, narrow, wide);
}

void parse_greedy(struct parse *parse) {
    struct workspace *work = parse->work;
    struct hash_table narrow = make_hash_table(work, parse->effort->narrow, parse->size),
                      wide = {0};
    if (parse->effort->wide.width)
        wide = make_hash_table(work, parse->effort->wide, parse->size);
    if (all_is_well(work))
        CALL_FOR_CPU(work->kernels, parse_with_tables, parse, narrow, wide);
}
