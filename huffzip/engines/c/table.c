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
        put_unary(&writer, misses[i] >> best);
        put_number(&writer, low_bits(misses[i], best), best);
    }
    *destination = writer;
}

INLINE bool read_symbols(struct bit_reader *reader, struct table *table) {
    unsigned count = 0;
    bool present = false;
    for (int symbol = -1; symbol < 256; present = !present) {
        size_t width = get_unary(reader);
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
    size_t width = get_number(reader, 2);
    int64_t trend = FIRST_TREND;
    for (unsigned i = 0, count = table->count; i < count; i++) {
        uint64_t miss = (uint64_t)get_unary(reader) << width;
        miss |= get_number(reader, width);
        int64_t length = ((trend + 1) >> 1) + ((int64_t)(miss >> 1) ^ -(int64_t)(miss & 1));
        if (length < 1 || length > LONGEST_CODEWORD)
            return false;
        table->lengths[i] = (uint8_t)length;
        trend = (trend >> 1) + length;
    }
    return true;
}

enum status read_table(struct bit_reader *source, struct table *table) {
    struct bit_reader reader = *source;
    bool valid = read_symbols(&reader, table) && read_lengths(&reader, table);
    *source = reader;
    return has_overrun(&reader) ? PAST_THE_END : valid ? SUCCESS : INVALID_TABLE;
}
