// The public round trip. An input is a level, two bytes that choose the room, and data.
#include "huffzip.h"
#include "require.h"

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
    static huffzip_context *context;
    if (!context)
        context = huffzip_context_new();
    if (size < 3)
        return 0;
    int level = input[0] % 10;
    size_t choice = input[1] | input[2] << 8, bound = huffzip_compress_bound(size -= 3);
    uint8_t *data = copy_of(input + 3, size), *expected = malloc(bound), *restored = malloc(size);
    size_t stored, written;
    REQUIRE(huffzip_compress(NULL, data, size, level, expected, bound, &stored) == HUFFZIP_OK);

    // Neither the room, if it is enough, nor what a context has done before changes the result.
    size_t room = choice % 2 ? stored - 4 + choice / 2 % 8 : choice / 2 % (bound + 1);
    uint8_t *file = malloc(room);
    huffzip_status status = huffzip_compress(context, data, size, level, file, room, &written);
    REQUIRE(room < stored ? status == HUFFZIP_NO_ROOM && written == 0
                          : !status && written == stored && !memcmp(file, expected, stored));
    free(file);

    file = copy_of(expected, stored);
    REQUIRE(!huffzip_decompress(input[0] & 128 ? context : NULL, file, stored, restored, size,
                                &written));
    REQUIRE(written == size && !memcmp(restored, data, size));
    room = size ? choice % size : 0;
    REQUIRE(huffzip_decompress(context, file, stored, restored + size - room, room, &written) ==
            (size ? HUFFZIP_NO_ROOM : HUFFZIP_OK));
    free(data), free(expected), free(restored), free(file);
    return 0;
}
