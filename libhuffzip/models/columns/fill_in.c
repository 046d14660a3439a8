// The decoder's last step. It lists the spans of a batch of records, and then copies them: in one
// loop, each copy would have to wait for three loads to learn where the next one goes.
#include "read.h"

enum { BATCH = 2048, SHORTEST_RUN = 4 };

// How many spans a record has.
INLINE size_t width_of(const struct step *step) {
    size_t width = 1;
    for (; step->column; step++)
        width += 2 - step->is_joined;
    return width;
}

// Lists records that have the same template, a column at a time. Returns the end of the list.
INLINE struct span *list_records(const struct step *step, size_t width, size_t count,
                                 struct cursor *cursors, struct span *list) {
    for (; step->column; step++, list++) {
        const struct span literal = step->literal;
        struct cursor *cursor = &cursors[step->column];
        const struct span *spans = cursor->spans[step->is_joined];
        const uint32_t *ids = cursor->ids;
        for (size_t i = 0; (count == 1 || !step->is_joined) && i < count; i++)
            list[i * width] = literal;
        list += !step->is_joined;
        for (size_t i = 0; i < count; i++)
            list[i * width] = spans[ids[i]];
        cursor->ids = ids + count;
    }
    for (size_t i = 0; i < count; i++)
        list[i * width] = step->literal;
    return list + 1 + (count - 1) * width;
}

// gcc would move these in halves for memcpy.
typedef uint8_t wide __attribute__((vector_size(32), aligned(1), may_alias));

// Copies `width` bytes at least, and up to 32 too many. Returns the true end.
INLINE uint8_t *copy_span(uint8_t *target, const uint8_t *shelf, struct span span, size_t width) {
    if (width == sizeof(wide))
        *(wide *)target = *(const wide *)(shelf + span.start);
    else
        memcpy(target, shelf + span.start, width);
    if (__builtin_expect(span.size > width, 0))
        copy_roughly(target + width, shelf + span.start + width, span.size - width);
    return target + span.size;
}

INLINE uint8_t *copy_pairs(const struct span *list, size_t pairs, const uint8_t *shelf,
                           uint8_t *next, size_t width) {
    for (const struct span *end = list + 2 * pairs; list < end; list += 2) {
        const struct span first = list[0], second = list[1];
        next = copy_span(copy_span(next, shelf, first, width), shelf, second, width);
    }
    return next;
}

// Returns where the copies end; null if that would be past `end`.
INLINE uint8_t *copy_spans(const struct span *list, size_t count, const uint8_t *shelf,
                           uint8_t *next, const uint8_t *end) {
    uint64_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += load_word(list + i) >> 32;
    if (total > (size_t)(end - next))
        return NULL;
    size_t roughly = count; // all but those that end near the end
    for (uint64_t spare = (size_t)(end - next) - total; roughly && spare < 32;)
        spare += list[--roughly].size;
    next = total < 4 * count ? copy_pairs(list, roughly / 2, shelf, next, 16)
                             : copy_pairs(list, roughly / 2, shelf, next, 32);
    for (size_t i = roughly / 2 * 2; i < count; i++)
        memcpy(next, shelf + list[i].start, list[i].size), next += list[i].size;
    return next;
}

INLINE bool fill_batches(struct templates templates, struct series records, const uint8_t *shelf,
                         struct span *list, uint8_t *next, size_t size, struct hasher *hasher) {
    const uint8_t *end = next + size;
    for (const uint32_t *id = records.ids, *last = id + records.count; id < last;) {
        struct span *listed = list;
        for (size_t count; id < last && listed < list + BATCH; id += count) {
            const struct step *steps = templates.steps + templates.starts[*id];
            if (id + SHORTEST_RUN > last || (id[0] ^ id[1]) | (id[0] ^ id[2]) | (id[0] ^ id[3])) {
                listed = list_records(steps, 0, count = 1, templates.cursors, listed);
                continue;
            }
            size_t width = width_of(steps);
            for (count = 1; id + count < last && id[count] == *id && count * width < BATCH;)
                count++;
            listed = list_records(steps, width, count, templates.cursors, listed);
        }
        if (!(next = copy_spans(list, (size_t)(listed - list), shelf, next, end)))
            return false;
        hash_up_to(hasher, next);
    }
    return next == end;
}

FOR_AVX2 static bool fill_batches_avx2(struct templates templates, struct series records,
                                       const uint8_t *shelf, struct span *list, uint8_t *next,
                                       size_t size, struct hasher *hasher) {
    return fill_batches(templates, records, shelf, list, next, size, hasher);
}

void fill_in(struct workspace *work, struct templates templates, struct series records,
             const uint8_t *shelf, uint8_t *chunk, size_t size, struct hasher *hasher) {
    struct span *list = borrow(work, (2 * BATCH + 2 * MOST_COLUMNS + 1) * sizeof *list);
    if (list)
        require(work,
                CALL_FOR_CPU(work->kernels, fill_batches, templates, records, shelf, list, chunk,
                             size, hasher),
                INVALID_COLUMNS);
}
