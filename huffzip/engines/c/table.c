#include "table.h"

enum { FIRST_TREND = 16 }; // the trend is twice a moving average of the lengths so far

INLINE void put_run(struct bit_writer *writer, int size) {
    unsigned width = highest_one((uint64_t)size);
    put_number(writer, (low_bits((uint64_t)size, width) << 1 | 1) << width, 2 * width + 1);
}

void write_table(struct bit_writer *destination, const struct table *table) {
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
        for (; present && symbol < end; symbol++)
            table->symbols[count++] = (uint8_t)symbol;
        symbol = end;
    }
    table->count = count;
    return true;
}

INLINE bool read_lengths(struct bit_reader *reader, struct table *table) {
    enum { REACH = 53 }; // a unary count that ends before this leaves its low bits within a peek
    unsigned width = (unsigned)get_number(reader, 2), count = table->count;
    uint64_t zeros = 0; // the part of a long unary count that earlier peeks have seen
    int64_t trend = FIRST_TREND;
    for (unsigned i = 0; i < count;) {
        uint64_t bits = peek_bits(reader);
        if (has_overrun(reader))
            return false;
        if (low_bits(bits, REACH) == 0) {
            zeros += REACH;
            reader->position += REACH;
            continue;
        }
        unsigned used = 0;
        do {
            unsigned unary = lowest_one(bits);
            uint64_t miss = (zeros + unary) << width | low_bits(bits >> unary >> 1, width);
            int64_t length = ((trend + 1) >> 1) + ((int64_t)(miss >> 1) ^ -(int64_t)(miss & 1));
            if (length < 1 || length > LONGEST_CODEWORD)
                return false;
            table->lengths[i++] = (uint8_t)length;
            trend = (trend >> 1) + length;
            zeros = 0;
            bits >>= unary + 1 + width;
            used += unary + 1 + width;
        } while (i < count && bits && used + lowest_one(bits) < REACH);
        reader->position += used;
    }
    return true;
}

enum status read_table(struct bit_reader *source, struct table *table) {
    struct bit_reader reader = *source;
    bool valid = read_symbols(&reader, table) && read_lengths(&reader, table);
    *source = reader;
    return has_overrun(&reader) ? PAST_THE_END : valid ? SUCCESS : INVALID_TABLE;
}
