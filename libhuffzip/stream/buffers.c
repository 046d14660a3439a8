#include "buffers.h"

#include <stdlib.h>

#include "../layers/sample.h"
#include "../models/lz/lz.h"

enum { BYTES_CHUNK = 1 << 20 };

struct huffzip_context {
    struct workspace work;
};

const char *huffzip_version(void) {
    return HUFFZIP_VERSION;
}

const char *huffzip_status_text(huffzip_status status) {
    static const char *const texts[] = {
        [HUFFZIP_OK] = "no error",
        [HUFFZIP_DAMAGED] = "damaged, or not a .hz file",
        [HUFFZIP_CUT_SHORT] = "cut short",
        [HUFFZIP_NEWER] = "written by a newer huffzip, or damaged",
        [HUFFZIP_NO_ROOM] = "too little room for the output",
        [HUFFZIP_NO_MEMORY] = "out of memory",
        [HUFFZIP_BAD_LEVEL] = "the level is not from 0 to 9",
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown error";
}

huffzip_context *huffzip_context_new(void) {
    huffzip_context *context = malloc(sizeof *context);
    if (context)
        open_workspace(&context->work, kernel_set(0));
    return context;
}

void huffzip_context_free(huffzip_context *context) {
    if (context)
        close_workspace(&context->work);
    free(context);
}

// The context's workspace, ready for a call; or else `own`, which the caller closes in either case.
static struct workspace *workspace_for(huffzip_context *context, struct workspace *own) {
    open_workspace(own, kernel_set(0));
    if (!context)
        return own;
    context->work.status = SUCCESS;
    give_back(&context->work, &context->work.first);
    return &context->work;
}

size_t huffzip_compress_bound(size_t size) {
    size_t framing = START_SIZE + (size / BYTES_CHUNK + 2) * LONGEST_RECORD + WRITER_SLACK;
    return size <= SIZE_MAX - framing ? size + framing : 0;
}

// Under `lz` at a level, unless `bytes` is no larger. That is measured only if it may be so.
static enum model_number encode_at_level(struct writer *writer, unsigned level,
                                         const uint8_t *chunk, size_t size, uint64_t *digest) {
    struct recipe recipe;
    recipe.level = level;
    if (level) {
        enum model_number model = encode_chunk(writer, LZ_MODEL, &recipe, chunk, size, digest);
        if (9 * writer->size < impression_of(writer->work->kernels, chunk, size).bits)
            return model;
        struct writer measurer = measurer_like(writer);
        encode_chunk(&measurer, BYTES_MODEL, &recipe, chunk, size, NULL);
        if (writer->size < measurer.size)
            return model;
    }
    return encode_chunk(writer, BYTES_MODEL, &recipe, chunk, size, digest);
}

// A body goes straight into the output if the most that it may need is left there.
static void add_chunk(struct writer *file, struct frame *frame, unsigned level,
                      const uint8_t *chunk, size_t size) {
    struct workspace *work = file->work;
    scratch_mark mark = mark_scratch(work);
    uint8_t header[LONGEST_RECORD];
    size_t length = begin_header(frame, header), needed = largest_body(size) + WRITER_SLACK;
    uint8_t *place = put_room(file, length);
    if (!place)
        return;
    bool direct = needed <= file->room - file->size;
    struct writer writer = {work, &huffman_scheme, .room = largest_body(size),
                            .body = direct ? place + length : borrow(work, needed)};
    uint64_t digest = 0;
    enum model_number model = encode_at_level(&writer, level, chunk, size, &digest);
    finish_header(work->kernels, frame, header, length, model, size, writer.size, digest);
    memcpy(place, header, length);
    if (direct)
        put_room(file, writer.size);
    else
        put_bytes(file, writer.body, writer.size);
    give_back(work, mark);
}

huffzip_status compress_buffer(struct workspace *work, const uint8_t *input, size_t size,
                               unsigned level, uint8_t *output, size_t room, size_t *written) {
    struct writer file = {work, .body = output, .room = output ? room : 0};
    struct frame frame = {.offset = START_SIZE};
    put_bytes(&file, frame_start, START_SIZE);
    for (size_t done = 0, chunk; done < size && all_is_well(work); done += chunk) {
        chunk = smaller(size - done, level ? LZ_WINDOW : BYTES_CHUNK);
        add_chunk(&file, &frame, level, input + done, chunk);
    }
    uint8_t end[LONGEST_RECORD];
    put_bytes(&file, end, store_end_marker(&frame, end));
    *written = all_is_well(work) ? file.size : 0;
    return all_is_well(work)         ? HUFFZIP_OK
           : work->status == NO_ROOM ? HUFFZIP_NO_ROOM
                                     : HUFFZIP_NO_MEMORY;
}

huffzip_status huffzip_compress(huffzip_context *context, const void *input, size_t size, int level,
                                void *output, size_t room, size_t *written) {
    *written = 0;
    if (level < 0 || level > BEST_LEVEL)
        return HUFFZIP_BAD_LEVEL;
    struct workspace own, *work = workspace_for(context, &own);
    huffzip_status status =
        compress_buffer(work, input, size, (unsigned)level, output, room, written);
    close_workspace(&own);
    return status;
}

// Passes every record of a file and, unless `work` is null, decodes its chunks.
static huffzip_status walk(struct workspace *work, const uint8_t *input, size_t size,
                           uint8_t *output, size_t room, uint64_t *total) {
    struct parser parser = {0};
    struct record record;
    uint64_t done = *total = 0;
    while (size || !may_end(&parser)) {
        huffzip_status status = parse_record(&parser, input, size, &record);
        if (status == HUFFZIP_OK && record.stored > size - record.length)
            status = HUFFZIP_CUT_SHORT;
        if (status == HUFFZIP_OK && work && record.size)
            status = record.size > room - done
                         ? HUFFZIP_NO_ROOM
                         : open_chunk(work, &record, input + record.length, output + done);
        if (status != HUFFZIP_OK)
            return status;
        input += record.length + record.stored, size -= record.length + record.stored;
        done += record.size;
    }
    *total = done;
    return HUFFZIP_OK;
}

huffzip_status huffzip_original_size(const void *input, size_t size, uint64_t *original_size) {
    return walk(NULL, input, size, NULL, 0, original_size);
}

huffzip_status decompress_buffer(struct workspace *work, const uint8_t *input, size_t size,
                                 uint8_t *output, size_t room, size_t *written) {
    uint64_t total;
    huffzip_status status = walk(work, input, size, output, room, &total);
    *written = (size_t)total;
    return status;
}

huffzip_status huffzip_decompress(huffzip_context *context, const void *input, size_t size,
                                  void *output, size_t room, size_t *written) {
    struct workspace own, *work = workspace_for(context, &own);
    huffzip_status status = decompress_buffer(work, input, size, output, room, written);
    close_workspace(&own);
    return status;
}
