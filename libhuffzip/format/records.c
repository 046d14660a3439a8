#include "records.h"

enum {
    MARKER = 0xf9, // and then one of these two
    CHUNK_MARKER = 'C',
    END_MARKER = 'E',
    NOT_A_MODEL = MARKER >> 4, // so that a first chunk cannot look like a marker
    SCHEMES = 5,
    CHECK_SIZE = 4,
    TAIL_SIZE = 1 + 3 + 3 + CHECK_SIZE, // model and scheme, size, stored size, check
};

const uint8_t frame_start[START_SIZE] = {0x89, 'H', 'Z', 1};

static size_t store_place(const struct frame *frame, uint8_t marker, uint8_t *record) {
    record[0] = MARKER, record[1] = marker;
    return (size_t)(store_varint(store_varint(record + 2, frame->position), frame->offset) -
                    record);
}

size_t store_end_marker(const struct frame *frame, uint8_t *record) {
    return store_place(frame, END_MARKER, record);
}

size_t begin_header(const struct frame *frame, uint8_t *record) {
    if (frame->position == 0)
        return TAIL_SIZE;
    size_t length = store_place(frame, CHUNK_MARKER, record);
    memcpy(record + length, &frame->link, CHECK_SIZE);
    return length + CHECK_SIZE + TAIL_SIZE;
}

static uint32_t check_of(const struct kernels *kernels, const uint8_t *header, size_t length,
                         uint64_t digest) {
    return (uint32_t)hash_of(kernels, header, length - CHECK_SIZE, digest);
}

static void advance(struct frame *frame, const uint8_t *header, size_t length, size_t size,
                    size_t stored) {
    frame->position += size, frame->offset += length + stored;
    memcpy(&frame->link, header + length - CHECK_SIZE, CHECK_SIZE);
}

void finish_header(const struct kernels *kernels, struct frame *frame, uint8_t *record,
                   size_t length, enum model_number model, size_t size, size_t stored,
                   uint64_t digest) {
    store_word(record + length - TAIL_SIZE, model << 4 | size << 8 | (uint64_t)stored << 32);
    uint32_t check = check_of(kernels, record, length, digest);
    memcpy(record + length - CHECK_SIZE, &check, CHECK_SIZE);
    advance(frame, record, length, size, stored);
}

// Holds the data to a record's first `known` bytes, as far as the data goes.
static huffzip_status expect(const struct record *record, size_t known, const uint8_t *data,
                             size_t size) {
    if (size && memcmp(data, record->header, smaller(size, known)))
        return HUFFZIP_DAMAGED;
    return size < record->length ? HUFFZIP_CUT_SHORT : HUFFZIP_OK;
}

static huffzip_status parse_padding(struct parser *parser, const uint8_t *data, size_t size,
                                    struct record *record) {
    parser->state = IN_PADDING;
    record->length = size ? size : LONGEST_RECORD;
    if (size == 0)
        return HUFFZIP_CUT_SHORT;
    return data[0] || memcmp(data, data + 1, size - 1) ? HUFFZIP_DAMAGED : HUFFZIP_OK;
}

static huffzip_status parse_start(struct parser *parser, const uint8_t *data, size_t size,
                                  struct record *record) {
    memcpy(record->header, frame_start, record->length = START_SIZE);
    huffzip_status status = expect(record, START_SIZE - 1, data, size);
    if (status != HUFFZIP_OK)
        return status;
    if (data[START_SIZE - 1] != frame_start[START_SIZE - 1])
        return HUFFZIP_NEWER;
    *parser = (struct parser){IN_A_FRAME, {.offset = START_SIZE}};
    return HUFFZIP_OK;
}

static huffzip_status parse_end(struct parser *parser, const uint8_t *data, size_t size,
                                struct record *record) {
    record->length = store_end_marker(&parser->frame, record->header);
    huffzip_status status = expect(record, record->length, data, size);
    if (status == HUFFZIP_OK)
        parser->state = AFTER_A_FRAME;
    return status;
}

static huffzip_status parse_header(struct parser *parser, const uint8_t *data, size_t size,
                                   struct record *record) {
    size_t length = record->length = begin_header(&parser->frame, record->header);
    huffzip_status status = expect(record, length - TAIL_SIZE, data, size);
    if (status != HUFFZIP_OK)
        return status;
    memcpy(record->header, data, length); // and is read only there, in case the input changes
    uint64_t tail = load_word(record->header + length - TAIL_SIZE);
    size_t model = tail >> 4 & 15, scheme = tail & 15;
    size_t original = tail >> 8 & 0xffffff, stored = tail >> 32 & 0xffffff;
    if (model == NOT_A_MODEL)
        return HUFFZIP_DAMAGED;
    if (model >= MODELS || scheme >= SCHEMES)
        return HUFFZIP_NEWER;
    if (!original || original > LARGEST_CHUNK || !stored || stored > largest_body(original))
        return HUFFZIP_DAMAGED;
    record->model = (enum model_number)model, record->size = original, record->stored = stored;
    advance(&parser->frame, record->header, length, original, stored);
    return HUFFZIP_OK;
}

huffzip_status parse_record(struct parser *parser, const uint8_t *data, size_t size,
                            struct record *record) {
    static const uint8_t end[] = {MARKER, END_MARKER};
    record->size = record->stored = 0;
    if (parser->state == IN_PADDING || (parser->state == AFTER_A_FRAME && size && !data[0]))
        return parse_padding(parser, data, size, record);
    if (parser->state != IN_A_FRAME)
        return parse_start(parser, data, size, record);
    if (!size || !memcmp(data, end, smaller(size, sizeof end)))
        return parse_end(parser, data, size, record);
    return parse_header(parser, data, size, record);
}

huffzip_status open_chunk(struct workspace *work, const struct record *record, const uint8_t *body,
                          uint8_t *chunk) {
    uint64_t digest = decode_chunk(work, record->model, body, record->stored, chunk, record->size);
    // Each buffer grows to its largest loan, and forged chunks could enlarge one after another.
    trim_scratch(work, 8 * LARGEST_CHUNK);
    uint32_t check = check_of(work->kernels, record->header, record->length, digest);
    if (require(work, !memcmp(&check, record->header + record->length - CHECK_SIZE, CHECK_SIZE),
                WRONG_CHECK))
        return HUFFZIP_OK;
    return work->status == NO_MEMORY ? HUFFZIP_NO_MEMORY : HUFFZIP_DAMAGED;
}
