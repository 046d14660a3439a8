// A whole chunk in one call, with the digest that its check is made of: H(body, H(original, 0)).
#pragma once

#include "../models/models.h"

// The most that a body may take: the chunk as one raw block.
INLINE size_t largest_body(size_t size) {
    return size + 1;
}

// Writes a body by a recipe or, if that does not fit in the writer's room, as one raw block under
// `bytes`. Returns the model that it used. With a null `digest`, nothing is hashed.
enum model_number encode_chunk(struct writer *writer, enum model_number model,
                               const struct recipe *recipe, const uint8_t *chunk, size_t size,
                               uint64_t *digest);

// Fills a chunk from all of a body, and returns the digest. Any body is safe.
uint64_t decode_chunk(struct workspace *work, enum model_number model, const uint8_t *body,
                      size_t stored, uint8_t *chunk, size_t size);
