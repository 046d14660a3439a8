#include "records.h"

enum { MOST_PIECES = 1 << 17, MOST_TEMPLATES = 1 << 18, MOST_STEPS = 1 << 20 };

bool start_records(struct workspace *work, struct records *records, const uint8_t *text,
                   size_t size) {
    size_t pieces = smaller(size + 2, MOST_PIECES), templates = smaller(size, MOST_TEMPLATES);
    *records = (struct records){text, size, .step_room = smaller(size, MOST_STEPS)};
    records->steps =
        borrow(work, (records->step_room + MOST_COLUMNS + 2) * sizeof(uint32_t) + TEXT_SLACK);
    records->literals = new_index(work, text, pieces, true, size / 128);
    records->columns = new_index(work, text, MOST_COLUMNS, true, smaller(size / 128, MOST_COLUMNS));
    records->templates = new_index(work, (uint8_t *)records->steps, templates, false, size / 128);
    records->pieces = borrow(work, pieces * sizeof *records->pieces);
    records->ids = borrow(work, (size / 2 + 3) * sizeof *records->ids);
    records->sizes = borrow(work, (size + MOST_COLUMNS + 2) * sizeof *records->sizes);
    records->stamps = borrow_zeros(work, (MOST_COLUMNS + 1) * sizeof *records->stamps);
    if (!records->stamps)
        return false;
    *records->ids++ = 0;                 // the context of the first
    look_up_piece(records, 0, END_SALT); // piece 0 ends a record and does nothing else
    return true;
}

uint16_t column_for(struct records *records, cell name, uint32_t salt) {
    return (uint16_t)(1 + number_cell(&records->columns, name, salt));
}

uint32_t look_up_piece(struct records *records, cell literal, uint32_t salt) {
    size_t known = records->literals.count;
    uint32_t piece = number_cell(&records->literals, literal, salt);
    if (piece == known)
        records->pieces[piece] = (struct piece){0};
    return piece;
}

// Step by step, since a wider load would have to wait for the stores.
INLINE bool is_open_record(const struct records *records, uint32_t id) {
    const uint32_t *steps = records->steps + records->open;
    size_t count = records->step_count - records->open;
    if (id >= records->templates.count)
        return false;
    const cell *template = &records->templates.cells[id];
    if (count < 2 || size_of(*template) != count * sizeof *steps)
        return false;
    const uint32_t *known = records->steps + (uint32_t)*template / sizeof *steps;
    while (count && steps[count - 1] == known[count - 1])
        count--;
    return !count;
}

void close_record(struct records *records, uint32_t piece) {
    struct index *templates = &records->templates;
    uint32_t last =
        records->open < records->step_count ? records->steps[records->step_count - 1] : 0;
    uint32_t *id = &records->pieces[last].ended;
    records->steps[records->step_count++] = piece;
    if (!is_open_record(records, *id)) {
        cell steps = cell_of(templates->text, records->open * sizeof(uint32_t),
                             (records->step_count - records->open) * sizeof(uint32_t));
        size_t known = templates->count;
        *id = number_cell(templates, steps, 0);
        records->overflowed |= records->step_count > records->step_room;
        if (*id == known && !records->overflowed)
            records->open = records->step_count;
    }
    records->step_count = records->open;
    add_record(records, *id);
}
