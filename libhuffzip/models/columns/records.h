// A text as it is being cut into records. A tokenizer says where the values lie and which column
// each belongs to; all between them is literal. Any cut is valid.
#pragma once

#include "cells.h"

// A literal, and the hole after it. The literal itself is in the index, with the tokenizer's salt.
struct piece {
    uint32_t next;   // the piece that followed it last time
    uint32_t ended;  // the latest template in which it was the last but one
    uint16_t column; // 0 for none; a tokenizer gives a new piece its column
    uint16_t state;  // the tokenizer's own
};

struct records {
    const uint8_t *text; // ended by `end_text`
    size_t size, done;   // what is not done yet starts the next literal
    bool overflowed;

    struct index literals, columns, templates;
    struct piece *pieces;
    uint32_t last_piece;
    uint32_t *steps; // the pieces of all templates, and then those of the open record
    size_t step_count, open, step_room;
    uint32_t *ids, *sizes; // each record's template, and each value's size
    size_t count, value_count;
    uint32_t *stamps; // for each column, 1 more than the latest record that has it
};

enum { END_SALT = 1 << 30 }; // that of pieces without a hole

// Fills the slack after a text with what stops any search.
INLINE void end_text(uint8_t *text, size_t size) {
    for (size_t at = 0; at < TEXT_SLACK; at++)
        text[size + at] = at % 2 ? '"' : '\n';
}

// Returns false if there is no memory.
bool start_records(struct workspace *work, struct records *records, const uint8_t *text,
                   size_t size);

// The column of that name.
uint16_t column_for(struct records *records, cell name, uint32_t salt);

uint32_t look_up_piece(struct records *records, cell literal, uint32_t salt);

// The piece whose literal ends at `start`.
INLINE uint32_t piece_before(struct records *records, size_t start, uint32_t salt) {
    cell literal = cell_of(records->text, records->done, start - records->done);
    uint32_t likely = records->pieces[records->last_piece].next;
    if (records->literals.salts[likely] == salt &&
        are_equal(records->text, literal, records->literals.cells[likely]))
        return likely;
    return records->pieces[records->last_piece].next = look_up_piece(records, literal, salt);
}

INLINE void add_record(struct records *records, uint32_t id) {
    if (records->count > records->size / 2)
        records->overflowed = true, records->count = 0;
    records->ids[records->count++] = id;
}

// Ends the open record with a piece that has no hole.
void close_record(struct records *records, uint32_t piece);

// The same, with all that is left up to `end`.
INLINE void end_record(struct records *records, size_t end) {
    close_record(records, records->last_piece = piece_before(records, end, END_SALT));
    records->done = end;
}

// A record draws on no column twice, so a list of any length is many short records.
INLINE void add_value(struct records *records, uint32_t piece, size_t start, size_t end) {
    uint32_t *stamp = &records->stamps[records->pieces[piece].column];
    if (*stamp == records->count + 1)
        close_record(records, 0);
    *stamp = (uint32_t)records->count + 1;
    records->steps[records->step_count++] = records->last_piece = piece;
    records->sizes[records->value_count++] = (uint32_t)(end - start);
    records->done = end;
}

enum { MOST_CUTS = 127 };

// What kind of text a chunk is, to judge by a sample.
struct layout {
    enum { BINARY, PROSE, LINES, JSON, DELIMITED, ALIGNED } kind;
    uint8_t separator;
    bool is_ragged;
    size_t fields;            // in a usual line of a table
    uint16_t cuts[MOST_CUTS]; // where all but the last of them end, if it is aligned
};

struct layout find_layout(struct workspace *work, const uint8_t *chunk, size_t size);

// Moves past one line of a delimited table. `sizes` is scratch for each of its fields.
size_t count_fields(const uint8_t *text, size_t size, size_t *at, uint8_t separator,
                    uint32_t *sizes);

// Each leaves the last record open. They may borrow memory.
void cut_lines(struct workspace *work, struct records *records);
void cut_json(struct workspace *work, struct records *records);
void cut_table(struct workspace *work, struct records *records, const struct layout *layout);
