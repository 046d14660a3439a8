// The public calls, as a program that links the installed library sees them. It is C and C++ alike.
// It prints a digest of what it compressed, which must be the same in every build.
#include <huffzip.h>

#include "../c/require.h"
#ifdef FAILING_MALLOC
#include "../c/failing_malloc.h"
#endif

enum { SHORT = 700, MEDIUM = 40000, LONG = (4 << 20) + 1000 /* two chunks at any level */ };

static uint8_t *text;
static uint64_t digest;

// Letters, with copies of earlier ones from near and far.
static void make_text(void) {
    uint64_t state = 1;
    text = (uint8_t *)malloc(LONG);
    for (size_t at = 0, offset = 0; at < LONG; at++) {
        uint64_t choice = next_random(&state);
        if (at > 50 && choice % 16 == 0)
            offset = choice & 16 ? 1 + (size_t)(choice >> 8) % at : choice >> 5 & 31;
        text[at] = offset ? text[at - offset] : (uint8_t)('a' + (choice >> 8) % 26);
    }
}

static uint8_t *compressed(huffzip_context *context, const uint8_t *data, size_t size, int level,
                           size_t *stored) {
    size_t bound = huffzip_compress_bound(size);
    uint8_t *file = (uint8_t *)malloc(bound);
    REQUIRE(huffzip_compress(context, data, size, level, file, bound, stored) == HUFFZIP_OK);
    return (uint8_t *)realloc(file, *stored);
}

// Decodes in pieces of `step` bytes, or if that is 0 of as many as the decoder wants. Whatever
// comes out, even before a failure, must be the start of `original`.
static huffzip_status stream(const uint8_t *file, size_t stored, size_t step,
                             const uint8_t *original, size_t size) {
    huffzip_decoder *decoder = huffzip_decoder_new();
    if (!decoder)
        return HUFFZIP_NO_MEMORY;
    huffzip_status status = HUFFZIP_OK;
    const void *chunk;
    size_t used, length, total = 0;
    for (size_t done = 0; status == HUFFZIP_OK && done < stored; done += used, total += length) {
        size_t count = step ? step : huffzip_decoder_wanted(decoder);
        count = count < stored - done ? count : stored - done;
        status = huffzip_decoder_feed(decoder, file + done, count, &used, &chunk, &length);
        REQUIRE(!length || (length <= size - total && !memcmp(chunk, original + total, length)));
    }
    REQUIRE(huffzip_decoder_feed(decoder, NULL, 0, &used, &chunk, &length) == status);
    REQUIRE(used == 0 && length == 0 && (!status || huffzip_decoder_finish(decoder) == status));
    status = huffzip_decoder_finish(decoder);
    REQUIRE(status != HUFFZIP_OK || total == size);
    huffzip_decoder_free(decoder);
    return status;
}

// The verdict that all ways of reading a file agree on.
static huffzip_status verdict(huffzip_context *context, const uint8_t *file, size_t stored,
                              const uint8_t *original, size_t size) {
    uint8_t *output = (uint8_t *)malloc(size);
    size_t written = 1;
    uint64_t claimed = 1;
    huffzip_status status = huffzip_decompress(context, file, stored, output, size, &written);
    huffzip_status outline = huffzip_original_size(file, stored, &claimed);
    REQUIRE(status ? written == 0 : written == size && !memcmp(output, original, size));
    REQUIRE(status == HUFFZIP_DAMAGED || (outline == status && claimed == written));
    REQUIRE(stream(file, stored, 0, original, size) == status);
    REQUIRE(stream(file, stored, size <= MEDIUM ? 1 : 100000, original, size) == status);
    free(output);
    return status;
}

static size_t check_round_trip(huffzip_context *context, const uint8_t *data, size_t size,
                               int level) {
    size_t stored, again;
    uint8_t *file = compressed(NULL, data, size, level, &stored);
    uint8_t *other = compressed(context, data, size, level, &again);
    REQUIRE(again == stored && !memcmp(file, other, stored));
    REQUIRE(verdict(context, file, stored, data, size) == HUFFZIP_OK);
    for (size_t at = 0; at < stored; at++)
        digest = digest * 1000003 + file[at];
    free(file), free(other);
    return stored;
}

static void check_levels(huffzip_context *context) {
    static uint8_t noise[MEDIUM];
    uint64_t state = 2;
    for (size_t at = 0; at < MEDIUM; at++)
        noise[at] = (uint8_t)next_random(&state);
    size_t plain = check_round_trip(context, text, MEDIUM, 0);
    REQUIRE(plain < MEDIUM * 2 / 3);
    for (int level = 0; level <= 9; level++) {
        REQUIRE(check_round_trip(context, text, 0, level) == 8);
        check_round_trip(context, text, 1, level);
        REQUIRE(check_round_trip(context, noise, MEDIUM, level) <= MEDIUM + 32);
        REQUIRE(!level || check_round_trip(context, text, MEDIUM, level) < plain);
    }
    check_round_trip(context, text, LONG, 0);
    check_round_trip(context, text, LONG, 1);

    size_t written = 1;
    REQUIRE(huffzip_compress(context, text, 9, -1, noise, 99, &written) == HUFFZIP_BAD_LEVEL);
    REQUIRE(huffzip_compress(context, text, 9, 10, noise, 99, &written) == HUFFZIP_BAD_LEVEL);
    REQUIRE(written == 0 && huffzip_compress_bound(SIZE_MAX - 100) == 0);
    REQUIRE(huffzip_compress(NULL, NULL, 0, 3, noise, 99, &written) == HUFFZIP_OK);
    REQUIRE(huffzip_decompress(NULL, noise, written, NULL, 0, &written) == HUFFZIP_OK);
    REQUIRE(huffzip_decompress(NULL, NULL, 0, NULL, 0, &written) == HUFFZIP_CUT_SHORT);
    REQUIRE(huffzip_compress(NULL, text, 9, 3, NULL, 0, &written) == HUFFZIP_NO_ROOM);
}

static void check_every_room(huffzip_context *context, int level) {
    size_t stored, written, bound = huffzip_compress_bound(SHORT);
    uint8_t *file = compressed(NULL, text, SHORT, level, &stored);
    uint8_t *output = (uint8_t *)malloc(2 * bound), *untouched = (uint8_t *)calloc(bound, 1);
    for (size_t room = 0; room <= bound; room++) {
        memset(output, 0, 2 * bound);
        huffzip_status status =
            huffzip_compress(context, text, SHORT, level, output, room, &written);
        REQUIRE(room < stored ? status == HUFFZIP_NO_ROOM && written == 0
                              : !status && written == stored && !memcmp(output, file, stored));
        status = huffzip_decompress(context, file, stored, output, room, &written);
        REQUIRE(room < SHORT ? status == HUFFZIP_NO_ROOM && !written : !status && written == SHORT);
        REQUIRE(!memcmp(output + room, untouched, bound));
    }
    free(file), free(output), free(untouched);
}

static void check_damage(huffzip_context *context) {
    enum { VERSION = 3, MODEL = 4, BODY = 15, PADDING = 100 };
    size_t stored, both;
    uint8_t *file = compressed(NULL, text, SHORT, 3, &stored), twice[2 * SHORT];
    for (size_t cut = 0; cut < stored; cut++)
        REQUIRE(verdict(context, file, cut, text, SHORT) == HUFFZIP_CUT_SHORT);
    for (size_t at = 0; at < stored; at = at == MODEL ? BODY - 4 : at + 1) {
        file[at] ^= 0x48;
        REQUIRE(verdict(context, file, stored, text, SHORT) ==
                (at == VERSION || at == MODEL ? HUFFZIP_NEWER : HUFFZIP_DAMAGED));
        file[at] ^= 0x48;
    }

    uint8_t *frames = (uint8_t *)calloc((both = 2 * stored) + PADDING, 1);
    memcpy(frames, file, stored), memcpy(frames + stored, file, stored);
    memcpy(twice, text, SHORT), memcpy(twice + SHORT, text, SHORT);
    for (size_t zeros = 0; zeros <= PADDING; zeros++)
        REQUIRE(verdict(context, frames, both + zeros, twice, 2 * SHORT) == HUFFZIP_OK);
    frames[both + PADDING - 1] = 1;
    REQUIRE(verdict(context, frames, both + PADDING, twice, 2 * SHORT) == HUFFZIP_DAMAGED);

    // A reader that takes what is wanted stops at the end of the first frame.
    huffzip_decoder *decoder = huffzip_decoder_new();
    size_t done = 0, used, length;
    for (const void *chunk; huffzip_decoder_finish(decoder) != HUFFZIP_OK; done += used) {
        size_t wanted = huffzip_decoder_wanted(decoder);
        REQUIRE(!huffzip_decoder_feed(decoder, frames + done, wanted, &used, &chunk, &length));
        REQUIRE(used == wanted);
    }
    REQUIRE(done == stored);
    huffzip_decoder_free(decoder), free(file), free(frames);
}

#ifdef FAILING_MALLOC
// Each allocation of each call fails in turn. A context must be as good as new afterwards.
static void check_without_memory(int level) {
    size_t stored, written;
    uint8_t *file = compressed(NULL, text, MEDIUM, level, &stored), *output = copy_of(text, MEDIUM);
    for (int call = 0; call < 5; call++)
        for (long allowed = 0, failed = 1; failed; allowed++) {
            huffzip_context *context = call % 2 ? huffzip_context_new() : NULL;
            for (int again = 0; again < 2; again++) {
                allocations_left = again ? 1000 : allowed;
                huffzip_status status =
                    call < 2
                        ? huffzip_compress(context, text, MEDIUM, level, output, stored, &written)
                    : call < 4 ? huffzip_decompress(context, file, stored, output, MEDIUM, &written)
                               : stream(file, stored, 1000, text, MEDIUM);
                REQUIRE(status == (allocations_left < 0 ? HUFFZIP_NO_MEMORY : HUFFZIP_OK));
                REQUIRE(status || call == 4 || !memcmp(output, call < 2 ? file : text, written));
                failed = again ? failed : allocations_left < 0;
            }
            allocations_left = -1;
            REQUIRE(failed || allowed > 0);
            huffzip_context_free(context);
        }
    allocations_left = 0;
    REQUIRE(huffzip_context_new() == NULL);
    free(file), free(output);
}
#endif

static void check_texts(void) {
    REQUIRE(!strcmp(huffzip_version(), HUFFZIP_VERSION));
    for (int one = HUFFZIP_OK; one <= HUFFZIP_BAD_LEVEL + 1; one++) // and a code of a later release
        for (int other = HUFFZIP_OK; other < one; other++)
            REQUIRE(strcmp(huffzip_status_text((huffzip_status)one),
                           huffzip_status_text((huffzip_status)other)));
}

int main(void) {
    make_text();
    huffzip_context *context = huffzip_context_new();
    check_texts();
    check_levels(context);
    check_every_room(context, 0);
    check_every_room(context, 3);
    check_damage(context);
#ifdef FAILING_MALLOC
    for (int level = 0; level <= 9; level += 3)
        check_without_memory(level);
#endif
    huffzip_context_free(context), huffzip_context_free(NULL), huffzip_decoder_free(NULL);
    printf("%016llx\n", (unsigned long long)digest);
    return 0;
}
