// Chooses how a series refers to its entries, and writes that.
#include "write.h"

enum { NEAR = FAR_INDEX - FIRST_INDEX };

struct plan {
    bool predicts, from_newest;
    size_t context; // as in the format
};

// Scratch, for as many values as the series has.
struct draft {
    uint8_t *codes;
    uint64_t *far;
    size_t far_count;
    uint32_t *last; // all zeros between uses
};

// The context of each value but the first, which has 0.
static const uint32_t *contexts_of(const struct series *series, size_t earlier, size_t context) {
    return context < FIRST_SERIES ? series->ids - 1
                                  : (series - earlier)[context - FIRST_SERIES].ids;
}

INLINE void draft_codes(const uint32_t *ids, const uint32_t *contexts, size_t count,
                        struct plan plan, struct draft *draft) {
    uint8_t *codes = draft->codes;
    uint64_t *far = draft->far;
    uint32_t seen = 0, *last = draft->last;
    for (size_t i = 0; i < count; i++) {
        uint32_t id = ids[i], index = plan.from_newest ? seen - 1 - id : id,
                 predicted = contexts[i];
        if (plan.context != NO_CONTEXT)
            predicted = last[contexts[i]], last[contexts[i]] = id;
        uint32_t code = (uint32_t)smaller(index, NEAR) + FIRST_INDEX;
        code = choose(id == seen, NEW_ENTRY,
                      choose(plan.predicts & (id == predicted), PREDICTED, code));
        codes[i] = (uint8_t)code, seen += id == seen;
        *far = index, far += code == FAR_INDEX;
    }
    draft->far_count = (size_t)(far - draft->far);
}

static void make_codes(const struct series *series, size_t earlier, size_t count, struct plan plan,
                       struct draft *draft) {
    const uint32_t *contexts = contexts_of(series, earlier, plan.context);
    if (plan.context == NO_CONTEXT) {
        draft_codes(series->ids, contexts, count,
                    (struct plan){plan.predicts, plan.from_newest, NO_CONTEXT}, draft);
        return;
    }
    draft_codes(series->ids, contexts, count, (struct plan){true, plan.from_newest, OWN_CONTEXT},
                draft);
    for (size_t i = 0; i < count; i++)
        draft->last[contexts[i]] = 0;
}

// About the bits of a draft, if a sparse or a parsed packing took its codes down to their entropy.
static size_t price_draft(const struct kernels *kernels, const struct draft *draft, size_t count) {
    uint32_t counts[256];
    struct sample sample;
    take_sample(draft->codes, count, &sample);
    kernels->count(sample.bytes, sample.size, NULL, counts);
    struct summary summary = kernels->summarize(counts);
    uint64_t bits = (times_log((uint32_t)sample.size) - summary.times_logs) >> FRACTION_BITS;
    size_t total = (size_t)(bits * count / sample.size) + 2 * summary.symbols;
    for (size_t i = 0; i < draft->far_count; i++)
        total += highest_one(draft->far[i]) + 1;
    return total;
}

struct forecast {
    size_t context;
    float misses; // as a share of the whole series
    float cold;   // the same for the sample alone, in which more contexts are new
};

static struct forecast forecast_by(const struct series *series, size_t earlier, size_t context,
                                   size_t count, uint32_t *last) {
    const uint32_t *ids = series->ids, *contexts = contexts_of(series, earlier, context);
    size_t hits = 0, known = 0, all = 0;
    if (context == NO_CONTEXT) {
        for (size_t i = 0; i < count; i++)
            hits += ids[i] == contexts[i];
        known = count;
    } else {
        all =
            (context == OWN_CONTEXT ? series : series - earlier + context - FIRST_SERIES)->entries;
        for (size_t i = 0; i < count; i++) {
            uint32_t *before = &last[contexts[i]];
            known += *before != 0, hits += *before == ids[i] + 1, *before = ids[i] + 1;
        }
        for (size_t i = 0; i < count; i++)
            last[contexts[i]] = 0;
    }
    float rate = (float)hits / (float)(known + 4), warm = 1 - (float)all / (float)series->count;
    return (struct forecast){context, 1 - rate * warm, 1 - (float)hits / (float)(count + 1)};
}

// The context that predicts best. One that is slower to decode must be clearly better.
static struct forecast find_context(const struct series *series, size_t earlier, size_t count,
                                    uint32_t *last) {
    enum { MOST_TRIED = 24 };
    struct forecast best = forecast_by(series, earlier, NO_CONTEXT, count, last);
    size_t tried = 0;
    for (size_t back = 0; back <= earlier && tried < MOST_TRIED && best.misses > 0.02f; back++) {
        const struct series *source = series - back;
        if (!is_in_step(source, series->count) || source->entries < 2 ||
            (float)source->entries > best.misses * (float)series->count)
            continue;
        size_t context = back ? FIRST_SERIES + earlier - back : OWN_CONTEXT;
        struct forecast next = forecast_by(series, earlier, context, count, last);
        best = next.misses < (best.context ? 0.98f : 0.9f) * best.misses ? next : best, tried++;
    }
    return best;
}

static void put_codes(struct writer *writer, struct plan plan, const struct draft *draft,
                      size_t count) {
    put_integer(writer, plan.from_newest ? FROM_NEWEST : FROM_OLDEST, 1);
    put_varint(writer, plan.context);
    put_packed(writer, draft->codes, count);
    if (draft->far_count)
        put_integers(writer, (struct column){draft->far, draft->far_count, 0, 1 << DIGITS});
}

static struct plan plan_with(struct forecast forecast, bool predicts, bool from_newest) {
    return (struct plan){predicts, from_newest, predicts ? forecast.context : NO_CONTEXT};
}

// The bits of the first `count` values, had their contexts been as warm as in the whole series.
static float price_plan(const struct kernels *kernels, const struct series *series, size_t earlier,
                        size_t count, struct forecast forecast, struct plan plan,
                        struct draft *draft) {
    make_codes(series, earlier, count, plan, draft);
    float bits = (float)price_draft(kernels, draft, count);
    return plan.predicts ? bits * (forecast.misses / forecast.cold) : bits;
}

// The plan is chosen on the start of the series, which is longer at a higher level. One choice is
// changed at a time, unless it can hardly matter.
static struct plan choose_plan(const struct writer *writer, const struct series *series,
                               size_t earlier, struct draft *draft) {
    enum { FEW_ENTRIES = 8 };
    const struct kernels *kernels = writer->work->kernels;
    unsigned care = writer->level > DEFAULT_EFFORT ? writer->level - DEFAULT_EFFORT : 0;
    size_t count = smaller(smaller(series->count / 16 + 256, 4096) << care, series->count);
    struct forecast forecast = find_context(series, earlier, count, draft->last);
    bool asks_order = care || series->entries > FEW_ENTRIES;
    bool asks_prediction = care || (0.05f < forecast.misses && forecast.misses < 0.95f);
    struct plan best = plan_with(forecast, forecast.misses < 0.6f, false);
    if (!asks_order && !asks_prediction)
        return best;
    float least = price_plan(kernels, series, earlier, count, forecast, best, draft);
    if (asks_order) {
        struct plan other = plan_with(forecast, best.predicts, true);
        float bits = price_plan(kernels, series, earlier, count, forecast, other, draft);
        if (bits < least)
            best = other, least = bits;
    }
    if (asks_prediction) {
        struct plan other = plan_with(forecast, !best.predicts, best.from_newest);
        if (price_plan(kernels, series, earlier, count, forecast, other, draft) < least)
            best = other;
    }
    return best;
}

static void put_ranks(struct writer *writer, const struct series *series, uint64_t *ranks) {
    put_integer(writer, RANKS, 1);
    put_varint(writer, series->entries);
    put_integers(writer, (struct column){ranks, series->count, 0, 1 << DIGITS});
}

// Sorted numbers are cheap to store, and the ranks of a smooth series differ little.
static bool try_ranks(struct writer *writer, struct series *series, const struct entries *entries,
                      size_t bits) {
    struct workspace *work = writer->work;
    const uint32_t *ranks = rank_entries(work, *entries);
    uint64_t *values = borrow(work, series->count * sizeof *values);
    if (!ranks || !values)
        return false;
    for (size_t id = 0; id < entries->count; id++)
        values[id] = ranks[id];
    bits += estimate_integers(writer, (struct column){values, entries->count, 0, 1 << DIGITS});
    for (size_t i = 0; i < series->count; i++)
        values[i] = ranks[series->ids[i]];
    if (estimate_integers(writer, (struct column){values, series->count, 0, 1 << DIGITS}) >=
        bits * 14 / 16)
        return false;
    for (size_t i = 0; i < series->count; i++)
        series->ids[i] = (uint32_t)values[i];
    put_ranks(writer, series, values);
    memcpy(values, entries->cells, entries->count * sizeof(cell));
    for (size_t id = 0; id < entries->count; id++)
        entries->cells[ranks[id]] = values[id];
    return true;
}

void put_references(struct writer *writer, struct series *series, size_t earlier,
                    const struct entries *entries) {
    struct workspace *work = writer->work;
    size_t count = series->count;
    scratch_mark mark = mark_scratch(work);
    if (series->entries == count) {
        put_integer(writer, ALL_NEW, 1);
    } else if (series->entries == 1) {
        put_ranks(writer, &(struct series){.count = 1, .entries = 1}, &(uint64_t){0});
    } else {
        struct draft draft = {borrow(work, count), borrow(work, (count + 1) * sizeof(uint64_t)), 0,
                              borrow_zeros(work, (count + 2) * sizeof(uint32_t))};
        if (!all_is_well(work))
            return;
        struct plan plan = choose_plan(writer, series, earlier, &draft);
        make_codes(series, earlier, count, plan, &draft);
        size_t bits = entries ? price_draft(work->kernels, &draft, count) : 0;
        if (bits < 2 * count || !try_ranks(writer, series, entries, bits))
            put_codes(writer, plan, &draft, count);
    }
    give_back(work, mark);
}
