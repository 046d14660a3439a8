// Any bytes, as a file: the three public ways to read one agree. Then the same for the body of its
// first chunk in a frame that is made to fit, as a forger would, so that no check shields a model.
#include "checks.h"

enum { LARGEST_ORIGINAL = 1 << 18, FIRST_BODY = 15 };

// Feeds a decoder pieces of any size, each in a block of its own. All output must be `original`.
static huffzip_status read_in_pieces(const uint8_t *file, size_t size, const uint8_t *original,
                                     size_t *total) {
    huffzip_decoder *decoder = huffzip_decoder_new();
    huffzip_status status = HUFFZIP_OK;
    uint64_t state = hash_of(&scalar_kernels, file, size, 0);
    for (size_t done = 0, used, length; status == HUFFZIP_OK && done < size; done += used) {
        size_t wanted = huffzip_decoder_wanted(decoder), choice = next_random(&state);
        size_t count = smaller(size - done, choice % 4 ? 1 + choice % (1 << choice % 15) : wanted);
        uint8_t *piece = copy_of(file + done, count);
        const void *chunk;
        status = huffzip_decoder_feed(decoder, piece, count, &used, &chunk, &length);
        free(piece);
        REQUIRE(wanted > 0 && 0 < used && used <= count);
        REQUIRE(length ? status == HUFFZIP_OK && used >= wanted : status || used == count);
        REQUIRE(!length || !memcmp(chunk, original + *total, length));
        *total += length;
    }
    huffzip_status verdict = huffzip_decoder_finish(decoder);
    REQUIRE(status == HUFFZIP_OK || verdict == status);
    huffzip_decoder_free(decoder);
    return verdict;
}

static huffzip_status check_file(const uint8_t *data, size_t size) {
    static uint8_t original[LARGEST_ORIGINAL];
    uint8_t *file = copy_of(data, size);
    size_t written, total = 0;
    uint64_t claimed;
    huffzip_status outline = huffzip_original_size(file, size, &claimed);
    huffzip_status status =
        huffzip_decompress(NULL, file, size, original, sizeof original, &written);
    if (status == HUFFZIP_NO_ROOM) {
        REQUIRE(outline != HUFFZIP_OK || claimed > sizeof original);
    } else {
        REQUIRE(status == outline || status == HUFFZIP_DAMAGED); // only bodies go unread
        REQUIRE(read_in_pieces(file, size, original, &total) == status);
        REQUIRE(status == HUFFZIP_OK ? written == claimed && written == total : written == 0);
    }
    free(file);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
    if (set_count == 0)
        find_sets();
    check_file(input, size);
    if (size <= FIRST_BODY)
        return 0;
    uint64_t fields = load_word(input + START_SIZE), found;
    enum model_number model = (fields >> 4 & 15) % MODELS;
    size_t original = 1 + ((fields >> 8) - 1) % LARGEST_ORIGINAL;
    size_t stored = smaller(1 + ((fields >> 32) - 1) % (1 << 24), size - FIRST_BODY);
    bool valid = check_body(model, input + FIRST_BODY, stored, original, &found) == SUCCESS &&
                 stored <= largest_body(original);

    uint8_t *file = malloc(FIRST_BODY + stored + LONGEST_RECORD), *header = file + START_SIZE;
    struct frame frame = {.offset = START_SIZE};
    memcpy(file, frame_start, START_SIZE);
    finish_header(sets[0], &frame, header, begin_header(&frame, header), model, original, stored,
                  found);
    memcpy(file + FIRST_BODY, input + FIRST_BODY, stored);
    size = FIRST_BODY + stored + store_end_marker(&frame, file + FIRST_BODY + stored);
    REQUIRE(check_file(file, size) == (valid ? HUFFZIP_OK : HUFFZIP_DAMAGED));
    free(file);
    return 0;
}
