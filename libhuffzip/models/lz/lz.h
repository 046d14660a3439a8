// The `lz` model. `models/lz/` is the definition.
#pragma once

#include "../models.h"

enum lz_stream {
    LITERALS,
    TOKENS,
    LONG_EXTRAS,
    RUN_EXTRAS,
    LENGTH_EXTRAS,
    SHORT_BYTES,
    NEAR_HIGH_BYTES,
    FAR_HIGH_BYTES,
    FAR_MIDDLE_BYTES,
    LOW_BYTES,
    LZ_STREAMS,
    FIRST_SPARSE = RUN_EXTRAS, // from here on, a stream has a byte for some of the tokens
};

enum {
    SHORTEST_MATCH = 3,
    RUN_ESCAPE = 3,
    LENGTH_ESCAPE = 15,
    EXTRA_ESCAPE = 255,
    REPEATS = 4, // numbers below this repeat an earlier match's offset

    LZ_WINDOW = 1 << 22, // the largest chunk that the parsers take
    LZ_EFFORTS = 8,
    DEFAULT_EFFORT = 3,
    BEYOND_SAMPLE = 1024, // a sample shows the repeats that are nearer than this
    LZ_TILE = 1024,       // matches that are written, or read, together
};

// The ten streams, which only a writer has, and their sizes.
struct parsed {
    unsigned level;
    uint32_t sizes[LZ_STREAMS];
    uint8_t *streams[LZ_STREAMS];
};

// Parses at the writer's level, into borrowed memory. After a failure the streams are empty.
void parse_bytes(const struct writer *writer, const uint8_t *bytes, size_t size,
                 struct parsed *parsed);
size_t estimate_parsed(const struct workspace *work, const struct parsed *parsed); // in bits

void put_parsed_sizes(struct writer *writer, const struct parsed *parsed);
void put_parsed_streams(struct writer *writer, const struct parsed *parsed);
void take_parsed_sizes(struct reader *reader, size_t size, uint32_t sizes[LZ_STREAMS]);
void take_parsed_streams(struct reader *reader, const uint32_t sizes[LZ_STREAMS], uint8_t *target,
                         size_t size, struct hasher *hasher);

// One parse, with an effort from 1 to LZ_EFFORTS.
void lz_split(struct workspace *work, const uint8_t *chunk, size_t size, unsigned effort,
              struct parsed *parsed);

// The inverse, from streams that lie end to end. Any bytes and any sizes are safe: nothing outside
// the streams and the chunk is read or written, however briefly.
void lz_join(struct workspace *work, const uint8_t *streams, const uint32_t sizes[LZ_STREAMS],
             uint8_t *chunk, size_t size, struct hasher *hasher);

// Whether repeats from `nearest` bytes back or more would save over `needed` of the bits that a
// chunk costs without them. Much quicker than a parse, whatever the answer.
bool has_repeats(struct workspace *work, const uint8_t *chunk, size_t size, size_t cost,
                 size_t needed, size_t nearest);
