// From a series' references to the numbers of its entries.
#include "read.h"

struct codes {
    const uint8_t *bytes; // with a GROUP to spare
    const uint32_t *far;
    bool from_newest;
    size_t kind;             // of context
    const uint32_t *context; // if it is another series
    uint32_t *last;          // the latest value in each context
    uint32_t seen, previous;
};

// Resolves all codes but PREDICTED, and returns the highest number.
INLINE uint32_t follow_indexes(struct codes *codes, size_t count, uint32_t *restrict ids) {
    const uint8_t *restrict bytes = codes->bytes;
    uint64_t news = between(bytes, NEW_ENTRY, NEW_ENTRY) & first_bits(count);
    uint64_t fars = between(bytes, FAR_INDEX, FAR_INDEX) & first_bits(count);
    uint32_t seen = codes->seen, highest = 0;
    for (size_t i = 0; i < count; i++)
        ids[i] = (uint8_t)((bytes[i] < FIRST_INDEX ? FIRST_INDEX : bytes[i]) - FIRST_INDEX);
    for (; fars; fars &= fars - 1)
        ids[lowest_one(fars)] = *codes->far++;
    if (!codes->from_newest)
        for (; news; news &= news - 1)
            ids[lowest_one(news)] = seen++;
    else if (news)
        for (size_t i = 0; i < count; i++, news >>= 1)
            ids[i] = (seen += news & 1) - 1 - ids[i];
    else
        for (size_t i = 0; i < count; i++)
            ids[i] = seen - 1 - ids[i];
    for (size_t i = 0; i < count; i++)
        highest = ids[i] > highest ? ids[i] : highest;
    codes->seen = seen;
    return highest;
}

INLINE void follow_predictions(const struct codes *codes, size_t count, uint64_t predicted,
                               uint32_t *restrict ids) {
    const uint32_t *restrict context = codes->context;
    uint32_t *restrict last = codes->last, id = codes->previous;
    bool all = predicted == first_bits(count);
    if (codes->kind == NO_CONTEXT && all)
        for (size_t i = 0; i < count; i++)
            ids[i] = id;
    else if (codes->kind == NO_CONTEXT)
        for (size_t i = 0; predicted; i++, predicted >>= 1)
            ids[i] = id = choose(predicted & 1, id, ids[i]);
    else if (codes->kind == OWN_CONTEXT)
        for (size_t i = 0; i < count; i++, predicted >>= 1) {
            uint32_t *slot = &last[id];
            ids[i] = *slot = id = choose(predicted & 1, *slot, ids[i]);
        }
    else if (all)
        for (size_t i = 0; i < count; i++)
            ids[i] = last[context[i]];
    else
        for (size_t i = 0, next = context[0]; i < count; i++, predicted >>= 1) {
            uint32_t *slot = &last[next];
            next = context[i + 1 - (i + 1 == count)];
            ids[i] = *slot = choose(predicted & 1, *slot, ids[i]);
        }
}

// Returns false if an index lies outside the entries.
INLINE bool follow_codes(struct codes codes, struct series series) {
    for (size_t done = 0; done < series.count; done += GROUP) {
        size_t count = smaller(GROUP, series.count - done);
        uint64_t predicted = between(codes.bytes, PREDICTED, PREDICTED) & first_bits(count);
        uint32_t *ids = series.ids + done;
        if ((predicted != first_bits(count) || codes.kind == OWN_CONTEXT) &&
            (count == GROUP ? follow_indexes(&codes, GROUP, ids)
                            : follow_indexes(&codes, count, ids)) >= series.entries)
            return false;
        follow_predictions(&codes, count, predicted, ids);
        codes.previous = ids[count - 1], codes.bytes += count, codes.context += count;
    }
    return true;
}

FOR_AVX2 static bool follow_codes_avx2(struct codes codes, struct series series) {
    return follow_codes(codes, series);
}

static void take_codes(struct reader *reader, struct series *series, size_t earlier,
                       bool from_newest) {
    struct workspace *work = reader->work;
    size_t context = take_varint(reader), other = context - FIRST_SERIES;
    const struct series *source = other < earlier ? series - earlier + other : series;
    require(work, context < FIRST_SERIES + earlier && is_in_step(source, series->count),
            INVALID_COLUMNS);
    const uint8_t *bytes = take_packed(reader, borrow(work, series->count + GROUP), series->count);
    if (!all_is_well(work))
        return;
    size_t entries = 0, far_count = 0;
    for (size_t at = 0; at < series->count; at += GROUP) {
        uint64_t valid = first_bits(smaller(GROUP, series->count - at));
        entries += count_ones(between(bytes + at, NEW_ENTRY, NEW_ENTRY) & valid);
        far_count += count_ones(between(bytes + at, FAR_INDEX, FAR_INDEX) & valid);
    }
    require(work, series->count && bytes[0] == NEW_ENTRY, INVALID_COLUMNS);
    series->entries = entries;
    uint32_t *far = borrow(work, far_count * sizeof *far);
    uint32_t *last = borrow_zeros(work, (context ? source->entries + 1 : 0) * sizeof *last);
    if (far_count)
        take_indexes(reader, far, far_count, entries);
    struct codes codes = {bytes, far, from_newest, context, source->ids, .last = last};
    if (all_is_well(work))
        require(work, CALL_FOR_CPU(work->kernels, follow_codes, codes, *series), INVALID_INDEX);
}

void take_references(struct reader *reader, struct series *series, size_t earlier) {
    struct workspace *work = reader->work;
    unsigned kind = take_integer(reader, 1);
    if (!require(work, kind <= FROM_NEWEST, INVALID_COLUMNS))
        return;
    scratch_mark mark = mark_scratch(work);
    series->ids[series->count] = 0;
    if (kind == ALL_NEW) {
        series->entries = series->count;
        for (size_t i = 0; i < series->count; i++)
            series->ids[i] = (uint32_t)i;
    } else if (kind == RANKS) {
        size_t entries = take_varint(reader);
        series->entries = require(work, entries <= series->count, INVALID_COLUMNS) ? entries : 0;
        take_indexes(reader, series->ids, series->count, series->entries);
    } else {
        take_codes(reader, series, earlier, kind == FROM_NEWEST);
    }
    give_back(work, mark);
}
