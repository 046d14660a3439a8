// Finds the fields of a record: prices every one that could be there, and takes the cheapest cut.
#include "../../layers/sample.h"
#include "numbers.h"

enum {
    COUNTED = 16,          // records in each window of the sample
    RECORDS = 2 + COUNTED, // the first two serve only to predict the others
    MOST_WINDOWS = 32,
    FEWEST_WINDOWS = 2,
    ENOUGH_WINDOWS = 8, // for a short chunk, whose search must not take longer than its coding
    COLUMN = MOST_WINDOWS * RECORDS,
    MARGIN = WIDEST_FIELD - 1, // bytes on each side of a record, for fields that straddle two
    NO_PRICE = 1 << 30,
};

// A field that begins at some byte of the record, and the bits that its sample would take.
struct price {
    uint32_t bits;
    uint8_t field;
};

struct pricer {
    struct workspace *work;
    const uint8_t *chunk, *first; // the latter is the first record of the sample
    size_t stride, windows, step, records;
    uint32_t samples_per_table;
    uint8_t (*columns)[2 + COLUMN];       // each byte of the record, with the windows end to end
    struct price (*prices)[WIDEST_FIELD]; // by start, and by width less 1
};

static void offer(struct pricer *pricer, size_t start, unsigned field, uint32_t bits) {
    struct price *price = &pricer->prices[start % pricer->stride][width_of(field) - 1];
    if (bits < price->bits)
        *price = (struct price){bits, (uint8_t)field};
}

// The estimated bits of one column's digits. What is nearly noise is stored raw, and a difference
// must also pay for the time that it takes.
INLINE uint32_t price_column(const struct pricer *pricer, size_t column, unsigned order,
                             int8_t *carries) {
    uint8_t digits[COLUMN];
    uint32_t size = (uint32_t)(pricer->windows * COUNTED), bits = 0, symbols = 1;
    to_digits(pricer->columns[column] + 2, pricer->windows * RECORDS, order, carries, digits);
    uint8_t varies = 0; // a constant is the slowest thing to count
    for (size_t window = 0; window < pricer->windows; window++)
        for (size_t record = 2; record < RECORDS; record++)
            varies |= digits[window * RECORDS + record] ^ digits[2];
    if (varies) {
        uint32_t counts[256] = {0};
        for (size_t window = 0; window < pricer->windows; window++)
            for (size_t record = 2; record < RECORDS; record++)
                counts[digits[window * RECORDS + record]]++;
        struct summary summary = pricer->work->kernels->summarize(counts);
        bits = (times_log(size) - summary.times_logs) >> FRACTION_BITS, symbols = summary.symbols;
    }
    bits = with_overheads(bits, symbols, pricer->samples_per_table);
    return (4 * bits < 31 * size ? bits : 8 * size) + order * size / 32;
}

// Each column is priced alone at each order. A field then grows from its lowest byte for as long as
// the next is cheaper in it than alone. Its lower digits do not depend on its width, so with the
// carries kept, each wider field costs only one more `price_column`.
INLINE void price_digits(struct pricer *pricer) {
    const size_t stride = pricer->stride;
    int8_t (*first_carries)[COLUMN] =
        borrow_zeros(pricer->work, stride * (HIGHEST_ORDER + 1) * COLUMN);
    uint32_t *alone = borrow(pricer->work, stride * (HIGHEST_ORDER + 1) * sizeof *alone);
    for (size_t each = 0; alone && each < stride * (HIGHEST_ORDER + 1); each++) {
        unsigned order = each % (HIGHEST_ORDER + 1), low = (unsigned)each / (HIGHEST_ORDER + 1);
        alone[each] = price_column(pricer, MARGIN + low, order, first_carries[each]);
        offer(pricer, low, field_of(1, order, false), alone[each]);
    }
    for (size_t each = 0; alone && each < stride * (HIGHEST_ORDER + 1); each++)
        for (unsigned big = 0; big < 2; big++) {
            unsigned order = each % (HIGHEST_ORDER + 1), low = (unsigned)each / (HIGHEST_ORDER + 1);
            int8_t carries[COLUMN];
            memcpy(carries, first_carries[each], COLUMN);
            uint32_t bits = alone[each];
            for (unsigned width = 2; width <= smaller(stride, WIDEST_FIELD); width++) {
                size_t top = big ? stride + low - (width - 1) : stride + low + (width - 1);
                uint32_t more = price_column(pricer, MARGIN + top - stride, order, carries);
                // A cheap difference is likely to be the top of a number, and gets the benefit of
                // the doubt. With no difference, only a sign gains from a carry, and it gains much.
                if (order == 0)
                    more += more / 8;
                else if (more < 3 * pricer->windows * COUNTED)
                    more -= more / 24;
                if (more >= pricer->prices[top % stride][0].bits)
                    break;
                offer(pricer, big ? top : low, field_of(width, order, big), bits += more);
            }
        }
}

FOR_AVX2 static void price_digits_avx2(struct pricer *pricer) {
    price_digits(pricer);
}

// Prices a field as the integers layer could store it, from so many stretches of its values.
static void price_integers(struct pricer *pricer, size_t start, unsigned width, size_t stretches) {
    scratch_mark mark = mark_scratch(pricer->work);
    size_t stride = pricer->stride, records = pricer->records - (MARGIN + stride) / stride - 1;
    size_t length = smaller(STRETCH, records);
    stretches = smaller(stretches, records / length);
    uint64_t *values = borrow(pricer->work, stretches * length * sizeof *values);
    struct column sample = {values, 0, width % 4 ? 0 : width, ALL_FORMS};
    for (size_t stretch = 0; values && stretch < stretches; stretch++) {
        const uint8_t *bytes = pricer->chunk + start + records / stretches * stretch * stride;
        for (size_t record = 0; record < length; record++)
            values[sample.count++] = sign_extend(load_word(bytes + record * stride), width);
    }
    uint64_t bits = values ? price_beyond_digits(pricer->work, sample, width, records) : NO_BARGAIN;
    if (bits != NO_BARGAIN) // the layer is slower, and must save an eighth
        offer(pricer, start, field_of(width, 0, false) | NEEDS_INTEGERS,
              (uint32_t)((bits + bits / 8) * pricer->windows * COUNTED / sample.count));
    give_back(pricer->work, mark);
}

// A chunk that is nothing but one column of numbers is common, and worth a larger sample. Two bytes
// seldom gain from a table unless they are all of the record.
static void price_all_integers(struct pricer *pricer, bool only_whole) {
    enum { STRETCHES = 8, MORE_STRETCHES = 48 };
    size_t stride = pricer->stride;
    for (unsigned width = 2; width <= smaller(stride, WIDEST_FIELD); width *= 2) {
        if (width == stride)
            price_integers(pricer, 0, width,
                           width > 2 ? smaller(MORE_STRETCHES, STRETCHES + pricer->records / 1024)
                                     : STRETCHES);
        for (size_t start = width == stride; !only_whole && width > 2 && start < stride; start++)
            price_integers(pricer, start, width, pricer->windows / 4 + 1);
    }
}

// A shortest path through the record from `lead` on, by the fields that start at each byte. It is
// found from the end, so that `steps` then leads from the front.
static uint32_t cheapest_cut(const struct pricer *pricer, size_t lead, struct price *steps) {
    size_t stride = pricer->stride;
    steps[stride].bits = 0;
    for (size_t place = stride; place-- > 0;) {
        steps[place].bits = NO_PRICE;
        for (size_t width = 1; width <= smaller(WIDEST_FIELD, stride - place); width++) {
            struct price price = pricer->prices[(lead + place) % stride][width - 1];
            if ((price.bits += steps[place + width].bits) < steps[place].bits)
                steps[place] = price;
        }
    }
    return steps[0].bits;
}

static void take_columns(struct pricer *pricer) {
    for (size_t column = 0; column < pricer->stride + 2 * MARGIN; column++) {
        uint8_t *bytes = pricer->columns[column];
        *bytes++ = 0, *bytes++ = 0;
        for (size_t window = 0; window < pricer->windows; window++)
            for (size_t record = 0; record < RECORDS; record++)
                *bytes++ = (pricer->first -
                            MARGIN)[window * pricer->step + record * pricer->stride + column];
    }
}

enum scope { DIGITS_ONLY, ALL_FIELDS, ONE_INTEGER };

// Replaces the recipe if records of this stride promise less: by 2%, or by a tenth if they are wide
// and so slow to code.
static void try_stride(struct workspace *work, const uint8_t *chunk, size_t size, size_t stride,
                       enum scope scope, struct recipe *recipe) {
    size_t skipped = (MARGIN + stride - 1) / stride * stride, window = RECORDS * stride + MARGIN;
    size_t windows =
        size < skipped ? 0 : smaller((size - skipped) / (window + stride), MOST_WINDOWS);
    if (windows < FEWEST_WINDOWS)
        return;
    windows = smaller(windows, ENOUGH_WINDOWS + size / stride / 1024);
    scratch_mark mark = mark_scratch(work);
    size_t records = size / stride, counted = windows * COUNTED;
    struct pricer pricer = {work,
                            chunk,
                            chunk + skipped,
                            stride,
                            windows,
                            (size - skipped - window) / (windows - 1) / stride * stride,
                            records,
                            .samples_per_table =
                                (uint32_t)(smaller(records, LARGEST_BLOCK) / counted)};
    pricer.columns = borrow(work, (stride + 2 * MARGIN) * sizeof *pricer.columns);
    pricer.prices = borrow(work, stride * sizeof *pricer.prices);
    struct price *steps = borrow(work, (stride + 1) * sizeof *steps);
    if (!steps)
        return;
    for (size_t each = 0; each < stride * WIDEST_FIELD; each++)
        pricer.prices[each / WIDEST_FIELD][each % WIDEST_FIELD].bits = NO_PRICE;
    if (scope != ONE_INTEGER) {
        take_columns(&pricer);
        CALL_FOR_CPU(work->kernels, price_digits, &pricer);
    }
    if (scope != DIGITS_ONLY)
        price_all_integers(&pricer, scope == ONE_INTEGER);

    size_t bar = recipe->promise - recipe->promise / (stride > DIGIT_COLUMNS ? 10 : 50);
    for (size_t lead = 0; lead < smaller(stride, WIDEST_FIELD) && all_is_well(work); lead++) {
        uint64_t promise = (uint64_t)cheapest_cut(&pricer, lead, steps) * records / counted / 8;
        if (promise >= bar)
            continue;
        bar = recipe->promise = (size_t)promise, recipe->stride = stride, recipe->lead = lead;
        recipe->field_count = 0;
        for (size_t place = 0; place < stride; place += width_of(steps[place].field))
            recipe->fields[recipe->field_count++] = steps[place].field;
    }
    give_back(work, mark);
}

// The bytes that the chunk would take as plain differences at a stride, in eight planes. It has
// at least a window beyond that stride.
static size_t price_differences(const struct kernels *kernels, const uint8_t *chunk, size_t size,
                                size_t stride) {
    enum { PLANES = 8 };
    size_t bits = 0, step = (size - stride - WINDOW) / (WINDOWS - 1) / PLANES * PLANES;
    for (size_t plane = 0; plane < PLANES; plane++) {
        uint32_t counts[256] = {0};
        for (size_t window = 0; window < WINDOWS; window++)
            for (size_t at = window * step + plane; at < window * step + WINDOW; at += PLANES)
                counts[(uint8_t)(chunk[at + stride] - chunk[at])]++;
        bits += (times_log(SAMPLE_SIZE / PLANES) - kernels->summarize(counts).times_logs) >>
                FRACTION_BITS;
    }
    return (size_t)((uint64_t)bits * size / SAMPLE_SIZE / 8);
}

void find_records(struct workspace *work, const uint8_t *chunk, size_t size, size_t element_size,
                  struct recipe *recipe) {
    recipe->promise = size, recipe->fields[0] = 0, recipe->field_count = 1;
    enum scope scope = !element_size && is_text(chunk, size) ? DIGITS_ONLY : ALL_FIELDS;
    struct strides strides =
        likely_strides(work->kernels, chunk, size, element_size, scope == DIGITS_ONLY);
    bool tried[1 + WIDEST_FIELD] = {0};
    for (size_t i = 0; i < strides.count; i++) {
        // A wide record is slow to price, so a rough look at it must first promise to save a fifth.
        size_t stride = strides.sizes[i];
        if (stride <= DIGIT_COLUMNS || stride == element_size ||
            5 * price_differences(work->kernels, chunk, size, stride) < 4 * recipe->promise)
            try_stride(work, chunk, size, stride, scope, recipe);
        tried[stride <= WIDEST_FIELD ? stride : 0] = true;
    }
    // Labels that are drawn at random from a table have no stride that shows in their bytes.
    for (size_t width = 4; scope == ALL_FIELDS && width <= WIDEST_FIELD; width *= 2)
        if (recipe->stride < width && !tried[width])
            try_stride(work, chunk, size, width, ONE_INTEGER, recipe);
}
