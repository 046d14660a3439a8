// The lowest layer of a body: parameters, and streams of bytes as blocks. `engines/python/body.py`
// is the definition.
//
// Nothing outside the sizes given is read or written. That holds for any input, even one that
// another thread changes during the call.
//
// Here and in the models, a `hasher` is null or else that of the original, which it is told of as
// each piece is done.
#pragma once

#include "../format/hash.h"
#include "../workspace.h"

enum block_kind { RAW, RUN, CODED };

enum {
    LAST_BLOCK = 4, // the bit after the kind
    SIZE_UNIT = 1024,
    SIZE_BITS = 13,
    LONGEST_CODEWORD = 63,
    LONGEST_VARINT = 10,
    WRITER_SLACK = 128, // bytes beyond its room that a writer may spoil
    // In 256ths. On a stream that is so nearly noise, a code is not worth decoding.
    LEAST_SAVING = 5,
};

// Chooses a length for each of `count` positive weights. Returns false if it cannot.
struct scheme {
    bool (*choose_lengths)(void *context, const uint32_t *weights, unsigned count,
                           uint8_t *lengths);
    void *context;
};

extern const struct scheme huffman_scheme;

struct writer {
    struct workspace *work;
    const struct scheme *scheme;
    unsigned level;        // from 1 to 9, or 0 for none
    unsigned least_saving; // in 256ths: a block whose estimate saves less is stored raw
    unsigned model;        // the number of the body's model, which that model may change
    uint8_t *body;         // null for a writer that only measures, and so moves no bits
    size_t size, room;
    uint64_t payload_bits; // in the blocks so far, without their headers and tables
};

// A writer with the same settings, for learning what something would take.
INLINE struct writer measurer_like(const struct writer *writer) {
    return (struct writer){writer->work, writer->scheme, writer->level, writer->least_saving,
                           .room = SIZE_MAX};
}

// Counts `size` more bytes as written, and returns where they go; null if they are not to be.
uint8_t *put_room(struct writer *writer, size_t size);

void put_bytes(struct writer *writer, const void *bytes, size_t size);
void put_integer(struct writer *writer, uint32_t number, size_t bytes);
void put_varint(struct writer *writer, uint64_t number);
void put_stream(struct writer *writer, const uint8_t *stream, size_t size, struct hasher *hasher);

// As one raw block, without a look at its bytes.
void put_raw_stream(struct writer *writer, const uint8_t *stream, size_t size);

// Writes a varint, and returns its end.
uint8_t *store_varint(uint8_t *target, uint64_t number);

// What is left of a body. After a failure it gives zeros, and decodes nothing.
struct reader {
    struct workspace *work;
    const uint8_t *next;
    size_t left;
};

void take_bytes(struct reader *reader, uint8_t *target, size_t count);
uint32_t take_integer(struct reader *reader, size_t bytes);

// A varint has no more bytes than it needs: at most four, or for a long one 64 bits.
uint32_t take_varint(struct reader *reader);
uint64_t take_long_varint(struct reader *reader);

void take_stream(struct reader *reader, uint8_t *stream, size_t size, struct hasher *hasher);

// Decodes streams into borrowed memory, end to end.
uint8_t *take_streams(struct reader *reader, const uint32_t *sizes, size_t count);

INLINE size_t total_of(const uint32_t *sizes, size_t count) {
    size_t total = 0;
    while (count--)
        total += sizes[count];
    return total;
}
