// Puts a pool's entries on the shelf: each is a text, or a number printed into a shape.
#include "read.h"

INLINE struct span take_text(struct workspace *work, struct shelf *shelf) {
    size_t start = shelf->next_text;
    size_t end = find_either(shelf->bytes, start, shelf->marker, shelf->marker);
    if (end == shelf->texts_end) {
        note(work, INVALID_COLUMNS);
        return (struct span){0};
    }
    shelf->next_text = end + 1;
    return (struct span){(uint32_t)start, (uint32_t)(end - start)};
}

// Returns where so many more bytes go; null if the entries are then longer than their chunk.
INLINE uint8_t *make_room(struct workspace *work, struct shelf *shelf, uint64_t size) {
    if (size > shelf->end - shelf->next_free) {
        note(work, INVALID_COLUMNS);
        return NULL;
    }
    shelf->next_free += (size_t)size;
    return shelf->bytes + shelf->next_free - size;
}

// Eight digits of each number in a tile: the last in the low byte, and each less '0'.
union digit_tile {
    uint64_t eights[INTEGER_TILE];
    uint32_t fours[2 * INTEGER_TILE];
    uint16_t twos[4 * INTEGER_TILE];
};

// Takes the lowest digits off the numbers. Each step halves every lane.
INLINE void split_digits_off(uint64_t *restrict numbers, size_t count, enum digits digits,
                             union digit_tile *restrict tile) {
    if (digits == DECIMAL_DIGITS) {
        uint64_t all = 0;
        for (size_t i = 0; i < count; i++)
            all |= numbers[i];
        for (size_t i = 0; all < 100000000 && i < count; i++)
            tile->eights[i] = numbers[i], numbers[i] = 0;
        for (size_t i = 0; all >= 100000000 && i < count; i++)
            tile->eights[i] = numbers[i] % 100000000, numbers[i] /= 100000000;
        for (size_t i = 0; i < 2 * count; i += 2)
            tile->fours[i + 1] = tile->fours[i] / 10000, tile->fours[i] %= 10000;
        for (size_t i = 0; i < 2 * count; i++)
            tile->fours[i] += (tile->fours[i] * 10486 >> 20) * ((1 << 16) - 100);
        for (size_t i = 0; i < 4 * count; i++)
            tile->twos[i] += (uint16_t)(tile->twos[i] / 10 * ((1 << 8) - 10));
        return;
    }
    const uint64_t ones = 0x0101010101010101;
    const uint64_t gaps = ones * (digits == UPPER_HEX ? 'A' - '9' - 1 : 'a' - '9' - 1);
    for (size_t i = 0; i < count; numbers[i++] >>= 32) {
        uint64_t word = (uint32_t)numbers[i];
        word = (word | word << 16) & 0x0000ffff0000ffff;
        word = (word | word << 8) & 0x00ff00ff00ff00ff;
        word = (word | word << 4) & 15 * ones;
        uint64_t letters = (word + 6 * ones) >> 4 & ones;
        tile->eights[i] = word + (((letters << 8) - letters) & gaps);
    }
}

// A tile of entries: the first eight bytes of each, then the next eight of each, and so on.
typedef uint64_t entry_tile[WIDEST_SHAPE / 8][INTEGER_TILE];

// Neighbouring slots get their digits together. The words are kept with their bytes reversed.
INLINE void print_tile(uint64_t *numbers, size_t count, enum digits digits, uint64_t slots,
                       entry_tile words) {
    union digit_tile tile;
    for (unsigned digit = 0, run; slots; digit = (digit + run) % 8) {
        if (digit == 0)
            split_digits_off(numbers, count, digits, &tile);
        unsigned last = highest_one(slots);
        for (run = 0; digit + run < 8 && run <= last % 8 && slots >> (last - run) & 1; run++)
            slots ^= (uint64_t)1 << (last - run);
        const uint64_t mask = first_bits(8 * run);
        for (size_t i = 0; i < count; i++)
            words[last / 8][i] += (tile.eights[i] >> 8 * digit & mask) << 8 * (7 - last % 8);
    }
}

// Prints `count` entries of one shape, end to end.
INLINE void print_entries(struct reader *reader, const uint8_t *shape, size_t size,
                          enum digits digits, size_t count, uint8_t *target) {
    struct integers *columns[WIDEST_SHAPE / 16];
    uint64_t slots[WIDEST_SHAPE / 16], numbers[INTEGER_TILE];
    uint64_t (*restrict words)[INTEGER_TILE] = borrow(reader->work, sizeof(entry_tile));
    size_t column_count = 0, width = (size + 7) / 8;
    for (uint64_t rest = between(shape, SLOT, SLOT) & first_bits(size); rest; column_count++) {
        columns[column_count] = take_integers(reader, count);
        rest ^= slots[column_count] = last_slots(rest, digits);
    }
    for (size_t done = 0; all_is_well(reader->work) && done < count; done += INTEGER_TILE) {
        size_t tile = smaller(INTEGER_TILE, count - done);
        for (size_t word = 0; word < width; word++)
            for (size_t i = 0; i < tile; i++)
                words[word][i] = reverse_bytes(load_word(shape + 8 * word));
        for (size_t column = 0; column < column_count; column++) {
            next_integers(reader->work, columns[column], numbers, tile);
            print_tile(numbers, tile, digits, slots[column], words);
        }
        for (size_t i = 0; i < tile; i++, target += size) {
            store_word(target, reverse_bytes(words[0][i]));
            for (size_t word = 1; word < width; word++)
                store_word(target + 8 * word, reverse_bytes(words[word][i]));
        }
    }
}

FOR_AVX2 static void print_entries_avx2(struct reader *reader, const uint8_t *shape, size_t size,
                                        enum digits digits, size_t count, uint8_t *target) {
    print_entries(reader, shape, size, digits, count, target);
}

// Returns the first of the shape's entries.
static struct span take_shape(struct reader *reader, struct shelf *shelf, enum digits digits,
                              size_t count) {
    struct workspace *work = reader->work;
    struct span shape = take_text(work, shelf), first = {(uint32_t)shelf->next_free, shape.size};
    uint8_t *target = make_room(work, shelf, (uint64_t)count * shape.size);
    if (!require(work, 0 < shape.size && shape.size <= WIDEST_SHAPE, INVALID_COLUMNS))
        return (struct span){0};
    scratch_mark mark = mark_scratch(work);
    CALL_FOR_CPU(work->kernels, print_entries, reader, shelf->bytes + shape.start, shape.size,
                 digits, count, target);
    give_back(work, mark);
    return first;
}

INLINE struct span extend_text(struct workspace *work, struct shelf *shelf, struct span last,
                               uint32_t shared) {
    struct span rest = take_text(work, shelf);
    if (!shared || !require(work, shared <= last.size, INVALID_COLUMNS))
        return rest;
    uint8_t *target = make_room(work, shelf, shared + rest.size);
    if (!target)
        return rest;
    copy_roughly(target, shelf->bytes + last.start, shared);
    copy_roughly(target + shared, shelf->bytes + rest.start, rest.size);
    return (struct span){(uint32_t)(target - shelf->bytes), shared + rest.size};
}

void take_entries(struct reader *reader, struct shelf *shelf, struct span *spans, size_t count) {
    struct workspace *work = reader->work;
    scratch_mark mark = mark_scratch(work);
    unsigned digits = take_integer(reader, 1);
    require(work, digits <= LOWER_HEX, INVALID_COLUMNS);
    const uint8_t *codes = take_packed(reader, borrow(work, count), count);
    if (!all_is_well(work))
        return;
    uint32_t counts[256];
    count_bytes(work->kernels, codes, count, counts);
    uint64_t next[256]; // the bytes of a span, so that it is stored as it is loaded
    for (size_t code = FIRST_SHAPE; code < 256; code++)
        if (counts[code]) {
            struct span first = take_shape(reader, shelf, digits, counts[code]);
            next[code] = load_word(&first);
        }
    struct shelf own = *shelf;
    struct span text = {0};
    for (size_t i = 0; i < count; i++)
        if (codes[i] < FIRST_SHAPE) {
            spans[i] = text = extend_text(work, &own, text, codes[i]);
        } else {
            uint64_t span = next[codes[i]];
            next[codes[i]] += span >> 32, store_word(spans + i, span);
        }
    *shelf = own;
    give_back(work, mark);
}
