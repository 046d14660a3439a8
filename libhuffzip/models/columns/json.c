// The tokenizer for JSON, whose values belong to columns by their key and that of their container.
//
// What lies between two values is a literal, and leads from one place in the document to another.
// Its piece remembers that, so a literal that comes as expected need not be read.
#include "records.h"

enum value_kind { BARE, STRING, KEY };

enum {
    MOST_PLACES = 1 << 14, // a piece's state is its place, above the kind of its value
    MOST_KEYS = 1 << 16,
    SIGHTINGS = 4, // until a key has been seen so often, it is taken for data
    // A label is a key's number or one of these.
    NO_KEY = MOST_KEYS,
    DATA_KEY,
    KEY_ITSELF,
    NEXT_IN_ROW = 1 << 17, // added for each value so far in an array within an array
    LAST_IN_ROW = 64 * NEXT_IN_ROW,
};

struct reading {
    struct index places; // containers: each is a label, salted with the place around it
    struct index keys;
    uint8_t *sightings;
    size_t outermost; // where the text last left the container that it began in
};

INLINE bool is_bare(uint8_t byte) {
    return byte > ' ' && byte != '"' && byte != ',' && byte != ':' && (byte | 32) != '{' &&
           (byte | 32) != '}';
}

INLINE size_t end_of_bare(const uint8_t *text, size_t at) {
    for (;; at += 16) {
        const uint8_t *bytes = text + at;
        uint64_t ends = between_16(bytes, 0, ' ') | between_16(bytes, '"', '"') |
                        between_16(bytes, ',', ',') | between_16(bytes, ']', ']') |
                        between_16(bytes, '}', '}');
        if (ends)
            return at + lowest_one(ends);
    }
}

INLINE size_t end_of_string(const struct records *records, size_t at) {
    while (records->text[at = find_either(records->text, at, '"', '\\')] == '\\')
        at += 2;
    return smaller(at, records->size);
}

// Returns DATA_KEY for one that is still rare.
static uint32_t sight_key(struct reading *reading, size_t start, size_t end) {
    size_t known = reading->keys.count;
    uint32_t key = number_cell(&reading->keys, cell_of(reading->keys.text, start, end - start), 0);
    if (key == known || reading->keys.overflowed)
        reading->sightings[key] = 0;
    return reading->sightings[key] == SIGHTINGS ? key : (reading->sightings[key]++, DATA_KEY);
}

static uint32_t enter(struct reading *reading, uint32_t place, uint32_t key, uint8_t bracket) {
    cell around = reading->places.cells[place] % NEXT_IN_ROW;
    cell label = key != NO_KEY ? key : bracket == '[' ? around + NEXT_IN_ROW : around;
    return number_cell(&reading->places, label, place);
}

// Reads the next literal, and returns its piece; or 0 if no value follows it.
static uint32_t read_literal(struct records *records, struct reading *reading, uint32_t state,
                             size_t *start) {
    const uint8_t *text = records->text;
    struct index *places = &reading->places;
    uint32_t place = state >> 2, key = (state & 3) == KEY ? DATA_KEY : NO_KEY, kind = BARE;
    // A quote that a word follows was no closing one: the text was out of step, and now is not.
    size_t at = records->done + ((state & 3) != BARE && !is_bare(text[records->done + 1]));
    cell label = places->cells[place];
    if (text[at] == ',' && NEXT_IN_ROW <= label && label < LAST_IN_ROW)
        place = number_cell(places, label + NEXT_IN_ROW, places->salts[place]);
    for (; at < records->size && kind == BARE && !is_bare(text[at]); at++) {
        if ((text[at] | 32) == '{') {
            place = enter(reading, place, key, text[at]), key = NO_KEY;
        } else if ((text[at] | 32) == '}') {
            reading->outermost = place ? reading->outermost : at + 1;
            place = places->salts[place], key = NO_KEY;
        } else if (text[at] == '"') {
            size_t end = end_of_string(records, at + 1);
            if (text[end + 1 + (text[end + 1] == ' ')] != ':')
                kind = STRING;
            else if ((key = sight_key(reading, at + 1, end)) == DATA_KEY)
                kind = KEY, key = KEY_ITSELF;
            else
                at = end;
        }
    }
    if (at >= records->size)
        return 0;
    uint32_t id = piece_before(records, *start = at, state);
    struct piece *piece = &records->pieces[id];
    if (!piece->column) {
        piece->column = column_for(records, places->cells[place], key);
        piece->state = (uint16_t)(place << 2 | kind);
    }
    return records->literals.overflowed ? 0 : id;
}

// The piece that followed last time, if its literal does again; or 0.
INLINE uint32_t expected_piece(const struct records *records, uint32_t state, size_t *start) {
    uint32_t id = records->pieces[records->last_piece].next, kind = records->pieces[id].state & 3;
    const cell *literal = &records->literals.cells[id];
    const uint8_t *text = records->text;
    *start = records->done + size_of(*literal);
    bool fits = records->literals.salts[id] == state && *start < records->size &&
                are_same(text + records->done, bytes_of(text, literal), size_of(*literal));
    return fits && (kind == STRING || (kind == BARE && is_bare(text[*start]))) ? id : 0;
}

INLINE void cut_values(struct records *records, struct reading *reading, size_t stop) {
    for (uint32_t state = 0; records->done < stop;) {
        size_t start;
        uint32_t piece = expected_piece(records, state, &start);
        if (!piece && !(piece = read_literal(records, reading, state, &start)))
            return;
        state = records->pieces[piece].state;
        add_value(records, piece, start,
                  (state & 3) == BARE ? end_of_bare(records->text, start)
                                      : end_of_string(records, start));
    }
}

FOR_AVX2 static void cut_values_avx2(struct records *records, struct reading *reading,
                                     size_t stop) {
    cut_values(records, reading, stop);
}

// A trial on the first part learns the keys, and where the first whole record begins. With both,
// the columns are in step from their first values on.
void cut_json(struct workspace *work, struct records *records) {
    const uint8_t *text = records->text;
    size_t size = records->size, first = smaller(size / 64 + 1024, size);
    struct reading reading = {
        new_index(work, text, MOST_PLACES, true, smaller(size / 128, MOST_PLACES)),
        new_index(work, text, MOST_KEYS, false, size / 128), borrow(work, MOST_KEYS), 0};
    scratch_mark mark = mark_scratch(work);
    struct records trial;
    if (!start_records(work, &trial, text, size))
        return;
    number_cell(&reading.places, NO_KEY, 0);
    CALL_FOR_CPU(work->kernels, cut_values, &trial, &reading, first);
    give_back(work, mark);
    end_record(records, reading.outermost);
    CALL_FOR_CPU(work->kernels, cut_values, records, &reading, size);
}
