// The `lz` decoder. It takes a tile of matches at a time, in two passes.
//
// The first has no branch that depends on the data. It spreads each sparse stream out to a byte for
// every token, with the coder's own `merge_leaf`, and works out all runs, lengths and offsets in
// vectors. The second copies. Nearly every match is one 16-byte copy of literals and one 32-byte
// copy of earlier output, whatever its lengths: what is copied beyond them, the next overwrites.
#include "tokens.h"

enum { RUN_COPY = 16, MATCH_COPY = 32 };

struct joiner {
    const struct kernels *kernels;
    const uint8_t *next[LZ_STREAMS], *ends[LZ_STREAMS];
    const uint8_t *readable; // the end of all the streams, up to which a copy may read
    uint8_t *chunk;
    size_t size, done;

    uint8_t tokens[LZ_TILE];
    uint8_t spread[LZ_STREAMS][LZ_TILE];
    uint8_t runs[LZ_TILE];
    uint32_t lengths[LZ_TILE];           // UINT32_MAX if the wide copies would fall short
    uint32_t offsets[REPEATS + LZ_TILE]; // those of the last tile's last matches come first
    uint16_t sources[LZ_TILE];           // where in `offsets` each match finds its own
};

INLINE size_t left_in(const struct joiner *joiner, enum lz_stream stream) {
    return (size_t)(joiner->ends[stream] - joiner->next[stream]);
}

// Gives every token a byte from each sparse stream, which is 0 if it takes none. If only the second
// and fourth of four tokens have a run extra, the stream 7 9 becomes 0 7 0 9. Returns false if a
// stream runs out.
INLINE bool spread_streams(struct joiner *joiner, size_t count) {
    struct takers takers;
    memcpy(joiner->tokens, joiner->next[TOKENS], count);
    joiner->next[TOKENS] += count;
    find_takers(joiner->kernels, joiner->tokens, count, &takers);
    for (int stream = FIRST_SPARSE; stream < LZ_STREAMS; stream++) {
        size_t taken = takers.counts[stream];
        if (taken > left_in(joiner, stream))
            return false;
        uint8_t padded[8 + LZ_TILE + OVERRUN]; // a merge reads beyond both ends
        memcpy(padded + 8, joiner->next[stream], taken);
        joiner->next[stream] += taken;
        joiner->kernels->merge_leaf((uint8_t *)takers.bitmaps[stream], count, 0, padded + 8,
                                    joiner->spread[stream]);
    }
    return true;
}

// Both loops have no branches, so that compilers turn them into vector code.
//
// The first adds the extras. If a run or a length is too long for one wide copy, the length's byte
// becomes 255, which sign extension turns into UINT32_MAX.
//
// The second ORs each number together, since the streams that a token does not use gave it zeros. A
// repeated offset depends on an earlier match, and so cannot be found in a vector. Instead,
// `sources` says where it will be: n + 1 places back for a number n under REPEATS.
INLINE void work_out_matches(struct joiner *joiner, size_t count) {
    uint8_t (*spread)[LZ_TILE] = joiner->spread;
    for (size_t i = 0; i < whole_groups(count); i++) {
        uint8_t run = joiner->tokens[i] >> 4 & RUN_ESCAPE, run_extra = spread[RUN_EXTRAS][i];
        uint8_t length = (joiner->tokens[i] & LENGTH_ESCAPE) + SHORTEST_MATCH,
                length_extra = spread[LENGTH_EXTRAS][i];
        uint8_t is_long = (run_extra > RUN_COPY - RUN_ESCAPE) |
                          (length_extra > MATCH_COPY - SHORTEST_MATCH - LENGTH_ESCAPE);
        joiner->runs[i] = run + run_extra;
        joiner->lengths[i] = (uint32_t)(int8_t)((length + length_extra) | -is_long);
    }
    for (size_t i = 0; i < whole_groups(count); i++) {
        uint8_t low = spread[SHORT_BYTES][i] | spread[LOW_BYTES][i],
                high = spread[FAR_HIGH_BYTES][i];
        uint8_t middle = spread[NEAR_HIGH_BYTES][i] | spread[FAR_MIDDLE_BYTES][i];
        uint8_t back = (uint8_t)(low + 1) & -(uint8_t)((low < REPEATS) & ((middle | high) == 0));
        joiner->offsets[REPEATS + i] =
            ((uint16_t)(low | middle << 8) | (uint32_t)high << 16) - (REPEATS - 1);
        joiner->sources[i] = (uint16_t)(REPEATS + i) - back;
    }
}

#if defined(__GNUC__) || defined(__clang__)
typedef uint8_t wide_bytes __attribute__((vector_size(MATCH_COPY)));
#else
typedef struct {
    uint8_t bytes[MATCH_COPY];
} wide_bytes;
#endif

// Reads all before it writes any, so the two may overlap.
INLINE void copy_wide(uint8_t *target, const uint8_t *source) {
    wide_bytes bytes;
    memcpy(&bytes, source, sizeof bytes);
    memcpy(target, &bytes, sizeof bytes);
}

// Copies at least one wide step, and up to two beyond `count`.
INLINE void copy_widely(uint8_t *target, const uint8_t *source, size_t count) {
    size_t done = 0;
    do {
        copy_wide(target + done, source + done);
        copy_wide(target + done + MATCH_COPY, source + done + MATCH_COPY);
    } while ((done += 2 * MATCH_COPY) < count);
}

// Copies any match. One that overlaps itself repeats with a period of `offset`, and so also with
// twice that: each copy doubles the distance, until wide ones are safe. With the offset 3, abc
// becomes abcabc, and then abcabcabcabc. `room` is what is left of the chunk from `target` on.
INLINE void copy_match(uint8_t *target, size_t offset, size_t length, size_t room) {
    const uint8_t *source = target - offset, *end = target + length;
    if (room - length < 2 * MATCH_COPY || (length > 256 && offset < length)) {
        for (; target < end; target += offset, offset *= 2)
            memcpy(target, source, smaller(offset, (size_t)(end - target)));
        return;
    }
    if (offset == 1) {
        for (uint8_t byte = *source; target < end; target += MATCH_COPY)
            memset(target, byte, MATCH_COPY);
        return;
    }
    for (; offset < MATCH_COPY; offset *= 2) {
        copy_wide(target, source);
        if ((target += offset) >= end)
            return;
    }
    copy_widely(target, source, (size_t)(end - target));
}

// Adds a long extra to a value whose extra is an escape.
INLINE bool add_long_extra(struct joiner *joiner, size_t *value) {
    if (left_in(joiner, LONG_EXTRAS) < 3)
        return false;
    const uint8_t *bytes = joiner->next[LONG_EXTRAS];
    *value += bytes[0] | bytes[1] << 8 | (size_t)bytes[2] << 16;
    joiner->next[LONG_EXTRAS] += 3;
    return true;
}

// A fast loop for the usual match, and then a careful step for one match that it could not take.
//
// In the fast loop, a match writes at most RUN_COPY + MATCH_COPY bytes and reads RUN_COPY literals,
// which gives the bound `safe`. One test, `length > offset`, catches three cases: a match that
// overlaps itself, an offset of 0, and a run or length that is too long, marked by UINT32_MAX.
//
// Damaged tokens may take literals from beyond their stream, in the streams after it. That is safe,
// and `lz_join` refuses it at the end.
INLINE enum status copy_matches(struct joiner *joiner, size_t count) {
    uint8_t *chunk = joiner->chunk;
    const uint8_t *literals = joiner->next[LITERALS];
    size_t done = joiner->done;
    for (size_t i = 0; i < count; i++) {
        // So many matches cannot reach the end of either buffer, and need no test for that.
        size_t safe = smaller((joiner->size - done) / (2 * MATCH_COPY),
                              (size_t)(joiner->readable - literals) / RUN_COPY);
        for (size_t stop = smaller(i + safe, count); i < stop; i++) {
            size_t offset = joiner->offsets[joiner->sources[i]], length = joiner->lengths[i],
                   run = joiner->runs[i];
            joiner->offsets[REPEATS + i] = (uint32_t)offset;
            if (length > offset || offset > done)
                break;
            memcpy(chunk + done, literals, RUN_COPY);
            literals += run, done += run;
            copy_wide(chunk + done, chunk + done - offset);
            done += length;
            prefetch_near((const void *)((uintptr_t)chunk + done + 1024)); // or the stores queue up
        }
        if (i == count)
            break;

        size_t offset = joiner->offsets[REPEATS + i] = joiner->offsets[joiner->sources[i]];
        size_t run_extra = joiner->spread[RUN_EXTRAS][i],
               length_extra = joiner->spread[LENGTH_EXTRAS][i];
        size_t run = (joiner->tokens[i] >> 4 & RUN_ESCAPE) + run_extra;
        size_t length = (joiner->tokens[i] & LENGTH_ESCAPE) + SHORTEST_MATCH + length_extra;
        if ((run_extra == EXTRA_ESCAPE && !add_long_extra(joiner, &run)) ||
            (length_extra == EXTRA_ESCAPE && !add_long_extra(joiner, &length)))
            return INVALID_MATCHES;
        size_t room = joiner->size - done, readable = (size_t)(joiner->readable - literals);
        if (run > readable || run + length > room || offset - 1 >= done + run)
            return INVALID_MATCHES;
        if (smaller(room, readable) - run >= 2 * MATCH_COPY)
            copy_widely(chunk + done, literals, run);
        else
            memcpy(chunk + done, literals, run);
        copy_match(chunk + done + run, offset, length, room - run);
        literals += run, done += run + length;
    }
    joiner->next[LITERALS] = literals, joiner->done = done;
    memmove(joiner->offsets, joiner->offsets + count, REPEATS * sizeof *joiner->offsets);
    return SUCCESS;
}

INLINE enum status join_tiles(struct joiner *joiner, struct hasher *hasher) {
    enum status status = SUCCESS;
    for (size_t count; status == SUCCESS && (count = smaller(left_in(joiner, TOKENS), LZ_TILE));) {
        if (!spread_streams(joiner, count))
            return INVALID_MATCHES;
        work_out_matches(joiner, count);
        status = copy_matches(joiner, count);
        hash_up_to(hasher, joiner->chunk + joiner->done);
    }
    return status;
}

FOR_AVX2 static enum status join_tiles_avx2(struct joiner *joiner, struct hasher *hasher) {
    return join_tiles(joiner, hasher);
}

void lz_join(struct workspace *work, const uint8_t *streams, const uint32_t sizes[LZ_STREAMS],
             uint8_t *chunk, size_t size, struct hasher *hasher) {
    struct joiner *joiner = borrow(work, sizeof *joiner);
    if (!joiner)
        return;
    joiner->kernels = work->kernels, joiner->chunk = chunk, joiner->size = size, joiner->done = 0;
    memset(joiner->offsets, 0, REPEATS * sizeof *joiner->offsets);
    for (int stream = 0; stream < LZ_STREAMS; stream++) {
        joiner->next[stream] = streams;
        joiner->readable = joiner->ends[stream] = streams += sizes[stream];
    }
    note(work, CALL_FOR_CPU(work->kernels, join_tiles, joiner, hasher));
    bool all_used = joiner->next[LITERALS] <= joiner->ends[LITERALS] &&
                    left_in(joiner, LITERALS) == size - joiner->done;
    for (int stream = TOKENS; stream < LZ_STREAMS; stream++)
        all_used &= left_in(joiner, stream) == 0;
    if (require(work, all_used, INVALID_MATCHES))
        memcpy(chunk + joiner->done, joiner->next[LITERALS], size - joiner->done);
}
