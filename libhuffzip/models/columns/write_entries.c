// Writes a pool's entries: as numbers where many have the same shape, and otherwise as texts.
#include "write.h"

enum {
    SHAPE_SLOTS = 512,
    SAMPLED_ENTRIES = MOST_SHAPES,
    FEWEST_NUMBERS = 24, // that pay for a column of integers
};

struct shape {
    const uint8_t *model; // an entry that has it
    size_t size, count;
    uint64_t slots;                   // a bit for each byte
    uint64_t fixed[WIDEST_SHAPE / 8]; // a mask of the other bytes
};

struct shapes {
    enum digits digits;
    size_t count;
    struct shape all[MOST_SHAPES];
    uint8_t by_hash[SHAPE_SLOTS + MOST_SHAPES]; // each 0, or 1 more than a shape's number
};

// The digits of an entry. None, if it is too long to have a shape.
INLINE uint64_t slots_of(const uint8_t *bytes, size_t size, enum digits digits) {
    uint64_t slots = 0;
    uint8_t letter = digits == UPPER_HEX ? 'A' : 'a';
    for (size_t at = 0; at < size && size <= WIDEST_SHAPE; at += 16)
        slots |= (between_16(bytes + at, '0', '9') |
                  (digits ? between_16(bytes + at, letter, letter + 5) : 0))
                 << at;
    return slots & first_bits(size);
}

// Where an entry's shape is noted, or would be.
INLINE uint8_t *find_shape(struct shapes *shapes, const uint8_t *bytes, size_t size,
                           uint64_t slots) {
    for (uint8_t *place = shapes->by_hash + (hash_value(slots + (size << 8)) >> 55);; place++) {
        if (!*place)
            return place;
        const struct shape *shape = &shapes->all[*place - 1];
        uint64_t difference = (shape->slots ^ slots) | (shape->size ^ size);
        for (size_t at = 0; !difference && at < size; at += 8)
            difference =
                (load_word(bytes + at) ^ load_word(shape->model + at)) & shape->fixed[at / 8];
        if (!difference)
            return place;
    }
}

// Finds the shapes that a sample shows to be common, and returns how many entries have them.
INLINE size_t find_shapes(struct entries entries, enum digits digits, struct shapes *shapes) {
    shapes->digits = digits, shapes->count = 0;
    memset(shapes->by_hash, 0, sizeof shapes->by_hash);
    size_t sampled = smaller(entries.count / 4, SAMPLED_ENTRIES), covered = 0;
    for (size_t i = 0; i < sampled; i++) {
        const cell *entry = &entries.cells[(i * entries.count + i * i % entries.count) / sampled];
        const uint8_t *bytes = bytes_of(entries.text, entry);
        size_t size = size_of(*entry);
        uint64_t slots = slots_of(bytes, size, digits);
        if (!slots)
            continue;
        uint8_t *place = find_shape(shapes, bytes, size, slots);
        if (!*place) {
            struct shape *shape = &shapes->all[shapes->count];
            *shape = (struct shape){bytes, size, 0, .slots = slots};
            for (uint64_t others = ~slots & first_bits(size); others; others &= others - 1)
                ((uint8_t *)shape->fixed)[lowest_one(others)] = 255;
            *place = (uint8_t)++shapes->count;
        }
        shapes->all[*place - 1].count++;
    }
    for (struct shape *shape = shapes->all; shape < shapes->all + shapes->count; shape++)
        if (shape->count > 1 && shape->count * entries.count >= FEWEST_NUMBERS * sampled)
            covered += shape->count;
    return sampled ? covered * entries.count / sampled : 0;
}

// Hex must do much better, since it also fits what is decimal.
INLINE struct shapes *choose_shapes(struct entries entries, struct shapes candidates[3]) {
    struct shapes *best = candidates;
    size_t most = find_shapes(entries, DECIMAL_DIGITS, best);
    for (unsigned digits = UPPER_HEX; digits <= LOWER_HEX && 8 * most < 7 * entries.count;
         digits++) {
        size_t covered = find_shapes(entries, digits, candidates + digits);
        if (covered > most + entries.count / 8 ||
            (covered >= most && 2 * candidates[digits].count < best->count &&
             8 * covered > 7 * entries.count))
            best = candidates + digits, most = covered;
    }
    return 8 * most > entries.count ? best : NULL;
}

// Gives each entry that has a known shape its code, and counts them by shape.
INLINE void match_shapes(struct entries entries, struct shapes *shapes, enum digits digits,
                         uint8_t *codes) {
    for (size_t shape = 0; shape < shapes->count; shape++)
        shapes->all[shape].count = 0;
    for (size_t i = 0; i < entries.count; i++) {
        const uint8_t *bytes = bytes_of(entries.text, &entries.cells[i]);
        size_t size = size_of(entries.cells[i]);
        uint64_t slots = slots_of(bytes, size, digits);
        unsigned found = *find_shape(shapes, bytes, size, slots);
        if (found) {
            codes[i] = (uint8_t)(FIRST_SHAPE + found - 1);
            shapes->all[found - 1].count++;
        }
    }
}

INLINE struct shapes *shape_entries(struct entries entries, struct shapes candidates[3],
                                    uint8_t *codes) {
    struct shapes *shapes = choose_shapes(entries, candidates);
    if (shapes && shapes->digits == DECIMAL_DIGITS)
        match_shapes(entries, shapes, DECIMAL_DIGITS, codes);
    else if (shapes)
        match_shapes(entries, shapes, shapes->digits, codes);
    return shapes;
}

FOR_AVX2 static struct shapes *shape_entries_avx2(struct entries entries, struct shapes *candidates,
                                                  uint8_t *codes) {
    return shape_entries(entries, candidates, codes);
}

INLINE uint8_t *add_text(struct texts *texts, const uint8_t *bytes, size_t size) {
    uint8_t *target = texts->bytes + texts->size;
    copy_roughly(target, bytes, size);
    target[size] = texts->marker, texts->size += size + 1;
    return target;
}

// Sorts the entries by shape, and adds the shapes to the texts. A shape that turned out rare loses
// its entries.
static void deal_entries(struct texts *texts, struct shapes *shapes, uint8_t *codes,
                         struct entries entries, const uint8_t **dealt) {
    const uint8_t **next[MOST_SHAPES];
    for (size_t i = 0; i < shapes->count; i++) {
        struct shape *shape = &shapes->all[i];
        shape->count = shape->count < FEWEST_NUMBERS ? 0 : shape->count;
        next[i] = shape->count ? dealt : NULL, dealt += shape->count;
        uint8_t *text = shape->count ? add_text(texts, shape->model, shape->size) : NULL;
        for (uint64_t slots = shape->slots; text && slots; slots &= slots - 1)
            text[lowest_one(slots)] = SLOT;
    }
    for (size_t i = 0; i < entries.count; i++)
        if (codes[i] && next[codes[i] - FIRST_SHAPE])
            *next[codes[i] - FIRST_SHAPE]++ = bytes_of(entries.text, &entries.cells[i]);
        else
            codes[i] = 0;
}

static void put_numbers(struct writer *writer, const uint8_t **entries, const struct shape *shape,
                        enum digits digits, uint64_t *restrict numbers) {
    const size_t count = shape->count;
    for (uint64_t rest = shape->slots; rest; rest ^= last_slots(rest, digits)) {
        const uint64_t slots = last_slots(rest, digits);
        for (size_t i = 0; i < count; i++) {
            uint64_t number = 0;
            for (uint64_t left = slots; left; left &= left - 1) {
                unsigned byte = entries[i][lowest_one(left)];
                number = digits ? 16 * number + (byte & 15) + 9 * (byte >> 6)
                                : 10 * number + (byte & 15);
            }
            numbers[i] = number;
        }
        put_integers(writer, (struct column){numbers, count, 0, 1 << DIGITS | 1 << SPLIT});
    }
}

INLINE size_t shared_by(const uint8_t *text, const cell *one, const cell *other) {
    size_t most = smaller(smaller(size_of(*one), size_of(*other)), FIRST_SHAPE - 1);
    return shared_start(bytes_of(text, one), bytes_of(text, other), most);
}

// Whether neighbours begin alike, as in a sorted list, and more so than entries that lie far apart.
static bool is_sorted(struct entries entries) {
    size_t near = 0, far = 0, sampled = smaller(entries.count / 4, 64);
    for (size_t i = 0; i < sampled; i++) {
        size_t at = i * (entries.count - 1) / sampled;
        near += shared_by(entries.text, &entries.cells[at], &entries.cells[at + 1]);
        far += shared_by(entries.text, &entries.cells[at],
                         &entries.cells[(at + entries.count / 2) % entries.count]);
    }
    return near > far;
}

static void add_texts(struct texts *texts, struct entries entries, uint8_t *codes) {
    const cell none[2] = {0}, *last = none;
    bool shares = is_sorted(entries);
    struct texts own = *texts;
    for (size_t i = 0; i < entries.count; i++) {
        if (codes[i])
            continue;
        const cell *entry = &entries.cells[i];
        size_t shared = shares ? shared_by(entries.text, last, entry) : 0;
        add_text(&own, bytes_of(entries.text, entry) + shared, size_of(*entry) - shared);
        codes[i] = (uint8_t)shared, last = entry;
    }
    *texts = own;
}

void put_entries(struct writer *writer, struct texts *texts, struct entries entries) {
    struct workspace *work = writer->work;
    scratch_mark mark = mark_scratch(work);
    uint8_t *codes = borrow_zeros(work, entries.count);
    uint64_t *numbers = borrow(work, entries.count * sizeof *numbers);
    const uint8_t **dealt = borrow(work, entries.count * sizeof *dealt);
    struct shapes *shapes = borrow(work, 3 * sizeof *shapes);
    if (!shapes)
        return;
    shapes = entries.count < FEWEST_NUMBERS
                 ? NULL
                 : CALL_FOR_CPU(work->kernels, shape_entries, entries, shapes, codes);
    if (shapes)
        deal_entries(texts, shapes, codes, entries, dealt);
    add_texts(texts, entries, codes);
    put_integer(writer, shapes ? shapes->digits : 0, 1);
    put_packed(writer, codes, entries.count);
    for (size_t i = 0; shapes && i < shapes->count; dealt += shapes->all[i++].count)
        if (shapes->all[i].count)
            put_numbers(writer, dealt, &shapes->all[i], shapes->digits, numbers);
    give_back(work, mark);
}

// The value of a decimal; or of any other entry, that of its digits. It sorts as an integer.
static uint64_t key_of(const uint8_t *bytes, size_t size, size_t *digit_count) {
    size_t digits = 0, decimals = 0, points = 0;
    uint64_t number = 0;
    for (size_t at = 0; at < size && digits < slots_in_number(DECIMAL_DIGITS); at++)
        if (is_digit(bytes[at]))
            number = 10 * number + bytes[at] - '0', digits++, decimals += points;
        else
            points += bytes[at] == '.';
    *digit_count = digits;
    double value = (double)number / powers_of_ten[points == 1 ? decimals : 0];
    return !digits                                ? 0
           : memchr(bytes, '-', smaller(size, 1)) ? ~load_word(&value) >> 1
                                                  : load_word(&value) | 1ull << 63;
}

uint32_t *rank_entries(struct workspace *work, struct entries entries) {
    enum { FEW = 16 };
    size_t digits, numbers = 0;
    for (size_t i = 0; i < FEW; i++) {
        const cell *entry = &entries.cells[i * entries.count / FEW];
        key_of(bytes_of(entries.text, entry), size_of(*entry), &digits);
        numbers += 3 * digits > size_of(*entry);
    }
    if (4 * numbers < 3 * FEW)
        return NULL;
    uint64_t *keys = borrow(work, entries.count * sizeof *keys);
    uint32_t *ranks = borrow(work, 3 * entries.count * sizeof *ranks);
    if (!ranks)
        return NULL;
    for (size_t i = 0; i < entries.count; i++)
        keys[i] =
            key_of(bytes_of(entries.text, &entries.cells[i]), size_of(entries.cells[i]), &digits);
    const uint32_t *order = sort_keys(keys, entries.count, ranks + entries.count);
    for (size_t rank = 0; rank < entries.count; rank++)
        ranks[order[rank]] = (uint32_t)rank;
    return ranks;
}
