// The tokenizer for tables, whose values belong to columns by their place in a line.
#include "records.h"

// The separators and line breaks of a text, in order.
struct stops {
    const uint8_t *text;
    size_t size, base;
    uint64_t bits;
    uint8_t separator;
};

INLINE uint64_t stops_at(const struct stops *stops) {
    const uint8_t *bytes = stops->text + stops->base;
    return between(bytes, stops->separator, stops->separator) | between(bytes, '\n', '\n');
}

INLINE struct stops stops_from(const uint8_t *text, size_t size, size_t at, uint8_t separator) {
    struct stops stops = {text, size, at, 0, separator};
    stops.bits = stops_at(&stops);
    return stops;
}

INLINE size_t next_stop(struct stops *stops) {
    for (; !stops->bits; stops->bits = stops_at(stops))
        stops->base += 64;
    size_t stop = stops->base + lowest_one(stops->bits);
    stops->bits &= stops->bits - 1;
    return stop;
}

// A quote counts only if its field ends with the one that closes it, so that a stray one, or a
// chunk that starts within quotes, spoils one line at most. Returns 0 if it does not count.
INLINE size_t closing_quote(const struct stops *stops, size_t opening) {
    const uint8_t *text = stops->text;
    size_t at = opening - 1;
    do
        at = find_either(text, at + 2, '"', '"');
    while (at < stops->size && text[at + 1] == '"');
    size_t after = at + 1 + (text[at + 1] == '\r' && text[at + 2] == '\n');
    return at < stops->size && (text[after] == stops->separator || text[after] == '\n') ? at : 0;
}

// Lines that agree in all but their `end` have the same template.
struct line {
    size_t fields, end;
    uint64_t quoted; // a bit for each of the first 64 fields; later ones keep their quotes
    bool has_return;
};

// Gives the size of each field. The last line may end past the text.
INLINE struct line split_line(struct stops *stops, size_t at, uint32_t *sizes) {
    const uint8_t *text = stops->text;
    struct line line = {0};
    for (;; at = line.end) {
        size_t closing = text[at] == '"' ? closing_quote(stops, at) : 0, stop = next_stop(stops);
        size_t quotes = closing && line.fields < 64 ? 2 : 0;
        while (stop < closing)
            stop = next_stop(stops);
        if (quotes)
            line.quoted |= (uint64_t)1 << line.fields;
        sizes[line.fields++] = (uint32_t)(stop - at - quotes);
        line.end = stop + 1;
        if (text[stop] == '\n') {
            line.has_return = stop > at && text[stop - 1] == '\r';
            sizes[line.fields - 1] -= line.has_return;
            return line;
        }
    }
}

// An aligned field takes the spaces before it along.
INLINE struct line split_aligned(const uint8_t *text, size_t at, const struct layout *layout,
                                 uint32_t *sizes) {
    size_t stop = find_either(text, at, '\n', '\n'), done = 0;
    struct line line = {.end = stop + 1, .has_return = stop > at && text[stop - 1] == '\r'};
    size_t width = stop - at - line.has_return;
    for (; line.fields + 1 < layout->fields && layout->cuts[line.fields] < width; line.fields++)
        sizes[line.fields] = (uint32_t)(layout->cuts[line.fields] - done),
        done += sizes[line.fields];
    sizes[line.fields++] = (uint32_t)(width - done);
    return line;
}

// An unusual line has columns of its own, which leaves the table's in step with one another.
static void add_line(struct records *records, struct line line, const struct layout *layout) {
    bool is_unusual = line.fields != layout->fields && !layout->is_ragged;
    for (size_t field = 0, at = records->done; field < line.fields; field++) {
        size_t quote = field < 64 && line.quoted >> field & 1, start = at + quote;
        size_t end = start + records->sizes[records->value_count];
        uint32_t place = (uint32_t)smaller(field, MOST_COLUMNS) << 1 | is_unusual;
        uint32_t piece = piece_before(records, start, place);
        if (!records->pieces[piece].column)
            records->pieces[piece].column = column_for(records, 0, place);
        add_value(records, piece, start, end);
        at = end + quote + (layout->kind == DELIMITED);
    }
    end_record(records, line.end);
}

INLINE void cut_rows(struct records *records, const struct layout *layout) {
    struct stops stops = stops_from(records->text, records->size, 0, layout->separator);
    for (struct line last = {0}; records->done < records->size;) {
        uint32_t *sizes = records->sizes + records->value_count;
        struct line line = layout->kind == DELIMITED
                               ? split_line(&stops, records->done, sizes)
                               : split_aligned(records->text, records->done, layout, sizes);
        if (line.end > records->size)
            return;
        if (line.fields == last.fields && line.quoted == last.quoted &&
            line.has_return == last.has_return) {
            add_record(records, records->ids[records->count - 1]);
            records->value_count += line.fields, records->done = line.end;
        } else {
            size_t count = records->count;
            add_line(records, line, layout);
            last = records->count == count + 1 ? line : (struct line){0};
        }
    }
}

FOR_AVX2 static void cut_rows_avx2(struct records *records, const struct layout *layout) {
    cut_rows(records, layout);
}

void cut_table(struct workspace *work, struct records *records, const struct layout *layout) {
    CALL_FOR_CPU(work->kernels, cut_rows, records, layout);
}

size_t count_fields(const uint8_t *text, size_t size, size_t *at, uint8_t separator,
                    uint32_t *sizes) {
    struct stops stops = stops_from(text, size, *at, separator);
    struct line line = split_line(&stops, *at, sizes);
    *at = line.end;
    return line.fields;
}
