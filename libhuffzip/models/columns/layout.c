// What kind of text a chunk is, to judge by some lines from all over it.
#include "records.h"

enum { PLACES = 8, LINES_AT_A_PLACE = 4, MOST_LINES = PLACES * LINES_AT_A_PLACE };

// Whole lines, with the slack of any text.
struct excerpt {
    uint8_t text[4 * SAMPLE_SIZE + TEXT_SLACK];
    size_t size, count, starts[MOST_LINES + 1];
};

static void take_excerpt(const uint8_t *chunk, size_t size, struct excerpt *excerpt) {
    const size_t room = sizeof excerpt->text - TEXT_SLACK;
    excerpt->size = excerpt->count = excerpt->starts[0] = 0;
    for (size_t place = 0, at = 0; place < PLACES; place++) {
        size_t start = (2 * place + 1) * size / (2 * PLACES);
        bool is_whole = at >= start;
        at = is_whole ? at : start;
        for (size_t lines = 0; lines < LINES_AT_A_PLACE; lines += is_whole, is_whole = true) {
            const uint8_t *end = memchr(chunk + at, '\n', smaller(size - at, room - excerpt->size));
            if (!end)
                break;
            size_t length = (size_t)(end + 1 - chunk) - at;
            if (is_whole && length > 2) {
                memcpy(excerpt->text + excerpt->size, chunk + at, length);
                excerpt->starts[++excerpt->count] = excerpt->size += length;
            }
            at += length;
        }
    }
    end_text(excerpt->text, excerpt->size);
}

// Text in any encoding has few control characters.
static bool is_binary(const struct sample *sample) {
    size_t controls = 0;
    for (size_t at = 0; at + 64 <= sample->size; at += 64)
        controls += count_ones(between(sample->bytes + at, 0, '\t' - 1));
    return 64 * controls > sample->size;
}

// Its marks are common, and no word begins a line.
static bool is_json(const struct sample *sample, const struct excerpt *excerpt) {
    size_t marks = 0, words = 0;
    for (size_t line = 0; line < excerpt->count; line++) {
        const uint8_t *first = excerpt->text + excerpt->starts[line];
        while (*first == ' ' || *first == '\t')
            first++;
        bool is_indented = first > excerpt->text + excerpt->starts[line];
        words += is_letter(*first) || (is_digit(*first) && !is_indented);
    }
    if (4 * words > excerpt->count)
        return false;
    for (size_t at = 0; at + 66 <= sample->size; at += 64) {
        const uint8_t *bytes = sample->bytes + at;
        uint64_t quotes = between(bytes, '"', '"'), commas = between(bytes + 1, ',', ',');
        uint64_t ends = between(bytes, ']', ']') | between(bytes, '}', '}');
        uint64_t breaks = between(bytes + 2, '\n', '\r');
        marks += count_ones((quotes & between(bytes + 1, ':', ':')) | (ends & commas) |
                            (quotes & commas & breaks));
    }
    return marks > sample->size / 512;
}

// A table has the same number of fields in most lines. If it is ragged, it has several in nearly
// all, and no space after its separator as prose does.
static bool is_delimited(const struct excerpt *excerpt, uint8_t separator, uint32_t *sizes,
                         struct layout *layout) {
    size_t fields[MOST_LINES], count = 0, several = 0, usual = 0, spaced = 0, total = 0;
    if (!memchr(excerpt->text, separator, excerpt->size))
        return false;
    for (size_t at = 0; at < excerpt->size && count < MOST_LINES; count++) {
        fields[count] = count_fields(excerpt->text, excerpt->size, &at, separator, sizes);
        several += fields[count] > 2, total += fields[count];
    }
    for (size_t line = 0; line < count; line++) {
        size_t same = 0;
        for (size_t other = 0; other < count; other++)
            same += fields[other] == fields[line];
        if (same > usual && fields[line] > 1)
            usual = same, layout->fields = fields[line];
    }
    layout->kind = DELIMITED, layout->separator = separator, layout->is_ragged = false;
    if (separator == ' ')
        return usual == count;
    size_t spaces = 0;
    for (size_t at = 0; at < excerpt->size; at += 64) {
        uint64_t bits = between(excerpt->text + at + 1, ' ', ' ');
        spaces += count_ones(bits);
        spaced += count_ones(bits & between(excerpt->text + at, separator, separator));
    }
    if (layout->fields == 2 && separator != '\t' && spaces > 2 * count)
        return false; // a line of words that happens to hold one
    layout->is_ragged = 4 * usual < 3 * count;
    return !layout->is_ragged || (8 * several >= 7 * count && 4 * spaced < total);
}

// Fields end where nearly every line has a space, and most of a line is such fields.
static bool is_aligned(const struct excerpt *excerpt, struct layout *layout) {
    enum { WIDEST = 1024 };
    uint8_t filled[WIDEST] = {0};
    size_t width = smaller(excerpt->size / excerpt->count, WIDEST), padding = 0;
    for (size_t line = 0; line < excerpt->count; line++) {
        const uint8_t *bytes = excerpt->text + excerpt->starts[line];
        size_t size = smaller(excerpt->starts[line + 1] - excerpt->starts[line], width);
        for (size_t at = 0; at < size; at++)
            filled[at] += bytes[at] != ' ', padding += bytes[at] == ' ' && bytes[at + 1] == ' ';
    }
    *layout = (struct layout){ALIGNED, .fields = 1};
    for (size_t at = 1; at < width && layout->fields <= MOST_CUTS; at++)
        if (filled[at] <= excerpt->count / 16 && filled[at - 1] > excerpt->count / 16)
            layout->cuts[layout->fields++ - 1] = (uint16_t)at;
    return layout->fields > 2 && padding > excerpt->count &&
           (layout->fields > MOST_CUTS || 2 * (size_t)layout->cuts[layout->fields - 2] > width);
}

// Most lines have a number near their start; or some have a time, and the rest may be stack traces.
static bool is_log(const struct excerpt *excerpt) {
    size_t numbered = 0, timed = 0;
    for (size_t line = 0; line < excerpt->count; line++) {
        const uint8_t *bytes = excerpt->text + excerpt->starts[line];
        size_t size = smaller(excerpt->starts[line + 1] - excerpt->starts[line], 64);
        uint64_t digits = between(bytes, '0', '9') & first_bits(size), pairs = digits & digits >> 1;
        uint64_t colons = between(bytes, ':', ':') >> 2 & pairs & pairs >> 3;
        numbered += digits & 1 || pairs & digits >> 2;
        timed += (colons & colons >> 3 & first_bits(32)) != 0;
    }
    return 2 * numbered > excerpt->count || 16 * timed >= excerpt->count;
}

struct layout find_layout(struct workspace *work, const uint8_t *chunk, size_t size) {
    struct excerpt *excerpt = borrow(work, sizeof *excerpt);
    uint32_t *sizes = borrow(work, sizeof excerpt->text * sizeof *sizes);
    struct layout layout = {.kind = PROSE};
    if (!sizes)
        return layout;
    struct sample sample;
    take_sample(chunk, size, &sample);
    if (is_binary(&sample))
        return (struct layout){.kind = BINARY};
    take_excerpt(chunk, size, excerpt);
    if (is_json(&sample, excerpt))
        return (struct layout){.kind = JSON};
    if (!excerpt->count)
        return layout;
    for (const char *separator = "\t|;,"; *separator; separator++)
        if (is_delimited(excerpt, (uint8_t)*separator, sizes, &layout))
            return layout;
    if (is_aligned(excerpt, &layout) || is_delimited(excerpt, ' ', sizes, &layout))
        return layout;
    return (struct layout){.kind = is_log(excerpt) ? LINES : PROSE};
}
