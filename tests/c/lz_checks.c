// The `lz` loops against a decoder that takes one byte at a time.
#include "checks.h"
#include "models/lz/lz.h"

enum { LONGEST_FORGERY = 1 << 17 };

static const enum lz_stream number_streams[4][3] = {{0},
                                                    {SHORT_BYTES},
                                                    {LOW_BYTES, NEAR_HIGH_BYTES},
                                                    {LOW_BYTES, FAR_MIDDLE_BYTES, FAR_HIGH_BYTES}};

struct plain {
    const uint8_t *next[LZ_STREAMS], *ends[LZ_STREAMS];
    bool ran_out;
};

static size_t take(struct plain *plain, enum lz_stream stream) {
    plain->ran_out |= plain->next[stream] == plain->ends[stream];
    return plain->ran_out ? 0 : *plain->next[stream]++;
}

static size_t take_field(struct plain *plain, size_t value, size_t escape, enum lz_stream extras) {
    size_t extra = value == escape ? take(plain, extras) : 0;
    for (int shift = 0; extra == EXTRA_ESCAPE && shift < 24; shift += 8)
        value += take(plain, LONG_EXTRAS) << shift;
    return value + extra;
}

static bool join_plainly(const uint8_t *streams, const uint32_t *sizes, uint8_t *chunk,
                         size_t size) {
    struct plain plain = {0};
    for (int stream = 0; stream < LZ_STREAMS; stream++)
        plain.next[stream] = streams, plain.ends[stream] = streams += sizes[stream];
    size_t done = 0, offsets[REPEATS] = {0};
    for (size_t match = 0; match < sizes[TOKENS]; match++) {
        size_t token = take(&plain, TOKENS), number = 0;
        size_t run = take_field(&plain, token >> 4 & 3, RUN_ESCAPE, RUN_EXTRAS);
        size_t length =
            SHORTEST_MATCH + take_field(&plain, token & 15, LENGTH_ESCAPE, LENGTH_EXTRAS);
        for (size_t byte = 0; byte < token >> 6; byte++)
            number |= take(&plain, number_streams[token >> 6][byte]) << 8 * byte;
        size_t offset = number < REPEATS ? offsets[number] : number - (REPEATS - 1);
        memmove(offsets + 1, offsets, sizeof offsets - sizeof *offsets);
        offsets[0] = offset;
        if (offset == 0 || offset > done + run || done + run + length > size)
            return false;
        for (; run; run--)
            chunk[done++] = (uint8_t)take(&plain, LITERALS);
        for (; length; length--, done++)
            chunk[done] = chunk[done - offset];
    }
    while (done < size)
        chunk[done++] = (uint8_t)take(&plain, LITERALS);
    return !plain.ran_out && !memcmp(plain.next, plain.ends, sizeof plain.next);
}

// Every set gives the plain decoder's verdict, which is returned, and its bytes.
static bool check_join(uint8_t *const streams[LZ_STREAMS], const uint32_t *sizes, uint8_t *expected,
                       size_t size) {
    size_t total = 0;
    for (int stream = 0; stream < LZ_STREAMS; stream++)
        total += sizes[stream];
    uint8_t *joined = malloc(total), *chunk = malloc(size), *next = joined;
    for (int stream = 0; stream < LZ_STREAMS; next += sizes[stream++])
        memcpy(next, streams[stream], sizes[stream]);
    bool valid = join_plainly(joined, sizes, expected, size);
    for (int set = 0; set < set_count; set++) {
        memset(chunk, set, size);
        struct workspace *work = work_on(set);
        lz_join(work, joined, sizes, chunk, size, NULL);
        REQUIRE(work->status == (valid ? SUCCESS : INVALID_MATCHES));
        REQUIRE(!valid || !memcmp(chunk, expected, size));
    }
    free(joined), free(chunk);
    return valid;
}

void check_parse(const uint8_t *data, size_t size, unsigned effort) {
    uint8_t *chunk = copy_of(data, size), *restored = malloc(size);
    struct workspace *work = work_on(0);
    struct parsed parsed;
    lz_split(work, chunk, size, effort, &parsed);
    REQUIRE(all_is_well(work) && check_join(parsed.streams, parsed.sizes, restored, size));
    REQUIRE(!memcmp(restored, chunk, size));
    free(chunk), free(restored);
}

struct forger {
    const uint8_t *data, *end;
    uint8_t *streams[LZ_STREAMS];
    uint32_t sizes[LZ_STREAMS];
};

static size_t next_byte(struct forger *forger) {
    return forger->data < forger->end ? *forger->data++ : 0;
}

static size_t put(struct forger *forger, enum lz_stream stream, size_t byte) {
    return forger->streams[stream][forger->sizes[stream]++] = (uint8_t)byte;
}

static size_t put_field(struct forger *forger, size_t value, size_t escape, enum lz_stream extras) {
    size_t extra = value == escape ? put(forger, extras, next_byte(forger)) : 0;
    for (int shift = 0; extra == EXTRA_ESCAPE && shift < 24; shift += 8) {
        size_t byte = next_byte(forger);
        value += put(forger, LONG_EXTRAS, shift < 16 || byte > 250 ? byte : 0) << shift;
    }
    return value + extra;
}

bool check_forged_matches(const uint8_t *data, size_t available) {
    static uint8_t room[LZ_STREAMS][2 * LONGEST_FORGERY];
    struct forger forger = {.data = data, .end = data + available};
    for (int stream = 0; stream < LZ_STREAMS; stream++)
        forger.streams[stream] = room[stream];
    size_t flags = next_byte(&forger), victim = next_byte(&forger) % (2 * LZ_STREAMS);
    size_t change = next_byte(&forger), literals = next_byte(&forger), tail = literals, size = 0;
    while (forger.data < forger.end && size < LONGEST_FORGERY) {
        size_t token = put(&forger, TOKENS, next_byte(&forger)), number = 0;
        size_t run = put_field(&forger, token >> 4 & 3, RUN_ESCAPE, RUN_EXTRAS);
        size_t length =
            SHORTEST_MATCH + put_field(&forger, token & 15, LENGTH_ESCAPE, LENGTH_EXTRAS);
        for (size_t byte = 0; byte < token >> 6; byte++)
            number |= next_byte(&forger) << 8 * byte;
        if (flags & 3) // most forgeries keep their offsets within reach, and so get further
            number %= size + run + REPEATS;
        for (size_t byte = 0; byte < token >> 6; byte++)
            put(&forger, number_streams[token >> 6][byte], number >> 8 * byte);
        literals += run, size += run + length;
    }
    for (uint64_t state = flags; forger.sizes[LITERALS] < smaller(literals, LONGEST_FORGERY);)
        put(&forger, LITERALS, next_random(&state));
    size = smaller(size + tail, 2 * LONGEST_FORGERY);
    if (flags & 4 && victim < LZ_STREAMS)
        forger.sizes[victim] += flags & 8 ? change : -smaller(change, forger.sizes[victim]);
    else if (flags & 4)
        size += flags & 8 ? change : -smaller(change, size);
    uint8_t *expected = malloc(size);
    bool valid = check_join(forger.streams, forger.sizes, expected, size);
    free(expected);
    return valid;
}
