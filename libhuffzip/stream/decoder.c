// The streaming decoder. It gathers a record, and after a header its body.
#include <stdlib.h>

#include "../format/records.h"

struct huffzip_decoder {
    struct workspace work;
    huffzip_status status;
    struct parser parser;
    struct record record; // while it has a size, its body is being gathered
    size_t gathered;
    uint8_t record_bytes[LONGEST_RECORD], *body;
};

// Parses what has been gathered, which at least tells how much more is needed.
static void try_record(huffzip_decoder *decoder) {
    huffzip_status status =
        parse_record(&decoder->parser, decoder->record_bytes, decoder->gathered, &decoder->record);
    if (status == HUFFZIP_CUT_SHORT)
        return;
    decoder->status = status, decoder->gathered = 0;
    if (status == HUFFZIP_OK && !decoder->record.size)
        try_record(decoder);
}

huffzip_decoder *huffzip_decoder_new(void) {
    huffzip_decoder *decoder = calloc(1, sizeof *decoder);
    if (decoder) {
        open_workspace(&decoder->work, kernel_set(0));
        try_record(decoder);
    }
    return decoder;
}

void huffzip_decoder_free(huffzip_decoder *decoder) {
    if (decoder)
        close_workspace(&decoder->work);
    free(decoder);
}

size_t huffzip_decoder_wanted(const huffzip_decoder *decoder) {
    const struct record *record = &decoder->record;
    return (record->size ? record->stored : record->length) - decoder->gathered;
}

// Takes the next part of a body, and returns the chunk if that was the last. A body that comes in
// one piece is decoded where it lies.
static const uint8_t *add_to_body(huffzip_decoder *decoder, const uint8_t *part, size_t size) {
    struct workspace *work = &decoder->work;
    const struct record *record = &decoder->record;
    bool whole = size == record->stored;
    if (decoder->gathered == 0) {
        give_back(work, &work->first);
        decoder->body = borrow(work, whole ? 0 : record->stored);
    }
    if (decoder->body && !whole)
        memcpy(decoder->body + decoder->gathered, part, size);
    if (decoder->body && size < huffzip_decoder_wanted(decoder)) {
        decoder->gathered += size;
        return NULL;
    }
    uint8_t *chunk = borrow(work, record->size);
    decoder->status =
        chunk ? open_chunk(work, record, whole ? part : decoder->body, chunk) : HUFFZIP_NO_MEMORY;
    return decoder->status == HUFFZIP_OK ? chunk : NULL;
}

huffzip_status huffzip_decoder_feed(huffzip_decoder *decoder, const void *input, size_t size,
                                    size_t *used, const void **output, size_t *output_size) {
    *used = *output_size = 0, *output = NULL;
    while (decoder->status == HUFFZIP_OK && *used < size && !*output) {
        const uint8_t *part = (const uint8_t *)input + *used;
        size_t taken = smaller(size - *used, huffzip_decoder_wanted(decoder));
        *used += taken;
        if (!decoder->record.size) {
            memcpy(decoder->record_bytes + decoder->gathered, part, taken);
            decoder->gathered += taken;
            try_record(decoder);
        } else if ((*output = add_to_body(decoder, part, taken))) {
            *output_size = decoder->record.size;
            decoder->gathered = 0;
            try_record(decoder);
        }
    }
    return decoder->status;
}

huffzip_status huffzip_decoder_finish(const huffzip_decoder *decoder) {
    if (decoder->status != HUFFZIP_OK)
        return decoder->status;
    return may_end(&decoder->parser) && !decoder->gathered ? HUFFZIP_OK : HUFFZIP_CUT_SHORT;
}
