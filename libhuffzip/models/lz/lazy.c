// The lazy parser: before it takes a match, it looks for a better one that starts a byte later.
#include "rows.h"

struct found {
    size_t length, offset;
    int worth; // about the bits that it saves
};

struct lazy {
    const uint8_t *chunk, *end;
    struct rows narrow, wide;
    unsigned tries;
    size_t added; // all before this is in the rows, or was passed over
    size_t latest, older;
};

// Worths are in about bits. A later match must also make up for the literals before it.
enum { BYTE_WORTH = 4, NEW_OFFSET = 4, OLDER_OFFSET = 2, WAITING = 2 };

INLINE void consider(struct found *best, size_t length, size_t offset, int cost) {
    int worth = BYTE_WORTH * (int)length - cost;
    bool better = worth > best->worth;
    best->length = better ? length : best->length;
    best->offset = better ? offset : best->offset;
    best->worth = better ? worth : best->worth;
}

// Improves `best` from one row, and returns whether the row had any candidate. The first loop only
// prefetches the candidates' bytes. The second rejects most of them with one comparison of four
// bytes: to beat a match of 10 bytes, a candidate must agree in bytes 7 to 10, counted from 0.
INLINE bool search_row(const struct lazy *lazy, const struct rows *rows, size_t at,
                       struct found *best) {
    const uint8_t *here = lazy->chunk + at;
    struct candidates candidates = candidates_at(rows, here);
    uint32_t offsets[ROW];
    size_t count = 0;
    for (; candidates.left && count < lazy->tries; count++) { // so that their misses overlap
        offsets[count] = (uint32_t)(at - next_candidate(&candidates));
        prefetch_near(here - offsets[count]);
    }
    // A candidate is of use only if it is longer, and so agrees where the best so far ends.
    size_t tail = best->length < 4 ? 0 : best->length - 3, room = (size_t)(lazy->end - here) - 4;
    for (size_t i = 0; i < count && tail <= room && tail < LONG_ENOUGH; i++)
        if (same_four(here + tail, here + tail - offsets[i])) {
            size_t length = match_length(here, offsets[i], lazy->end);
            if (length >= 4) {
                consider(best, length, offsets[i], NEW_OFFSET + (int)highest_one(offsets[i]));
                tail = length - 3 > tail ? length - 3 : tail;
            }
        }
    return count > 0;
}

INLINE struct found search(struct lazy *lazy, size_t at, bool only_wide) {
    const uint8_t *chunk = lazy->chunk, *here = chunk + at;
    catch_up(&lazy->narrow, &lazy->wide, chunk, &lazy->added, at);
    struct found best = {0};
    if (same_four(here, here - lazy->latest))
        consider(&best, 4 + match_length(here + 4, lazy->latest, lazy->end), lazy->latest, 0);
    if (same_four(here, here - lazy->older))
        consider(&best, 4 + match_length(here + 4, lazy->older, lazy->end), lazy->older,
                 OLDER_OFFSET);
    if (!search_row(lazy, &lazy->wide, at, &best) && !only_wide)
        search_row(lazy, &lazy->narrow, at, &best);
    return best;
}

// After finding a match, it searches at each of the next `patience` positions. A match there that
// is worth more, after paying for the literals before it, takes the first one's place, and the wait
// begins again. For example, one literal and a match of 12 beat a match of 5.
INLINE size_t parse_stretch(struct parse *parse, size_t waiting, size_t *from, struct lazy *lazy) {
    const size_t limit = stretch_end(parse), patience = parse->effort->patience;
    size_t done = *from;
    for (size_t at = done ? done : 1; at < limit;) {
        struct found best = search(lazy, at, false);
        if (!best.length) {
            size_t step = hurry(at - done, 8);
            if (step) {
                add_to_row(&lazy->narrow, lazy->chunk, at);
                lazy->added = at + 1 + step;
            }
            at += 1 + step;
            continue;
        }
        for (size_t wait = 1; wait <= patience && best.length < LONG_ENOUGH && at + wait < limit;
             wait++) {
            struct found later = search(lazy, at + wait, best.length >= 7);
            if (later.worth > best.worth + WAITING * (int)wait)
                best = later, at += wait, wait = 0;
        }
        size_t before = match_length_before(lazy->chunk, at, best.offset, at - done);
        if (best.offset != lazy->latest &&
            !is_worth_a_match(parse, at - before - done, before + best.length, best.offset)) {
            at += patience + 1;
            continue;
        }
        waiting = add_match(parse, waiting, at - before, at + best.length, best.offset);
        at = done = at + best.length;
        lazy->older = best.offset == lazy->latest ? lazy->older : lazy->latest;
        lazy->latest = best.offset;
    }
    *from = done;
    return waiting;
}

void parse_lazy(struct parse *parse) {
    const struct effort *effort = parse->effort;
    struct lazy lazy = {parse->chunk, parse->chunk + parse->size, .tries = effort->tries,
                        .latest = 1, .older = 1};
    lazy.narrow = make_rows(parse->work, effort->narrow, parse->size);
    lazy.wide = make_rows(parse->work, effort->wide, parse->size);
    if (!all_is_well(parse->work))
        return;
    size_t waiting = 0, done = 0;
    do
        waiting = parse_stretch(parse, waiting, &done, &lazy);
    while (take_far_match(parse, &waiting, &done));
    write_tile(parse, waiting);
}
