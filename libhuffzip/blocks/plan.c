#include "plan.h"

enum { CUT_PRICE = 128 };

uint32_t estimate_payload(struct summary summary, uint32_t size) {
    uint32_t top = summary.top;
    if (top == size)
        return 0;
    // The terms wrap around, but an entropy of at most 8 bits a symbol fits.
    if (2 * top <= size)
        return (times_log(size) - summary.times_logs) >> FRACTION_BITS;
    return size + ((times_log(size - top) + times_log(top) - summary.times_logs) >> FRACTION_BITS);
}

static void price(const struct kernels *kernels, struct tally *tally) {
    struct summary summary = kernels->summarize(tally->counts);
    uint32_t payload = estimate_payload(summary, tally->size);
    uint32_t table = summary.symbols > 1 ? table_bits(summary.symbols) : 8;
    tally->symbols = summary.symbols;
    tally->cost = (uint32_t)smaller(payload + table, 8 * tally->size);
}

static void count_ahead(struct planner *planner) {
    size_t size = smaller(planner->remaining, SEGMENT);
    planner->ahead.size = (uint32_t)size;
    if (size == 0)
        return;
    const uint8_t *segment = planner->uncounted;
    if (memcmp(segment, segment + 1, size - 1)) {
        planner->kernels->count(segment, size, planner->pairs, planner->ahead.counts);
    } else { // a run is slow to count, and quick to see
        memset(planner->ahead.counts, 0, sizeof planner->ahead.counts);
        planner->ahead.counts[*segment] = (uint32_t)size;
    }
    price(planner->kernels, &planner->ahead);
    planner->uncounted += size;
    planner->remaining -= size;
}

void start_plan(struct planner *planner, struct workspace *work, const uint8_t *stream,
                size_t size) {
    planner->kernels = work->kernels;
    planner->uncounted = stream;
    planner->remaining = size;
    planner->pairs = size >= SEGMENT ? borrow(work, sizeof(struct pairs)) : NULL;
    if (planner->pairs)
        planner->pairs->in_use = false;
    count_ahead(planner);
}

bool next_block(struct planner *planner, struct tally *block) {
    const struct tally *ahead = &planner->ahead;
    if (ahead->size == 0)
        return false;
    *block = *ahead;
    for (count_ahead(planner); ahead->size && block->size < LARGEST_BLOCK; count_ahead(planner)) {
        struct tally both;
        both.size = block->size + ahead->size;
        for (int symbol = 0; symbol < 256; symbol++)
            both.counts[symbol] = block->counts[symbol] + ahead->counts[symbol];
        price(planner->kernels, &both);
        if (both.cost > block->cost + ahead->cost + CUT_PRICE)
            break;
        *block = both;
    }
    return true;
}
