// What each model offers. The module of the same name in the Python's `models/` is its definition.
#pragma once

#include "../layers/sample.h"

enum { LARGEST_CHUNK = 1 << 23, BEST_LEVEL = 9, WIDEST_RECORD = 1024 };

// By their numbers in the format. `numbers` has two: the second is for the integers layer.
enum model_number {
    BYTES_MODEL,
    PLANES_MODEL,
    BWT_MODEL,
    LZ_MODEL,
    NUMBERS_MODEL,
    INTEGERS_MODEL,
    COLUMNS_MODEL,
    MODELS
};

// How to store a chunk under a model. One for arrays takes it for `lead` bytes and then records of
// `stride` bytes; what the `fields` mean is that model's own affair.
struct recipe {
    unsigned level; // 0 for none
    size_t promise; // the size that the search expects, if a sample cannot show it; or 0
    size_t par;     // if it is to be tried first, a size that no other model is likely to reach
    size_t stride, lead, field_count;
    uint8_t fields[WIDEST_RECORD];
};

// What the caller knows of a chunk, and asks for.
struct request {
    size_t element_size; // or 0
    bool forced;         // whether a recipe is wanted however poor it looks
};

// A chunk has from 1 to LARGEST_CHUNK bytes. Scratch that these borrow is the caller's to give
// back.
struct model {
    // Fills in a recipe, which already has its level and a stride of 1, and returns whether it is
    // worth trying. Null if there is nothing to choose.
    bool (*propose)(struct workspace *work, const uint8_t *chunk, size_t size,
                    struct request request, struct recipe *recipe);
    // Whether the recipe may take under `target` bytes, although a sample suggests `expected`. Null
    // if a sample shows all that the model gains.
    bool (*probe)(struct workspace *work, const uint8_t *chunk, size_t size,
                  const struct recipe *recipe, size_t expected, size_t target);
    void (*write)(struct writer *writer, const uint8_t *chunk, size_t size,
                  const struct recipe *recipe, struct hasher *hasher);
    // Any body is safe.
    void (*read)(struct reader *reader, uint8_t *chunk, size_t size, struct hasher *hasher);
};

extern const struct model planes_model, bwt_model, lz_model, numbers_model, integers_model,
    columns_model;
extern const struct model *const all_models[MODELS];

// Short text gets `bytes` or `lz`, so that `huffzip_compress` can write it in one call.
INLINE bool is_text_message(const uint8_t *chunk, size_t size, struct request request) {
    return size <= SAMPLE_SIZE && !request.forced && !request.element_size && is_text(chunk, size);
}

// Data that shrinks so far is mostly patterns, of which a short sample shows too little.
INLINE bool is_regular(size_t stored, size_t size) {
    return stored < size / 16;
}

// An array's lead bytes and remainder, which lie around as many whole records as fit. Both return
// how many those are. The lead is less than the stride, and no more than the size.
INLINE size_t put_edges(struct writer *writer, size_t lead, size_t stride, const uint8_t *chunk,
                        size_t size) {
    size_t remainder = (size - lead) % stride;
    put_bytes(writer, chunk, lead);
    put_bytes(writer, chunk + size - remainder, remainder);
    return (size - lead) / stride;
}

INLINE size_t take_edges(struct reader *reader, size_t lead, size_t stride, uint8_t *chunk,
                         size_t size) {
    size_t remainder = (size - lead) % stride;
    take_bytes(reader, chunk, lead);
    take_bytes(reader, chunk + size - remainder, remainder);
    return (size - lead) / stride;
}
