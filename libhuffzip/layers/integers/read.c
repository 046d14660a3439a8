// A column is read into a tree of its forms, whose leaves hold planes of bytes. Values are then
// drawn through the tree a tile at a time, so that no step needs an array of them all.
#include "../digits.h"
#include "integers.h"

const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

struct integers {
    enum form form;
    size_t count, done;
    struct integers *parts[2];
    uint8_t *bytes; // the planes of digits, or a split's bitmap
    unsigned planes, order, exponent, float_width;
    uint64_t base, step, value, slope;
    uint64_t *table;
    size_t table_size;
};

static void take_digits(struct reader *reader, struct integers *column, unsigned details) {
    column->order = details & 3, column->planes = details >> 2;
    if (!require(reader->work, column->order <= HIGHEST_ORDER && column->planes <= WIDEST_FIELD,
                 INVALID_INTEGERS))
        return;
    uint64_t zigzag = take_long_varint(reader);
    column->base = zigzag >> 1 ^ (0 - (zigzag & 1));
    column->step = column->planes ? take_long_varint(reader) : 0;
    column->bytes = borrow(reader->work, column->planes * column->count);
    for (size_t plane = 0; column->bytes && plane < column->planes; plane++)
        take_packed(reader, column->bytes + plane * column->count, column->count);
}

// Returns how many of the bits are ones.
static size_t take_bitmap(struct reader *reader, struct integers *column) {
    size_t size = (column->count + 7) / 8, ones = 0;
    uint8_t *bitmap = column->bytes = take_packed(reader, borrow(reader->work, size + 8), size);
    if (!all_is_well(reader->work))
        return 0;
    store_word(bitmap + size, 0);
    for (size_t at = 0; at < size; at += 8)
        ones += count_ones(load_word(bitmap + at));
    bool fits = bitmap[column->count / 8] >> column->count % 8 == 0;
    return require(reader->work, fits, INVALID_BITMAP) ? ones : 0;
}

static struct integers *take_column(struct reader *reader, size_t count, unsigned forms);

static void take_table(struct reader *reader, struct integers *column, unsigned forms) {
    struct workspace *work = reader->work;
    size_t size = column->table_size = take_varint(reader);
    if (!require(work, 0 < size && size <= smaller(column->count, LARGEST_TABLE_SIZE),
                 INVALID_INTEGERS))
        return;
    column->table = borrow(work, size * sizeof *column->table);
    scratch_mark mark = mark_scratch(work);
    struct integers *values = take_column(reader, size, forms);
    for (size_t done = 0; values && done < size; done += INTEGER_TILE)
        next_integers(work, values, column->table + done, smaller(INTEGER_TILE, size - done));
    give_back(work, mark);
    column->parts[0] = take_column(reader, column->count, forms);
}

static struct integers *take_column(struct reader *reader, size_t count, unsigned forms) {
    struct workspace *work = reader->work;
    unsigned first = take_integer(reader, 1), form = first & 3, details = first >> 2;
    require(work, forms >> form & 1 && (form <= DECIMAL || !details), INVALID_INTEGERS);
    struct integers *column = borrow(work, sizeof *column);
    if (!column)
        return NULL;
    *column = (struct integers){.form = form, .count = count};
    forms &= ~(1u << form);
    if (form == DIGITS) {
        take_digits(reader, column, details);
    } else if (form == DECIMAL) {
        column->exponent = details >> 1, column->float_width = details & 1 ? 4 : 8;
        require(work, column->exponent <= HIGHEST_EXPONENT, INVALID_INTEGERS);
        column->parts[0] = take_column(reader, count, forms);
        column->parts[1] = take_column(reader, count, forms);
    } else if (form == SPLIT) {
        size_t ones = take_bitmap(reader, column);
        column->parts[0] = take_column(reader, count - ones, forms);
        column->parts[1] = take_column(reader, ones, forms);
    } else {
        take_table(reader, column, forms);
    }
    return all_is_well(work) ? column : NULL;
}

struct integers *take_integers(struct reader *reader, size_t count) {
    return take_column(reader, count, ALL_FORMS);
}

INLINE void sum_digits(struct integers *column, uint64_t *restrict values, size_t count) {
    const size_t planes = column->planes;
    const uint64_t base = column->base, step = column->step;
    if (planes == 0) {
        for (size_t i = 0; i < count; i++)
            values[i] = base;
        return;
    }
    const int8_t *restrict digits = (const int8_t *)column->bytes + column->done;
    for (size_t i = 0; i < count; i++)
        values[i] = (uint64_t)digits[i];
    for (size_t plane = 1; plane < planes; plane++) {
        digits += column->count;
        for (size_t i = 0; i < count; i++)
            values[i] += (uint64_t)digits[i] << 8 * plane;
    }
    uint64_t value = column->value, slope = column->slope;
    if (column->order == 1)
        for (size_t i = 0; i < count; i++)
            values[i] = value += values[i];
    else if (column->order == 2)
        for (size_t i = 0; i < count; i++)
            values[i] = value += slope += values[i];
    column->value = value, column->slope = slope;
    if (step == 1)
        for (size_t i = 0; i < count; i++)
            values[i] = base + sign_extend(values[i], planes);
    else
        for (size_t i = 0; i < count; i++)
            values[i] = base + step * sign_extend(values[i], planes);
}

FOR_AVX2 static void sum_digits_avx2(struct integers *column, uint64_t *values, size_t count) {
    sum_digits(column, values, count);
}

static void make_decimals(struct workspace *work, struct integers *column, uint64_t *values,
                          size_t count) {
    uint64_t corrections[INTEGER_TILE];
    next_integers(work, column->parts[0], values, count);
    next_integers(work, column->parts[1], corrections, count);
    for (size_t i = 0; i < count; i++)
        values[i] = decimal_bits(values[i], column->exponent, column->float_width) + corrections[i];
}

// The 0 side is drawn straight into the result, and spread out from its end to make room for the
// values of the 1 side. A constant needs no moving.
static void merge_sides(struct workspace *work, struct integers *column, uint64_t *values,
                        size_t count) {
    uint16_t places[INTEGER_TILE];
    uint64_t others[INTEGER_TILE];
    size_t ones = 0;
    for (size_t at = 0; at < count; at += 56) {
        size_t bit = column->done + at;
        uint64_t bits = load_word(column->bytes + bit / 8) >> bit % 8;
        for (bits = low_bits(bits, smaller(56, count - at)); bits; bits &= bits - 1)
            places[ones++] = (uint16_t)(at + lowest_one(bits));
    }
    struct integers *zeros = column->parts[0];
    bool constant = zeros->form == DIGITS && zeros->planes == 0;
    for (size_t i = 0; constant && i < count; i++)
        values[i] = zeros->base;
    if (!constant)
        next_integers(work, zeros, values, count - ones);
    next_integers(work, column->parts[1], others, ones);
    for (size_t end = count; ones--; end = places[ones]) {
        size_t place = places[ones];
        if (!constant)
            memmove(values + place + 1, values + place - ones, (end - place - 1) * sizeof *values);
        values[place] = others[ones];
    }
}

static void look_up(struct workspace *work, struct integers *column, uint64_t *values,
                    size_t count) {
    const uint64_t *table = column->table, size = column->table_size;
    next_integers(work, column->parts[0], values, count);
    for (size_t i = 0; i < count; i++)
        if (values[i] < size)
            values[i] = table[values[i]];
        else
            note(work, INVALID_INDEX);
}

void next_integers(struct workspace *work, struct integers *column, uint64_t *values,
                   size_t count) {
    if (column->form == DIGITS)
        CALL_FOR_CPU(work->kernels, sum_digits, column, values, count);
    else if (column->form == DECIMAL)
        make_decimals(work, column, values, count);
    else if (column->form == SPLIT)
        merge_sides(work, column, values, count);
    else
        look_up(work, column, values, count);
    column->done += count;
}

void take_indexes(struct reader *reader, uint32_t *indexes, size_t count, size_t limit) {
    scratch_mark mark = mark_scratch(reader->work);
    struct integers *column = take_integers(reader, count);
    for (size_t done = 0; column && done < count; done += INTEGER_TILE) {
        uint64_t values[INTEGER_TILE], beyond = 0; // in its top bit
        size_t tile = smaller(INTEGER_TILE, count - done);
        next_integers(reader->work, column, values, tile);
        for (size_t i = 0; i < tile; i++)
            indexes[done + i] = (uint32_t)values[i], beyond |= values[i] | ~(values[i] - limit);
        require(reader->work, !(beyond >> 63), INVALID_INDEX);
    }
    give_back(reader->work, mark);
}
