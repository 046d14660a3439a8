#include "packing.h"

#include "sample.h"

enum { SHORTEST_PACKED = 256 }; // fewer bytes cannot pay for the parameters

static void pack_at(const struct writer *writer, const uint8_t *plane, size_t size, int depth,
                    struct packing *packing) {
    struct workspace *work = writer->work;
    packing->kind = PLAIN, packing->stream = plane, packing->size = size;
    if (size < SHORTEST_PACKED)
        return;
    struct impression impression = impression_of(work->kernels, plane, size);
    if (impression.share == 256 && !memcmp(plane, plane + 1, size - 1)) {
        packing->size = 1; // the block of a run is the same for any size
        return;
    }
    scratch_mark mark = mark_scratch(work);
    if (depth < DEEPEST_BITMAP && impression.share >= SPARSE_SHARE) {
        size_t bytes = (size + 7) / 8;
        uint8_t *bitmap = borrow(work, bytes + size + 2 * OVERRUN);
        if (!bitmap)
            return;
        uint8_t *others = bitmap + bytes + OVERRUN;
        size_t count =
            split_sparse(work->kernels, plane, size, impression.commonest, bitmap, others);
        if (2 * count < size) {
            packing->kind = SPARSE, packing->common = impression.commonest;
            packing->stream = others, packing->size = count;
            pack_at(writer, bitmap, bytes, depth + 1, packing + 1);
            return;
        }
    }
    // A parse is slower to decode, and must save a tenth.
    if (has_repeats(work, plane, size, impression.bits, impression.bits / 16, 0)) {
        parse_bytes(writer, plane, size, &packing->parsed);
        if (all_is_well(work) &&
            10 * estimate_parsed(work, &packing->parsed) < 9 * impression.bits) {
            packing->kind = PARSED;
            return;
        }
    }
    give_back(work, mark);
}

void pack(const struct writer *writer, const uint8_t *plane, size_t size, packings_t packings) {
    pack_at(writer, plane, size, 0, packings);
}

void put_packing(struct writer *writer, const struct packing *packing) {
    put_integer(writer, packing->kind, 1);
    if (packing->kind == PARSED)
        put_parsed_sizes(writer, &packing->parsed);
    if (packing->kind == SPARSE) {
        put_integer(writer, packing->common, 1);
        put_varint(writer, packing->size);
        put_packing(writer, packing + 1);
    }
}

void put_plane(struct writer *writer, const struct packing *packing) {
    if (packing->kind == SPARSE)
        put_plane(writer, packing + 1);
    if (packing->kind == PARSED)
        put_parsed_streams(writer, &packing->parsed);
    else
        put_stream(writer, packing->stream, packing->size, NULL);
}

void take_packing(struct reader *reader, size_t size, packings_t packings) {
    for (struct packing *packing = packings;; packing++, size = (size + 7) / 8) {
        uint32_t kind = take_integer(reader, 1);
        bool valid = kind <= PARSED && (kind != SPARSE || packing < packings + DEEPEST_BITMAP);
        packing->kind = require(reader->work, valid, INVALID_PACKING) ? kind : PLAIN;
        if (packing->kind == PARSED)
            take_parsed_sizes(reader, size, packing->parsed.sizes);
        if (packing->kind != SPARSE)
            return;
        packing->common = (uint8_t)take_integer(reader, 1);
        packing->size = take_varint(reader);
        require(reader->work, packing->size <= size, INVALID_BITMAP);
    }
}

void take_plane(struct reader *reader, const struct packing *packing, uint8_t *plane, size_t size) {
    if (packing->kind == PLAIN) {
        take_stream(reader, plane, size, NULL);
    } else if (packing->kind == PARSED) {
        take_parsed_streams(reader, packing->parsed.sizes, plane, size, NULL);
    } else {
        struct workspace *work = reader->work;
        scratch_mark mark = mark_scratch(work);
        size_t bytes = (size + 7) / 8;
        uint8_t *bitmap = borrow(work, bytes + packing->size);
        if (!bitmap)
            return;
        take_plane(reader, packing + 1, bitmap, bytes);
        take_stream(reader, bitmap + bytes, packing->size, NULL);
        if (all_is_well(work))
            note(work, join_sparse(work->kernels, bitmap, bitmap + bytes, packing->size,
                                   packing->common, plane, size));
        give_back(work, mark);
    }
}

void put_packed(struct writer *writer, const uint8_t *plane, size_t size) {
    scratch_mark mark = mark_scratch(writer->work);
    packings_t packings;
    pack(writer, plane, size, packings);
    put_packing(writer, packings);
    put_plane(writer, packings);
    give_back(writer->work, mark);
}

uint8_t *take_packed(struct reader *reader, uint8_t *plane, size_t size) {
    packings_t packings;
    take_packing(reader, size, packings);
    if (plane)
        take_plane(reader, packings, plane, size);
    return plane;
}
