// The `numbers` model. `models/numbers/` is the definition.
#pragma once

#include "../../layers/digits.h"
#include "../../layers/integers/integers.h"

// In a recipe's field: it has more to it than differences of its bytes can find.
enum { NEEDS_INTEGERS = 64 };

struct strides {
    size_t count, sizes[4];
};

// The element size is a hint, or 0. It only adds to what is found without it. Text is not
// searched for wide records.
struct strides likely_strides(const struct kernels *kernels, const uint8_t *chunk, size_t size,
                              size_t element_size, bool text);

// Finds the stride, lead and fields that look cheapest, and what they promise.
void find_records(struct workspace *work, const uint8_t *chunk, size_t size, size_t element_size,
                  struct recipe *recipe);

// A body that has each field as a column of the integers layer, under INTEGERS_MODEL.
void write_fields(struct writer *writer, const uint8_t *chunk, size_t size,
                  const struct recipe *recipe);
