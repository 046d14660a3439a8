// The packing layer: bytes as one plain stream, as a sparse one, or parsed as by `lz`.
// `models/layers/packing.py` is the definition.
//
// A packing's parameters and its streams are written apart, since `numbers` has all the parameters
// of a chunk first.
#pragma once

#include "../models/lz/lz.h"

enum {
    DEEPEST_BITMAP = 4,
    SPARSE_SHARE = 154, // 256ths: below about this, a bitmap costs what one-bit codewords do
};

// An array of these describes one plane: a sparse packing is followed by that of its bitmap.
struct packing {
    enum { PLAIN, SPARSE, PARSED } kind;
    uint8_t common;        // if it is sparse
    const uint8_t *stream; // the plain stream or the other bytes, which only a writer has
    size_t size;           // of that stream
    struct parsed parsed;
};

typedef struct packing packings_t[DEEPEST_BITMAP + 1];

// Chooses how to store a plane. The result points into it, and into borrowed memory.
void pack(const struct writer *writer, const uint8_t *plane, size_t size, packings_t packings);
void put_packing(struct writer *writer, const struct packing *packing);
void put_plane(struct writer *writer, const struct packing *packing);

void take_packing(struct reader *reader, size_t size, packings_t packings);
void take_plane(struct reader *reader, const struct packing *packing, uint8_t *plane, size_t size);

// With the streams straight after the parameters. The plane to be read may be null after a failure,
// and is returned.
void put_packed(struct writer *writer, const uint8_t *plane, size_t size);
uint8_t *take_packed(struct reader *reader, uint8_t *plane, size_t size);

// Marks the bytes that are not `common` in a bitmap, and gathers them. Returns how many they are.
// Both targets need OVERRUN bytes to spare.
size_t split_sparse(const struct kernels *kernels, const uint8_t *stream, size_t size,
                    uint8_t common, uint8_t *bitmap, uint8_t *others);

// The inverse, from (size + 7) / 8 bytes of bitmap. Any input is safe.
enum status join_sparse(const struct kernels *kernels, const uint8_t *bitmap, const uint8_t *others,
                        size_t other_count, uint8_t common, uint8_t *stream, size_t size);
