// The fixed parts of a frame: its start, its chunk headers and its end marker. `format/records.py`
// and `format/parser.py` are the definition.
#pragma once

#include "../huffzip.h"
#include "chunk.h"

enum { START_SIZE = 4, LONGEST_RECORD = 40 };

extern const uint8_t frame_start[START_SIZE];

// A frame so far. It says what the next record begins with, to a writer and a reader alike.
struct frame {
    uint64_t position, offset; // original and stored bytes
    uint32_t link;             // the last chunk's check
};

// The first two write at most LONGEST_RECORD bytes, and return the record's length. A header is
// begun before its body is known; `finish_header` fills in the rest, and moves the frame on.
size_t store_end_marker(const struct frame *frame, uint8_t *record);
size_t begin_header(const struct frame *frame, uint8_t *record);
void finish_header(const struct kernels *kernels, struct frame *frame, uint8_t *record,
                   size_t length, enum model_number model, size_t size, size_t stored,
                   uint64_t digest);

// Follows the records of a file. It starts as all zeros.
struct parser {
    enum { AT_THE_START, IN_A_FRAME, AFTER_A_FRAME, IN_PADDING } state;
    struct frame frame;
};

// A record, which is a chunk's header if it has a size.
struct record {
    size_t length, size, stored;
    enum model_number model;
    uint8_t header[LONGEST_RECORD];
};

// Moves past the record at the start of `data` and, for a chunk, its body. HUFFZIP_CUT_SHORT moves
// nothing, and sets the record's length to how many bytes are needed before asking again.
huffzip_status parse_record(struct parser *parser, const uint8_t *data, size_t size,
                            struct record *record);

// Whether a file that ends here is whole.
INLINE bool may_end(const struct parser *parser) {
    return parser->state == AFTER_A_FRAME || parser->state == IN_PADDING;
}

// Decodes the body of a header into `chunk`, and checks it.
huffzip_status open_chunk(struct workspace *work, const struct record *record, const uint8_t *body,
                          uint8_t *chunk);
