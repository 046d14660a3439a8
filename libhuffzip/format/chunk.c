#include "chunk.h"

#include "../layers/sample.h"

static void write_bytes(struct writer *writer, const uint8_t *chunk, size_t size,
                        const struct recipe *recipe, struct hasher *hasher) {
    (void)recipe;
    put_stream(writer, chunk, size, hasher);
}

static bool probe_bytes(struct workspace *work, const uint8_t *chunk, size_t size,
                        const struct recipe *recipe, size_t expected, size_t target) {
    return recipe->level == BEST_LEVEL ||
           may_gain_by_blocks(work->kernels, chunk, size, expected, target);
}

static const struct model bytes_model = {
    .probe = probe_bytes, .write = write_bytes, .read = take_stream};

const struct model *const all_models[MODELS] = {
    [BYTES_MODEL] = &bytes_model,     [PLANES_MODEL] = &planes_model,
    [BWT_MODEL] = &bwt_model,         [LZ_MODEL] = &lz_model,
    [NUMBERS_MODEL] = &numbers_model, [INTEGERS_MODEL] = &integers_model,
    [COLUMNS_MODEL] = &columns_model,
};

enum model_number encode_chunk(struct writer *writer, enum model_number model,
                               const struct recipe *recipe, const uint8_t *chunk, size_t size,
                               uint64_t *digest) {
    struct workspace *work = writer->work;
    if (!all_is_well(work))
        return model;
    scratch_mark mark = mark_scratch(work);
    struct hasher hasher;
    start_hash(&hasher, work->kernels, chunk, size, 0);
    writer->model = model, writer->level = recipe->level, writer->least_saving = 0;
    writer->size = 0, writer->payload_bits = 0;
    all_models[model]->write(writer, chunk, size, recipe, digest ? &hasher : NULL);
    give_back(work, mark);
    if (work->status == NO_ROOM) {
        work->status = SUCCESS;
        writer->size = 0, writer->payload_bits = 0;
        put_raw_stream(writer, chunk, size);
        writer->model = BYTES_MODEL;
    }
    if (digest && all_is_well(work))
        *digest = hash_of(work->kernels, writer->body, writer->size, end_hash(&hasher));
    return writer->model;
}

uint64_t decode_chunk(struct workspace *work, enum model_number model, const uint8_t *body,
                      size_t stored, uint8_t *chunk, size_t size) {
    struct reader reader = {work, body, stored};
    scratch_mark mark = mark_scratch(work);
    struct hasher hasher;
    start_hash(&hasher, work->kernels, chunk, size, 0);
    all_models[model]->read(&reader, chunk, size, &hasher);
    give_back(work, mark);
    if (!require(work, reader.left == 0, BYTES_LEFT))
        return 0;
    return hash_of(work->kernels, body, stored, end_hash(&hasher));
}
