// The decoder. It reads every column whole, as numbers of entries, and then fills in the templates.
//
// All counts are checked against the chunk's size before they are used, and so bound both the work
// and the memory.
#include "read.h"

struct usage {
    size_t count, entries; // of a column's values, and of its pool
    struct span literal;   // the usual one before them
    size_t uses;           // of the template that has it
};

struct decoder {
    struct reader *reader;
    size_t size, column_count;
    struct shelf shelf;
    struct templates templates;
    struct series *series; // the records, and then each pool
    struct usage *columns;
};

static size_t take_count(struct reader *reader, size_t least, size_t most) {
    size_t count = take_varint(reader);
    return require(reader->work, least <= count && count <= most, INVALID_COLUMNS) ? count : least;
}

static void take_texts(struct reader *reader, size_t size, struct shelf *shelf) {
    shelf->marker = (uint8_t)take_integer(reader, 1);
    size_t total = shelf->texts_end = take_count(reader, 1, size);
    shelf->next_text = 0, shelf->next_free = total + SHELF_SLACK;
    shelf->end = shelf->next_free + size;
    shelf->bytes = borrow(reader->work, shelf->end + SHELF_SLACK);
    scratch_mark mark = mark_scratch(reader->work);
    if (!take_count(reader, 0, 1))
        take_packed(reader, shelf->bytes, total);
    else if (shelf->bytes)
        bwt_model.read(reader, shelf->bytes, total, NULL);
    give_back(reader->work, mark);
    if (shelf->bytes)
        memset(shelf->bytes + total, shelf->marker, SHELF_SLACK);
}

static struct series new_series(struct workspace *work, size_t count) {
    return (struct series){borrow(work, (count + 1) * sizeof(uint32_t)), .count = count};
}

// Returns how many they are.
static size_t take_templates(struct decoder *decoder) {
    struct reader *reader = decoder->reader;
    struct workspace *work = reader->work;
    size_t count = take_count(reader, 1, decoder->size), templates = 0;
    struct step *steps = decoder->templates.steps = borrow(work, count * sizeof *steps);
    uint32_t *starts = decoder->templates.starts = borrow(work, (count + 1) * sizeof *starts);
    scratch_mark mark = mark_scratch(work);
    struct series pieces = new_series(work, count);
    take_references(reader, &pieces, 0);
    struct span *literals = borrow(work, pieces.entries * sizeof *literals);
    uint32_t *columns = borrow(work, pieces.entries * sizeof *columns);
    uint32_t *stamps = borrow_zeros(work, (decoder->column_count + 1) * sizeof *stamps);
    take_entries(reader, &decoder->shelf, literals, pieces.entries);
    take_indexes(reader, columns, pieces.entries, decoder->column_count + 1);
    if (!all_is_well(work))
        return 0;
    starts[0] = 0;
    for (size_t i = 0; i < count; i++) {
        steps[i] =
            (struct step){literals[pieces.ids[i]], .column = (uint16_t)columns[pieces.ids[i]]};
        require(work, stamps[steps[i].column] <= templates, INVALID_COLUMNS); // once in a template
        stamps[steps[i].column] = (uint32_t)templates + 1;
        if (!steps[i].column)
            starts[++templates] = (uint32_t)i + 1;
    }
    require(work, starts[templates] == count, INVALID_COLUMNS);
    give_back(work, mark);
    return templates;
}

// The records say how many values each column has.
static void take_records(struct decoder *decoder, size_t templates) {
    struct workspace *work = decoder->reader->work;
    struct series *records = decoder->series;
    *records = new_series(work, take_count(decoder->reader, 1, decoder->size));
    take_references(decoder->reader, records, 0);
    require(work, records->entries == templates, INVALID_COLUMNS);
    scratch_mark mark = mark_scratch(work);
    const uint32_t *uses = count_ids(work, *records), *starts = decoder->templates.starts;
    uint64_t steps = 0;
    for (size_t id = 0; uses && id < templates; id++)
        for (size_t i = starts[id]; i < starts[id + 1]; i++) {
            struct usage *column = &decoder->columns[decoder->templates.steps[i].column];
            column->count += uses[id], steps += uses[id];
            if (uses[id] > column->uses)
                column->uses = uses[id], column->literal = decoder->templates.steps[i].literal;
        }
    require(work, steps <= decoder->size, INVALID_COLUMNS);
    give_back(work, mark);
}

static void take_pools(struct decoder *decoder) {
    struct reader *reader = decoder->reader;
    size_t total = 0, last = decoder->column_count;
    for (size_t column = 1; column <= last; column++)
        total += decoder->columns[column].count;
    uint32_t *ids = borrow(reader->work, (total + last) * sizeof *ids);
    struct span *spans = borrow(reader->work, total * sizeof *spans);
    for (size_t pool = 1, column = 1; all_is_well(reader->work) && column <= last; pool++) {
        struct series *series = &decoder->series[pool];
        *series = (struct series){.ids = ids};
        size_t first = column;
        for (size_t end = first + take_count(reader, 1, last + 1 - first); column < end; column++) {
            decoder->templates.cursors[column] = (struct cursor){ids + series->count, {spans}};
            series->count += decoder->columns[column].count;
        }
        take_references(reader, series, pool);
        take_entries(reader, &decoder->shelf, spans, series->entries);
        while (first < column)
            decoder->columns[first++].entries = series->entries;
        ids += series->count + 1, spans += series->entries;
    }
}

// Shelves a copy of each entry with the literal before it. Null if the shelf has no room.
static struct span *join_entries(struct workspace *work, struct shelf *shelf, struct span literal,
                                 const struct span *entries, size_t count) {
    struct span *joined = borrow(work, count * sizeof *joined);
    for (size_t i = 0; joined && i < count; shelf->next_free += joined[i++].size) {
        joined[i] = (struct span){(uint32_t)shelf->next_free, literal.size + entries[i].size};
        if (joined[i].size > shelf->end - shelf->next_free)
            return NULL;
        uint8_t *target = shelf->bytes + shelf->next_free;
        copy_roughly(target, shelf->bytes + literal.start, literal.size);
        copy_roughly(target + literal.size, shelf->bytes + entries[i].start, entries[i].size);
    }
    return joined;
}

// Where a column has few entries, one copy can serve for a value and its literal.
static void join_literals(struct decoder *decoder, size_t templates) {
    enum { FEWEST_USES = 6 };
    struct cursor *cursors = decoder->templates.cursors;
    for (size_t i = 1; i <= decoder->column_count; i++) {
        struct usage column = decoder->columns[i];
        if (column.count > FEWEST_USES * column.entries)
            cursors[i].spans[1] = join_entries(decoder->reader->work, &decoder->shelf,
                                               column.literal, cursors[i].spans[0], column.entries);
    }
    struct step *step = decoder->templates.steps;
    for (struct step *end = step + decoder->templates.starts[templates]; step < end; step++)
        step->is_joined =
            step->column && cursors[step->column].spans[1] &&
            !memcmp(&step->literal, &decoder->columns[step->column].literal, sizeof step->literal);
}

void read_columns(struct reader *reader, uint8_t *chunk, size_t size, struct hasher *hasher) {
    struct workspace *work = reader->work;
    struct decoder decoder = {reader, .size = size};
    require(work, size <= LARGEST_COLUMNS_CHUNK, INVALID_COLUMNS);
    take_texts(reader, size, &decoder.shelf);
    size_t places = 1 + (decoder.column_count = take_count(reader, 0, MOST_COLUMNS));
    decoder.series = borrow(work, places * sizeof *decoder.series);
    decoder.columns = borrow_zeros(work, places * sizeof *decoder.columns);
    decoder.templates.cursors = borrow(work, places * sizeof(struct cursor));
    size_t templates = take_templates(&decoder);
    if (!all_is_well(work))
        return;
    take_records(&decoder, templates);
    take_pools(&decoder);
    require(work, decoder.shelf.next_text == decoder.shelf.texts_end, INVALID_COLUMNS);
    if (!all_is_well(work))
        return;
    join_literals(&decoder, templates);
    fill_in(work, decoder.templates, decoder.series[0], decoder.shelf.bytes, chunk, size, hasher);
}
