// The encoder: from records to a body.
#include "write.h"
#include "records.h"

enum { SHORTEST_ALONE = 256 }; // values: shorter columns share a pool

struct encoder {
    struct writer *writer;
    struct records records;
    struct texts texts;
    uint32_t *starts;                   // of each template among the steps
    uint32_t counts[MOST_COLUMNS + 1];  // of each column's values
    uint16_t numbers[MOST_COLUMNS + 1]; // of each column in the body
    uint16_t order[MOST_COLUMNS];       // the inverse, less 1
    size_t column_count, alone;         // the first so many have a pool each
};

static bool find_marker(const struct kernels *kernels, const uint8_t *text, size_t size,
                        uint8_t *marker) {
    if (!memchr(text, *marker = 0, size))
        return true;
    uint32_t found[256];
    count_bytes(kernels, text, size, found);
    while (*marker < 255 && found[*marker])
        ++*marker;
    return !found[*marker];
}

static bool cut_records(struct workspace *work, struct records *records,
                        const struct layout *layout) {
    scratch_mark mark = mark_scratch(work);
    if (layout->kind == JSON)
        cut_json(work, records);
    else if (layout->kind == DELIMITED || layout->kind == ALIGNED)
        cut_table(work, records, layout);
    else
        cut_lines(work, records);
    give_back(work, mark);
    if (records->done < records->size || records->open < records->step_count)
        end_record(records, records->size);
    return all_is_well(work) && !records->overflowed && !records->literals.overflowed &&
           !records->templates.overflowed && records->value_count + records->count <= records->size;
}

// Counts the values, and puts the long columns first.
static void order_columns(struct encoder *encoder) {
    const struct records *records = &encoder->records;
    size_t templates = records->templates.count;
    const uint32_t *uses =
        count_ids(encoder->writer->work, (struct series){records->ids, records->count, templates});
    encoder->starts = borrow(encoder->writer->work, (templates + 1) * sizeof *encoder->starts);
    if (!encoder->starts)
        return;
    memset(encoder->counts, 0, (records->columns.count + 1) * sizeof *encoder->counts);
    encoder->starts[0] = encoder->numbers[0] = 0;
    for (size_t i = 0, id = 0; i < records->step_count; i++) {
        size_t column = records->pieces[records->steps[i]].column;
        encoder->counts[column] += uses[id];
        if (!column)
            encoder->starts[++id] = (uint32_t)i + 1;
    }
    encoder->column_count = 0;
    for (int pooled = 0; pooled < 2; pooled++) {
        encoder->alone = encoder->column_count;
        for (uint16_t column = 1; column <= records->columns.count; column++)
            if ((encoder->counts[column] < SHORTEST_ALONE) == pooled) {
                encoder->order[encoder->column_count] = column;
                encoder->numbers[column] = (uint16_t)++encoder->column_count;
            }
    }
}

// Room for a series, with a zero before it to be the context of its first value.
static uint32_t *borrow_ids(struct workspace *work, size_t count) {
    uint32_t *ids = borrow(work, (count + 2) * sizeof *ids);
    return ids ? *ids = 0, ids + 1 : NULL;
}

static void put_templates(struct encoder *encoder) {
    struct writer *writer = encoder->writer;
    const struct records *records = &encoder->records;
    scratch_mark mark = mark_scratch(writer->work);
    size_t most = records->literals.count;
    struct series pieces = {borrow_ids(writer->work, records->step_count),
                            .count = records->step_count};
    uint32_t *numbers = borrow_zeros(writer->work, most * sizeof *numbers);
    uint64_t *columns = borrow(writer->work, most * sizeof *columns);
    cell *literals = borrow(writer->work, most * sizeof *literals + TEXT_SLACK);
    if (!literals)
        return;
    for (size_t i = 0; i < pieces.count; i++) {
        uint32_t piece = records->steps[i];
        if (!numbers[piece]) {
            literals[pieces.entries] = records->literals.cells[piece];
            columns[pieces.entries] = encoder->numbers[records->pieces[piece].column];
            numbers[piece] = (uint32_t)++pieces.entries;
        }
        pieces.ids[i] = numbers[piece] - 1;
    }
    put_varint(writer, pieces.count);
    put_references(writer, &pieces, 0, NULL);
    put_entries(writer, &encoder->texts, (struct entries){records->text, literals, pieces.entries});
    put_integers(writer, (struct column){columns, pieces.entries, 0, 1 << DIGITS});
    give_back(writer->work, mark);
}

// All values, column after column, in borrowed memory.
static cell *gather_values(struct encoder *encoder) {
    struct workspace *work = encoder->writer->work;
    const struct records records = encoder->records;
    cell *cells = borrow(work, records.value_count * sizeof *cells + TEXT_SLACK), *free = cells;
    scratch_mark mark = mark_scratch(work);
    cell **next = borrow(work, (encoder->column_count + 1) * sizeof *next);
    struct gap {
        uint32_t size, column;
    } *gaps = borrow(work, records.step_count * sizeof *gaps);
    if (!gaps)
        return NULL;
    for (size_t i = 0; i < encoder->column_count; free += encoder->counts[encoder->order[i++]])
        next[encoder->order[i]] = free;
    for (size_t i = 0; i < records.step_count; i++)
        gaps[i] = (struct gap){(uint32_t)size_of(records.literals.cells[records.steps[i]]),
                               records.pieces[records.steps[i]].column};
    const uint32_t *size = records.sizes;
    for (size_t i = 0, at = 0; i < records.count; i++)
        for (const struct gap *gap = gaps + encoder->starts[records.ids[i]];
             at += gap->size, gap->column; gap++)
            *next[gap->column]++ = cell_of(records.text, at, *size), at += *size++;
    give_back(work, mark);
    return cells;
}

// Numbers the values by their entries. Where nearly all are new, the rest are taken to be so too.
INLINE void number_values(struct index *given, const cell *cells, struct series *series) {
    enum { PATIENCE = 4096 };
    struct index index = *given;
    index.salts = NULL;
    size_t i = 0, count = series->count;
    for (size_t end = smaller(PATIENCE, count); i < end;
         end = 16 * index.count > 15 * i ? 0 : count)
        for (; i < end; i++)
            series->ids[i] = number_cell(&index, cells[i], 0);
    if (i < count || 64 * index.count > 63 * count) {
        memcpy(index.cells, cells, (index.count = count) * sizeof *cells);
        for (i = 0; i < count; i++)
            series->ids[i] = (uint32_t)i;
    }
    series->entries = index.count, series->ids[count] = 0;
}

FOR_AVX2 static void number_values_avx2(struct index *index, const cell *cells,
                                        struct series *series) {
    number_values(index, cells, series);
}

static void put_pool(struct encoder *encoder, const cell *cells, struct series *series,
                     size_t earlier) {
    struct workspace *work = encoder->writer->work;
    scratch_mark mark = mark_scratch(work);
    struct index index =
        new_index(work, encoder->records.text, series->count, false, series->count / 2);
    if (!index.slots)
        return;
    CALL_FOR_CPU(work->kernels, number_values, &index, cells, series);
    struct entries entries = {index.text, index.cells, series->entries};
    put_references(encoder->writer, series, earlier, &entries);
    put_entries(encoder->writer, &encoder->texts, entries);
    give_back(work, mark);
}

// The pools' series take the place of the values' sizes.
static void put_series(struct encoder *encoder) {
    struct writer *writer = encoder->writer;
    struct records *records = &encoder->records;
    struct series *series = borrow(writer->work, (encoder->alone + 2) * sizeof *series);
    const cell *cells = gather_values(encoder);
    if (!cells)
        return;
    series[0] = (struct series){records->ids, records->count, records->templates.count};
    records->ids[records->count] = records->sizes[0] = 0;
    put_varint(writer, records->count);
    put_references(writer, series, 0, NULL);
    uint32_t *ids = records->sizes + 1;
    for (size_t pool = 1, done = 0; done < encoder->column_count; pool++) {
        size_t end = done < encoder->alone ? done + 1 : encoder->column_count, count = 0;
        put_varint(writer, end - done);
        while (done < end)
            count += encoder->counts[encoder->order[done++]];
        series[pool] = (struct series){ids, .count = count};
        put_pool(encoder, cells, &series[pool], pool);
        cells += count, ids += count + 1;
    }
}

// Texts are nearly always worth parsing, although their first ones may not show it.
static void put_texts(struct writer *writer, struct texts texts) {
    enum { SHORTEST_PARSED = 256 };
    struct packing packing = {PLAIN, .stream = texts.bytes, .size = texts.size};
    if (texts.size >= SHORTEST_PARSED) {
        parse_bytes(writer, texts.bytes, texts.size, &packing.parsed);
        if (estimate_parsed(writer->work, &packing.parsed) <
            impression_of(writer->work->kernels, texts.bytes, texts.size).bits)
            packing.kind = PARSED;
    }
    struct writer packed = measurer_like(writer), sorted = packed;
    if (writer->level == BEST_LEVEL) {
        put_plane(&packed, &packing);
        bwt_model.write(&sorted, texts.bytes, texts.size, NULL, NULL);
    }
    put_integer(writer, texts.marker, 1);
    put_varint(writer, texts.size);
    put_varint(writer, sorted.size < packed.size);
    if (sorted.size < packed.size) {
        bwt_model.write(writer, texts.bytes, texts.size, NULL, NULL);
    } else {
        put_packing(writer, &packing);
        put_plane(writer, &packing);
    }
}

// The texts come first in a body, but are known last. Returns false if the chunk is past a limit.
static bool try_columns(struct writer *writer, const uint8_t *chunk, size_t size) {
    struct workspace *work = writer->work;
    struct encoder *encoder = borrow(work, sizeof *encoder);
    uint8_t *text = borrow(work, size + TEXT_SLACK); // a copy, which cannot change
    struct writer rest = *writer;
    rest.body = writer->body ? borrow(work, writer->room + WRITER_SLACK) : NULL;
    if (!all_is_well(work))
        return false;
    encoder->writer = &rest,
    encoder->texts = (struct texts){.bytes = borrow(work, 2 * size + TEXT_SLACK)};
    end_text(memcpy(text, chunk, size), size);
    scratch_mark mark = mark_scratch(work);
    struct layout layout = find_layout(work, text, size);
    if (!find_marker(work->kernels, text, size, &encoder->texts.marker) ||
        !start_records(work, &encoder->records, text, size) ||
        !cut_records(work, &encoder->records, &layout))
        return false;
    order_columns(encoder);
    if (!all_is_well(work))
        return false;
    put_varint(&rest, encoder->column_count);
    put_templates(encoder);
    put_series(encoder);
    give_back(work, mark);

    struct texts texts = encoder->texts;
    if (!all_is_well(work) || texts.size > size)
        return false;
    put_texts(writer, texts);
    put_bytes(writer, rest.body, rest.size);
    writer->payload_bits += rest.payload_bits;
    return true;
}

static void write_columns(struct writer *writer, const uint8_t *chunk, size_t size,
                          const struct recipe *recipe, struct hasher *hasher) {
    scratch_mark mark = mark_scratch(writer->work);
    writer->least_saving = LEAST_SAVING;
    if (try_columns(writer, chunk, size))
        return;
    give_back(writer->work, mark);
    writer->model = LZ_MODEL;
    lz_model.write(writer, chunk, size, recipe, hasher);
}

// What a model makes of a part from the middle of a chunk.
static size_t measure_part(struct workspace *work, const struct model *model, unsigned level,
                           const uint8_t *chunk, size_t size, size_t part) {
    scratch_mark mark = mark_scratch(work);
    struct writer measurer = {work, &huffman_scheme, level, .room = SIZE_MAX};
    model->write(&measurer, chunk + (size - part) / 2, part, NULL, NULL);
    give_back(work, mark);
    return measurer.size;
}

// A sample has too few records to show what their columns gain, so a text of a known layout is
// tried first and whole. So is any other long text, if a part of it gains an eighth. The par is
// what a quick parse of a part suggests, less what the whole may gain by its length: more if it is
// short, and any amount if it is regular.
static bool propose_columns(struct workspace *work, const uint8_t *chunk, size_t size,
                            struct request request, struct recipe *recipe) {
    enum { PARTS = 64, SHORTEST_PART = 16 * 1024 };
    if (request.forced || request.element_size || size <= SAMPLE_SIZE)
        return request.forced;
    size_t part = size / PARTS < SHORTEST_PART ? smaller(size / 4, SHORTEST_PART) : size / PARTS;
    struct layout layout = find_layout(work, chunk, size);
    if (layout.kind == BINARY || (layout.kind == PROSE && size < PARTS * SHORTEST_PART))
        return false;
    uint64_t parsed = measure_part(work, &lz_model, 1, chunk, size, part);
    size_t quarters = is_regular((size_t)parsed, part) ? 0 : size < 8 * SHORTEST_PART ? 2 : 3;
    recipe->par = 1 + (size_t)(parsed * size / part * quarters / 4);
    return layout.kind != PROSE ||
           8 * measure_part(work, &columns_model, 1, chunk, size, part) < 7 * parsed;
}

const struct model columns_model = {
    .propose = propose_columns, .write = write_columns, .read = read_columns};
