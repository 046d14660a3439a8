// The body of the `lz` model, which a parsed packing shares.
#include "lz.h"

#include "../../layers/sample.h"

size_t estimate_parsed(const struct workspace *work, const struct parsed *parsed) {
    enum { STREAM_BITS = 200 }; // its size, and the header and table of its block
    size_t bits = LZ_STREAMS * STREAM_BITS;
    for (int stream = 0; stream < LZ_STREAMS; stream++)
        if (parsed->sizes[stream])
            bits +=
                impression_of(work->kernels, parsed->streams[stream], parsed->sizes[stream]).bits;
    return bits;
}

static size_t measure_parsed(const struct writer *writer, const struct parsed *parsed) {
    struct writer measurer = measurer_like(writer);
    put_parsed_sizes(&measurer, parsed);
    put_parsed_streams(&measurer, parsed);
    return measurer.size;
}

// On what a program has counted out, a search can fall into a bad pattern and stay there, so that a
// harder one is as likely to lose as to win. Such data shows in how little its matches cost, or in
// how small it gets; or it is mostly cheap literals, as digests in hex are.
static bool is_mechanical(const struct workspace *work, const struct parsed *parsed, size_t size,
                          unsigned level) {
    enum {
        SHORTEST = 64 * 1024,
        MATCH_BITS = 12,
        RATIO = 16,
        HOPELESS_RATIO = 1024,
        CHEAP_BITS = 5
    };
    if (size < SHORTEST)
        return false;
    size_t bits = estimate_parsed(work, parsed);
    size_t ratio = level > DEFAULT_EFFORT ? RATIO : 2 * RATIO; // a lesser effort costs it less
    return bits / 8 > size / HOPELESS_RATIO &&
           (bits < MATCH_BITS * (size_t)parsed->sizes[TOKENS] || bits / 8 < size / ratio ||
            (2 * parsed->sizes[LITERALS] > size && bits < CHEAP_BITS * size));
}

// Where more effort may give a worse parse, every lesser one is tried too. So it is at the best
// level, if the data is short enough.
void parse_bytes(const struct writer *writer, const uint8_t *bytes, size_t size,
                 struct parsed *parsed) {
    enum { ALL_EFFORTS = 1 << 20 };
    struct workspace *work = writer->work;
    scratch_mark mark = mark_scratch(work);
    unsigned level = (unsigned)smaller(writer->level ? writer->level : DEFAULT_EFFORT, LZ_EFFORTS);
    lz_split(work, bytes, size, level, parsed);
    if (level > 1 && writer->body && all_is_well(work) &&
        ((writer->level == BEST_LEVEL && size <= ALL_EFFORTS) ||
         is_mechanical(work, parsed, size, level))) {
        size_t least = measure_parsed(writer, parsed);
        unsigned best = level;
        for (unsigned effort = level - 1; effort > 0; effort--) {
            scratch_mark kept = mark_scratch(work);
            struct parsed other;
            lz_split(work, bytes, size, effort, &other);
            size_t stored = measure_parsed(writer, &other);
            best = stored < least ? effort : best, least = smaller(stored, least);
            give_back(work, kept);
        }
        if (best != level) {
            give_back(work, mark);
            lz_split(work, bytes, size, best, parsed);
        }
    }
    parsed->level = level;
}

void put_parsed_sizes(struct writer *writer, const struct parsed *parsed) {
    put_integer(writer, parsed->level, 1);
    for (int stream = 0; stream < LZ_STREAMS; stream++)
        put_varint(writer, parsed->sizes[stream]);
}

void put_parsed_streams(struct writer *writer, const struct parsed *parsed) {
    for (int stream = 0; stream < LZ_STREAMS; stream++)
        put_stream(writer, parsed->streams[stream], parsed->sizes[stream], NULL);
}

void take_parsed_sizes(struct reader *reader, size_t size, uint32_t sizes[LZ_STREAMS]) {
    take_integer(reader, 1); // the level
    for (int stream = 0; stream < LZ_STREAMS; stream++)
        sizes[stream] = take_varint(reader);
    require(reader->work, total_of(sizes, LZ_STREAMS) <= 2 * size, STREAMS_TOO_LONG);
}

void take_parsed_streams(struct reader *reader, const uint32_t sizes[LZ_STREAMS], uint8_t *target,
                         size_t size, struct hasher *hasher) {
    scratch_mark mark = mark_scratch(reader->work);
    uint8_t *streams = take_streams(reader, sizes, LZ_STREAMS);
    lz_join(reader->work, streams, sizes, target, size, hasher);
    give_back(reader->work, mark);
}

static void write_lz(struct writer *writer, const uint8_t *chunk, size_t size,
                     const struct recipe *recipe, struct hasher *hasher) {
    (void)recipe, (void)hasher;
    struct parsed parsed;
    writer->least_saving = LEAST_SAVING;
    parse_bytes(writer, chunk, size, &parsed);
    put_parsed_sizes(writer, &parsed);
    put_parsed_streams(writer, &parsed);
}

static void read_lz(struct reader *reader, uint8_t *chunk, size_t size, struct hasher *hasher) {
    uint32_t sizes[LZ_STREAMS];
    take_parsed_sizes(reader, size, sizes);
    take_parsed_streams(reader, sizes, chunk, size, hasher);
}

// A quicker parse is the probe where that costs little: beside the best level's, or on regular
// data, whose matches are long. A harder one seldom saves a fifth of it. Text has many short
// repeats that no sample shows. Otherwise the search for repeats misses many, and need find only
// half of the gap.
static bool probe_lz(struct workspace *work, const uint8_t *chunk, size_t size,
                     const struct recipe *recipe, size_t expected, size_t target) {
    size_t gap = expected - smaller(target, expected);
    bool is_best = recipe->level == BEST_LEVEL;
    if (is_best || (is_regular(target, size) && gap < target)) {
        struct writer quick = {work, &huffman_scheme, is_best ? DEFAULT_EFFORT : 1,
                               .room = SIZE_MAX};
        write_lz(&quick, chunk, size, recipe, NULL);
        return 4 * quick.size < 5 * target;
    }
    return (3 * gap < target && is_text(chunk, size)) ||
           has_repeats(work, chunk, size, 8 * expected, 8 * (expected / 128 + gap / 2),
                       BEYOND_SAMPLE);
}

const struct model lz_model = {.probe = probe_lz, .write = write_lz, .read = read_lz};
