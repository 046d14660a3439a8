// What must hold for any input, on every kernel set. A failure aborts.
//
// Each buffer given to the codec is a heap block of the exact size, so that AddressSanitizer sees
// one byte too many.
#pragma once

#include "format/records.h"
#include "require.h"

// The sets that this CPU runs, and the AVX-512 set on stand-ins.
extern const struct kernels **sets;
extern int set_count;
void find_sets(void);

// The one workspace of the checks, made ready for a call on that set.
struct workspace *work_on(int set);

// Of all that the checks have written or chosen, to compare between CPUs.
extern uint64_t digest;

// All sets write the same blocks, which decode to the stream; damaged copies are decoded too. An
// odd seed lengthens some codewords, which makes deep and incomplete trees.
void check_encoding(const uint8_t *stream, size_t size, uint64_t seed);

// All sets decode this body alike, or refuse it alike. Returns their verdict, and sets `*found` to
// the chunk's digest.
enum status check_body(enum model_number model, const uint8_t *body, size_t stored, size_t size,
                       uint64_t *found);

// All sets write the same body by a recipe, and it decodes to the chunk; damaged copies are decoded
// too. The encoder also stays in bounds when its input changes between counting and coding.
void check_recipe(enum model_number model, const struct recipe *recipe, const uint8_t *chunk,
                  size_t size, uint64_t seed);

// All sets propose the same recipe for a chunk, which passes `check_recipe`, and probe it alike.
void check_model(enum model_number model, const uint8_t *chunk, size_t size, uint64_t seed);

// Reshapes bytes into records of counters, decimals, labels and sparse values, and gives a recipe
// that has the integers layer store them.
struct recipe make_records(uint8_t *data, size_t size, uint64_t seed);

// What `check_recipe` has seen written: a bit for each model, and for each form of a lone column.
extern unsigned models_seen, forms_seen;

// The steps within the models undo each other, and are safe when given these bytes for streams.
void check_steps(const uint8_t *data, size_t size, uint64_t seed);

// A plain decoder gives these bytes, at least one, back from their parse.
void check_parse(const uint8_t *data, size_t size, unsigned effort);

// Makes `lz` streams of any bytes: nearly valid ones, which reach deep into the decoder. All sets
// agree on them with a plain decoder. Returns whether they were valid.
bool check_forged_matches(const uint8_t *data, size_t size);
