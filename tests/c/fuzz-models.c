// What no public call reaches: writing under every model, and the other kernel sets. An input is a
// mode byte, a 24-bit seed, and data.
#include "checks.h"

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
    if (set_count == 0)
        find_sets();
    if (size <= 4)
        return 0;
    uint64_t seed = input[1] | input[2] << 8 | input[3] << 16;
    uint8_t *data = copy_of(input + 4, size -= 4);
    unsigned mode = input[0] % 128 % (4 + MODELS);
    if (mode == 0 || input[0] >= 128) {
        struct recipe recipe = make_records(data, size, seed);
        if (mode == 0)
            check_recipe(NUMBERS_MODEL, &recipe, data, size, seed);
    }
    if (mode == 1)
        check_encoding(data, size, seed);
    else if (mode == 2)
        check_steps(data, size, seed);
    else if (mode == 3)
        check_forged_matches(data, size);
    else if (mode >= 4)
        check_model(mode - 4, data, size, seed);
    free(data);
    return 0;
}
