#include "table.h"

enum { FIRST_TREND = 16 }; // the trend is twice a moving average of the lengths so far

INLINE void put_run(struct bit_writer *writer, int size) {
    unsigned width = highest_one((uint64_t)size);
    put_number(writer, (low_bits((uint64_t)size, width) << 1 | 1) << width, 2 * width + 1);
}

INLINE void put_table(struct bit_writer *destination, const struct table *table) {
    struct bit_writer writer = *destination;
    const uint8_t *symbols = table->symbols;

    // An imagined absent symbol before symbol 0 keeps the first run from being empty.
    int covered = -1;
    for (unsigned first = 0, last; first < table->count; first = last + 1) {
        for (last = first; last + 1 < table->count && symbols[last + 1] == symbols[last] + 1;)
            last++;
        put_run(&writer, symbols[first] - covered);
        covered = symbols[last] + 1;
        put_run(&writer, covered - symbols[first]);
    }
    if (covered < 256)
        put_run(&writer, 256 - covered);

    uint8_t misses[256];
    unsigned costs[4] = {0};
    int trend = FIRST_TREND;
    for (unsigned i = 0; i < table->count; i++) {
        int miss = table->lengths[i] - ((trend + 1) >> 1);
        misses[i] = (uint8_t)(2 * miss ^ -(miss < 0));
        trend = (trend >> 1) + table->lengths[i];
    }
    unsigned best = 0;
    for (unsigned width = 0; width < 4; width++) {
        for (unsigned i = 0; i < table->count; i++)
            costs[width] += (misses[i] >> width) + width;
        if (costs[width] < costs[best])
            best = width;
    }
    put_number(&writer, best, 2);
    for (unsigned i = 0; i < table->count; i++) {
        unsigned unary = misses[i] >> best;
        for (; unary >= 48; unary -= 48)
            put_number(&writer, 0, 48);
        put_number(&writer, (low_bits(misses[i], best) << 1 | 1) << unary, unary + 1 + best);
    }
    *destination = writer;
}

FOR_AVX2 static void put_table_avx2(struct bit_writer *writer, const struct table *table) {
    put_table(writer, table);
}

void write_table(const struct kernels *kernels, struct bit_writer *writer,
                 const struct table *table) {
    CALL_FOR_CPU(kernels, put_table, writer, table);
}

INLINE bool read_symbols(struct bit_reader *reader, struct table *table) {
    unsigned count = 0;
    bool present = false;
    for (int symbol = -1; symbol < 256; present = !present) {
        unsigned width = lowest_one(peek_bits(reader) | 1 << 9);
        reader->position += width + 1;
        if (width > 8)
            return false;
        int end = symbol + (1 << width | (int)get_number(reader, width));
        if (end > 256)
            return false;
        if (present) { // eight at a time: the bytes that carry lie beyond the run
            for (int at = symbol; at < end; at += 8)
                store_word(table->symbols + count + (at - symbol),
                           0x0706050403020100 + 0x0101010101010101 * (uint64_t)at);
            count += (unsigned)(end - symbol);
        }
        symbol = end;
    }
    table->count = count;
    return true;
}

// Each length is a Rice code: a count of zeros, a one, and `width` low bits. The inner loop takes
// all the codes whose ones lie within one peek.
INLINE bool read_lengths(struct bit_reader *reader, struct table *table, unsigned width) {
    enum { REACH = 53 }; // a one before this place leaves its low bits within the peek
    uint8_t *next = table->lengths, *end = next + table->count;
    uint64_t zeros = 0; // the part of a long count that earlier peeks have seen
    int64_t trend = FIRST_TREND;
    while (next < end) {
        uint64_t bits = peek_bits(reader);
        if (has_overrun(reader))
            return false;
        unsigned used = 0, unary = lowest_one(bits | (uint64_t)1 << REACH);
        if (unary == REACH) {
            zeros += REACH;
            reader->position += REACH;
            continue;
        }
        bits |= (uint64_t)1 << 63; // stops the search for a one
        do {
            bits >>= unary;
            uint64_t miss = (zeros + unary) << width | low_bits(bits >> 1, width);
            int64_t length = ((trend + 1) >> 1) + ((int64_t)(miss >> 1) ^ -(int64_t)(miss & 1));
            if (length < 1 || length > LONGEST_CODEWORD)
                return false;
            *next++ = (uint8_t)length;
            trend = (trend >> 1) + length;
            zeros = 0;
            used += unary + 1 + width;
            bits >>= 1 + width;
            unary = lowest_one(bits);
        } while (next < end && used + unary < REACH);
        reader->position += used;
    }
    return true;
}

INLINE enum status get_table(struct bit_reader *source, struct table *table) {
    struct bit_reader reader = *source;
    bool valid = read_symbols(&reader, table) &&
                 read_lengths(&reader, table, (unsigned)get_number(&reader, 2));
    *source = reader;
    return has_overrun(&reader) ? PAST_THE_END : valid ? SUCCESS : INVALID_TABLE;
}

FOR_AVX2 static enum status get_table_avx2(struct bit_reader *reader, struct table *table) {
    return get_table(reader, table);
}

enum status read_table(const struct kernels *kernels, struct bit_reader *reader,
                       struct table *table) {
    return CALL_FOR_CPU(kernels, get_table, reader, table);
}
