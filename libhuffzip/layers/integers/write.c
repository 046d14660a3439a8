// Chooses a column's forms, from the outside in, and writes it.
//
// To estimate a column is to write a sample of it *roughly*: through the same choices, to a writer
// that only measures, and with the entropy of the digits in place of their streams.
#include "../digits.h"
#include "../sample.h"
#include "integers.h"

enum {
    STRETCHES = 16,
    SAMPLED = STRETCH * STRETCHES,
    SHORTEST_COLUMN = 16, // fewer values cannot pay for any form but digits
    FEW = 32,             // values that show a common value, a divisor or an exponent
};

static void put_column(struct writer *writer, struct column column, bool rough);

// A copy of stretches from all over a column, in borrowed memory.
static struct column sample_of(struct workspace *work, struct column column) {
    struct column sample = column;
    sample.values = borrow(work, SAMPLED * sizeof *sample.values);
    sample.count = sample.values ? smaller(column.count, SAMPLED) : 0;
    size_t step =
        STRETCH * (column.count > SAMPLED ? (column.count / STRETCH - 1) / (STRETCHES - 1) : 1);
    for (size_t done = 0, from = 0; done < sample.count; done += STRETCH, from += step)
        memcpy(sample.values + done, column.values + from,
               smaller(STRETCH, sample.count - done) * sizeof *sample.values);
    return sample;
}

// One of FEW values from all over a column. The odd step keeps them out of time with its period.
INLINE uint64_t one_of_few(struct column column, size_t which) {
    return column.values[which * (column.count / FEW | 1) % column.count];
}

// DIGITS

// A value is `base + step * number`. Dividing by the step is exact, and so is a shift and then a
// multiplication by the inverse of its odd part, modulo 2^64.
struct scale {
    uint64_t least, top; // the least value, and the highest number when that is the base
    uint64_t step, inverse;
    unsigned shift, planes;
};

static void set_step(struct scale *scale, uint64_t step, uint64_t range) {
    scale->step = step, scale->top = range / step, scale->shift = lowest_one(step);
    uint64_t odd = scale->inverse = step >> scale->shift;
    for (int round = 0; round < 5; round++) // Newton's method doubles the bits that are right
        scale->inverse *= 2 - odd * scale->inverse;
}

INLINE uint64_t number_of(const struct scale *scale, uint64_t value) {
    return ((value - scale->least) >> scale->shift) * scale->inverse;
}

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    return b ? common_divisor(b, a % b) : a;
}

INLINE struct scale find_scale(struct column column) {
    int64_t least = column.count ? (int64_t)column.values[0] : 0, most = least;
    for (size_t i = 0; i < column.count; i++) {
        int64_t value = (int64_t)column.values[i];
        least = value < least ? value : least, most = value > most ? value : most;
    }
    struct scale scale = {.least = (uint64_t)least};
    uint64_t range = (uint64_t)most - (uint64_t)least;
    set_step(&scale, range ? range : 1, range);
    // Only a multiple of the step gives a number in range that leads back to it.
    for (size_t i = 0; scale.step > 1 && i < column.count; i++) {
        uint64_t number = number_of(&scale, column.values[i]),
                 rest = column.values[i] - scale.least;
        if (number > scale.top || number * scale.step != rest)
            set_step(&scale, common_divisor(scale.step, rest), range);
    }
    scale.planes = range ? highest_one(scale.top) / 8 + 1 : 0;
    return scale;
}

FOR_AVX2 static struct scale find_scale_avx2(struct column column) {
    return find_scale(column);
}

// The nearest number to `wanted` from which all others differ by what the planes hold, with a sign.
static uint64_t centre_near(const struct scale *scale, uint64_t wanted) {
    uint64_t half = (uint64_t)1 << (8 * scale->planes - 1);
    uint64_t lowest = scale->top < half ? 0 : scale->top - (half - 1);
    return wanted < lowest ? lowest : wanted > half ? half : wanted;
}

// Adding 128 to every digit leaves an ordinary number, whose bytes then need only their top bits
// flipped. So each byte of the result is a signed digit.
INLINE uint64_t signed_digits(uint64_t difference) {
    const uint64_t bias = 0x8080808080808080;
    return (difference + bias) ^ bias;
}

// Replaces the numbers by their differences.
INLINE void difference(uint64_t *numbers, size_t count) {
    for (size_t i = count; i-- > 1;)
        numbers[i] -= numbers[i - 1];
}

// About the bits that `total` numbers like these take, plane by plane.
static size_t price_planes(const struct kernels *kernels, struct column sample, size_t total,
                           unsigned planes, uint64_t centre) {
    uint32_t counts[WIDEST_FIELD][256], counted = 0;
    memset(counts, 0, planes * sizeof *counts);
    for (size_t start = 0; start < sample.count; start += STRETCH)
        for (size_t i = start + 2; i < smaller(start + STRETCH, sample.count); i++, counted++) {
            uint64_t digits = signed_digits(sample.values[i] - centre);
            for (unsigned plane = 0; plane < planes; plane++, digits >>= 8)
                counts[plane][digits & 255]++;
        }
    uint64_t bits = 0;
    for (unsigned plane = 0; counted && plane < planes; plane++) {
        struct summary summary = kernels->summarize(counts[plane]);
        uint64_t entropy = (times_log(counted) - summary.times_logs) >> FRACTION_BITS;
        uint64_t coded = (entropy + 3 * (summary.symbols - 1) / 4) * total / counted;
        bits +=
            smaller((size_t)coded + table_bits(summary.symbols), 8 * total) * (summary.symbols > 1);
    }
    return (size_t)bits;
}

// The middle one of three is near enough to where most of the numbers lie.
static uint64_t typical_of(struct column numbers) {
    uint64_t a = one_of_few(numbers, FEW / 6), b = one_of_few(numbers, FEW / 2),
             c = one_of_few(numbers, 5 * FEW / 6);
    return (a < b) == (b < c) ? b : (b < a) == (a < c) ? a : c;
}

struct plan {
    unsigned order;
    uint64_t centre;
    size_t bits;
};

// Small digits are cheap, so the numbers are centred on a typical one; and on the first if they are
// differenced, since that is taken from 0. A higher order must save a 32nd, for the time it takes.
static struct plan plan_digits(struct workspace *work, struct column column,
                               const struct scale *scale, size_t total) {
    struct column sample = sample_of(work, column);
    if (!sample.count || !scale->planes)
        return (struct plan){0};
    for (size_t i = 0; i < sample.count; i++)
        sample.values[i] = number_of(scale, sample.values[i]);
    uint64_t first = centre_near(scale, sample.values[0]);
    struct plan best = {0, centre_near(scale, typical_of(sample)), 0};
    best.bits = price_planes(work->kernels, sample, total, scale->planes, best.centre);
    for (unsigned order = 1; order <= HIGHEST_ORDER && best.order + 1 == order; order++) {
        difference(sample.values, sample.count);
        size_t bits = price_planes(work->kernels, sample, total, scale->planes, 0);
        if (bits + bits / 32 < best.bits)
            best = (struct plan){order, first, bits};
    }
    return best;
}

INLINE void make_planes(struct column column, const struct scale *scale, struct plan plan,
                        uint8_t *restrict planes) {
    uint64_t numbers[2 + INTEGER_TILE] = {0}, digits[INTEGER_TILE];
    const struct scale own = *scale;
    for (size_t done = 0; done < column.count; done += INTEGER_TILE) {
        size_t tile = smaller(INTEGER_TILE, column.count - done);
        const uint64_t *values = column.values + done;
        for (size_t i = 0; i < tile; i++)
            numbers[2 + i] =
                (own.step == 1 ? values[i] - own.least : number_of(&own, values[i])) - plan.centre;
        for (size_t i = 0; i < tile; i++) {
            uint64_t last = numbers[1 + i];
            digits[i] = signed_digits(numbers[2 + i] - (plan.order == 0   ? 0
                                                        : plan.order == 1 ? last
                                                                          : 2 * last - numbers[i]));
        }
        for (size_t plane = 0; plane < own.planes; plane++)
            for (size_t i = 0; i < tile; i++)
                planes[plane * column.count + done + i] = (uint8_t)(digits[i] >> 8 * plane);
        numbers[0] = numbers[tile], numbers[1] = numbers[tile + 1];
    }
}

FOR_AVX2 static void make_planes_avx2(struct column column, const struct scale *scale,
                                      struct plan plan, uint8_t *planes) {
    make_planes(column, scale, plan, planes);
}

static void put_digits(struct writer *writer, struct column column, bool rough) {
    enum { ROUGH_SCALE = 64 }; // a sample bears only its share of the code tables
    struct workspace *work = writer->work;
    struct scale scale = CALL_FOR_CPU(work->kernels, find_scale, column);
    struct plan plan = plan_digits(work, column, &scale, column.count * (rough ? ROUGH_SCALE : 1));
    if (rough) {
        writer->payload_bits += plan.bits / ROUGH_SCALE;
        return;
    }
    uint64_t base = scale.least + scale.step * plan.centre;
    put_integer(writer, DIGITS | plan.order << 2 | scale.planes << 4, 1);
    put_varint(writer, base << 1 ^ (0 - (base >> 63)));
    uint8_t *planes = scale.planes ? borrow(work, scale.planes * column.count) : NULL;
    if (!planes)
        return;
    put_varint(writer, scale.step);
    CALL_FOR_CPU(work->kernels, make_planes, column, &scale, plan, planes);
    for (size_t plane = 0; plane < scale.planes; plane++)
        put_packed(writer, planes + plane * column.count, column.count);
}

// SPLIT

// Writes the values whose bits are 0, and then those whose bits are 1. The caller has gathered
// both.
static void put_split(struct writer *writer, const uint8_t *bitmap, struct column zeros,
                      struct column ones, size_t count, bool rough) {
    put_integer(writer, SPLIT, 1);
    put_packed(writer, bitmap, (count + 7) / 8);
    zeros.forms &= ~(1u << SPLIT), ones.forms &= ~(1u << SPLIT);
    put_column(writer, zeros, rough);
    put_column(writer, ones, rough);
}

// By Boyer and Moore's vote.
bool find_common(struct column column, uint64_t *common) {
    size_t lead = 0, count = 0;
    *common = 0;
    for (size_t i = 0; i < FEW; i++) {
        *common = lead ? *common : one_of_few(column, i);
        lead += one_of_few(column, i) == *common ? 1 : (size_t)-1;
    }
    for (size_t i = 0; i < FEW; i++)
        count += one_of_few(column, i) == *common;
    return 4 * count >= 3 * FEW;
}

// Moves the values that are not `common` to the front, and returns how many they are.
INLINE size_t gather_others(struct column column, uint64_t common, uint8_t *bitmap) {
    size_t count = 0;
    for (size_t start = 0; start < column.count; start += 64) {
        uint64_t bits = 0, *values = column.values + start;
        for (size_t i = 0, end = smaller(64, column.count - start); i < end; i++)
            bits |= (uint64_t)(values[i] != common) << i;
        for (store_word(bitmap + start / 8, bits); bits; bits &= bits - 1)
            column.values[count++] = values[lowest_one(bits)];
    }
    return count;
}

FOR_AVX2 static size_t gather_others_avx2(struct column column, uint64_t common, uint8_t *bitmap) {
    return gather_others(column, common, bitmap);
}

static bool try_sparse(struct writer *writer, struct column column, bool rough) {
    uint64_t common = 0;
    uint8_t *bitmap =
        find_common(column, &common) ? borrow(writer->work, bitmap_bytes(column.count)) : NULL;
    if (!bitmap)
        return false;
    struct column constant = {&common, 1, 0, 1 << DIGITS},
                  others = column; // stored alike at any length
    others.count = CALL_FOR_CPU(writer->work->kernels, gather_others, column, common, bitmap);
    if (others.count)
        put_split(writer, bitmap, constant, others, column.count, rough);
    else
        put_digits(writer, constant, rough);
    return true;
}

// DECIMAL

enum { NEAR_MISS = 2 }; // units in the last place, by which arithmetic often leaves a decimal off

// Whether a float is a decimal with that exponent. Its mantissa must be well short of the float's
// own, or any float would be one.
INLINE bool to_decimal(uint64_t bits, unsigned exponent, unsigned float_width, uint64_t *mantissa) {
    double wide;
    float narrow;
    memcpy(&wide, &bits, sizeof wide), memcpy(&narrow, &bits, sizeof narrow);
    double scaled = (float_width == 4 ? narrow : wide) * powers_of_ten[exponent];
    double limit = float_width == 4 ? 0x1p20 : 0x1p48;
    *mantissa = 0;
    if (!(-limit < scaled && scaled < limit))
        return false;
    *mantissa = (uint64_t)(int64_t)(scaled + (scaled < 0 ? -0.5 : 0.5));
    uint64_t miss = bits - decimal_bits(*mantissa, exponent, float_width);
    return *mantissa ? miss + NEAR_MISS <= 2 * NEAR_MISS : miss == 0;
}

// The exponent that makes a column cheapest, or -1 if too few of its values are decimals. A digit
// more costs every value 3.3 bits, and a value that is left out costs its whole width.
static int find_exponent(struct column column) {
    if (!column.float_width)
        return -1;
    size_t fits[HIGHEST_EXPONENT + 1] = {0}, misses = 0, zeros = 0;
    for (size_t i = 0; i < FEW; i++) {
        uint64_t bits = one_of_few(column, i), mantissa = 0;
        unsigned exponent = 0, highest = column.float_width == 4 ? 10 : 18;
        while (exponent <= highest && !to_decimal(bits, exponent, column.float_width, &mantissa))
            exponent++;
        if (exponent <= highest)
            fits[exponent]++, zeros += bits == 0;
        else if (2 * ++misses > FEW)
            return -1;
    }
    int best = -1;
    for (size_t exponent = 0, fitting = 0, least = SIZE_MAX; exponent <= HIGHEST_EXPONENT;
         exponent++) {
        fitting += fits[exponent];
        size_t tenths = 33 * exponent * fitting + 80 * column.float_width * (FEW - fitting);
        if (fitting > zeros + misses && tenths < least)
            best = (int)exponent, least = tenths;
    }
    return best;
}

static void put_decimals(struct writer *writer, struct column mantissas, struct column corrections,
                         unsigned exponent, unsigned float_width, bool rough) {
    put_integer(writer, DECIMAL | (float_width == 4) << 2 | exponent << 3, 1);
    put_column(writer, mantissas, rough);
    put_column(writer, corrections, rough);
}

// The exceptions, such as NaNs, are split off if they may be, and otherwise get large corrections.
static bool try_decimals(struct writer *writer, struct column column, bool rough) {
    int exponent = find_exponent(column);
    if (exponent < 0)
        return false;
    struct workspace *work = writer->work;
    unsigned width = column.float_width;
    struct column mantissas = {borrow(work, column.count * sizeof(uint64_t)), 0, 0, 1 << DIGITS};
    struct column corrections = mantissas, exceptions = column;
    corrections.values = borrow(work, column.count * sizeof(uint64_t));
    uint8_t *bitmap = borrow_zeros(work, bitmap_bytes(column.count));
    if (!bitmap)
        return false;
    exceptions.count = 0, exceptions.forms &= ~(1u << DECIMAL | 1u << SPLIT);
    for (size_t i = 0; i < column.count; i++) {
        uint64_t bits = column.values[i], mantissa;
        if (to_decimal(bits, (unsigned)exponent, width, &mantissa) ||
            !(column.forms >> SPLIT & 1)) {
            mantissas.values[mantissas.count++] = mantissa;
            corrections.values[corrections.count++] =
                bits - decimal_bits(mantissa, (unsigned)exponent, width);
        } else {
            bitmap[i / 8] |= (uint8_t)(1 << i % 8);
            exceptions.values[exceptions.count++] = bits;
        }
    }
    if (exceptions.count) {
        put_integer(writer, SPLIT, 1);
        put_packed(writer, bitmap, (column.count + 7) / 8);
    }
    put_decimals(writer, mantissas, corrections, (unsigned)exponent, width, rough);
    if (exceptions.count)
        put_column(writer, exceptions, rough);
    return true;
}

bool has_hidden_digits(struct column column) {
    uint64_t divisor = 0;
    for (size_t i = 1; i < FEW && divisor != 1; i++) {
        uint64_t difference = one_of_few(column, i) - column.values[0];
        divisor = common_divisor((int64_t)difference < 0 ? 0 - difference : difference, divisor);
    }
    return (divisor & (divisor - 1)) || find_exponent(column) >= 0; // bytes do show a power of two
}

// TABLE

size_t estimate_integers(const struct writer *writer, struct column column) {
    scratch_mark mark = mark_scratch(writer->work);
    struct writer measurer = measurer_like(writer);
    struct column sample = sample_of(writer->work, column);
    sample.forms &= ~(1u << TABLE);
    put_column(&measurer, sample, true);
    give_back(writer->work, mark);
    return sample.count ? (size_t)(measurer.payload_bits * column.count / sample.count) : 0;
}

static bool try_table(struct writer *writer, struct column column) {
    enum { TABLE_BITS = 256 }; // for its parameters and code tables
    struct column table, indexes;
    if (!make_table(writer->work, column, &table, &indexes) ||
        TABLE_BITS + estimate_integers(writer, table) + estimate_integers(writer, indexes) >=
            estimate_integers(writer, column))
        return false;
    put_integer(writer, TABLE, 1);
    put_varint(writer, table.count);
    put_column(writer, table, false);
    put_column(writer, indexes, false);
    return true;
}

static void put_column(struct writer *writer, struct column column, bool rough) {
    scratch_mark mark = mark_scratch(writer->work);
    unsigned forms = column.count < SHORTEST_COLUMN ? 0 : column.forms;
    if (!(forms >> SPLIT & 1 && try_sparse(writer, column, rough)) &&
        !(forms >> TABLE & 1 && try_table(writer, column))) {
        give_back(writer->work, mark);
        if (!(forms >> DECIMAL & 1 && try_decimals(writer, column, rough)))
            put_digits(writer, column, rough);
    }
    give_back(writer->work, mark);
}

void put_integers(struct writer *writer, struct column column) {
    if (all_is_well(writer->work))
        put_column(writer, column, false);
}
