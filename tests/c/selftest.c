// Runs the checks on seeded inputs, with no Python, so that it can run under sanitizers and qemu.
// The arguments name kernel sets that must be among those tried.
#include "checks.h"
#include "plan.h"

// Stretches of different alphabets and skews: runs, flat codes, deep trees and noise.
static void generate(uint8_t *data, size_t size, uint64_t *state) {
    for (size_t at = 0; at < size;) {
        size_t end = smaller(size, at + 1 + next_random(state) % 200000);
        size_t symbols = next_random(state) % 2 ? (size_t)1 << next_random(state) % 9
                                                : 1 + next_random(state) % 256;
        size_t skew = next_random(state) % 4;
        size_t first = next_random(state) % 2 ? next_random(state) : 0;
        for (; at < end; at++) {
            size_t symbol = next_random(state) % symbols;
            if (skew == 3)
                symbol =
                    lowest_one(next_random(state) | 1u << 30) * (1 + symbols / 32) + symbol / 32;
            for (size_t again = 0; skew < 3 && again < skew; again++)
                symbol = next_random(state) % (symbol + 1);
            data[at] = (uint8_t)(first + symbol);
        }
    }
}

static size_t of_any_scale(uint64_t *state, size_t bits) {
    bits = next_random(state) % bits;
    return low_bits(next_random(state), bits);
}

// Copies of earlier bytes, near and far, short and long.
static void add_repeats(uint8_t *data, size_t size, uint64_t *state) {
    for (size_t at = 1; at < size; at += of_any_scale(state, 10)) {
        size_t offset = 1 + of_any_scale(state, 19) % at, length = 1 + of_any_scale(state, 11);
        for (size_t end = smaller(size, at + length); at < end; at++)
            data[at] = data[at - offset];
    }
}

static void check_forgeries(uint64_t *state) {
    size_t valid = 0;
    for (size_t size = 0; size < 3000; size++) {
        uint8_t data[3000];
        for (size_t at = 0; at < size; at++)
            data[at] = (uint8_t)next_random(state);
        valid += check_forged_matches(data, size);
    }
    REQUIRE(valid > 100 && valid < 2900);
}

static void check_size(size_t size, uint64_t *state) {
    static uint8_t data[3 * LARGEST_BLOCK];
    generate(data, size, state);
    check_encoding(data, size, next_random(state));
    check_changing_input(data, size, (uint8_t)next_random(state));
    if (size % 2)
        add_repeats(data, size, state);
    check_models(data, size, next_random(state));
}

int main(int count, char **arguments) {
    find_sets();
    for (int i = 1; i < count; i++) {
        bool found = false;
        for (int set = 0; set < set_count; set++)
            found |= !strcmp(arguments[i], sets[set]->name);
        REQUIRE(found);
    }
    for (int set = 0; set < set_count; set++)
        fprintf(stderr, "%s%s", sets[set]->name, set + 1 < set_count ? ", " : " on stand-ins\n");

    uint64_t state = 1;
    for (size_t size = 0; size <= 600; size++)
        check_size(size, &state);
    for (size_t edge = SIZE_UNIT; edge <= 2 * LARGEST_BLOCK; edge *= 2)
        for (size_t size = edge - 1; size <= edge + 1; size++)
            check_size(size, &state);
    for (int round = 0; round < 300; round++)
        check_size(next_random(&state) % (round % 10 ? 20000 : 3 * LARGEST_BLOCK), &state);
    check_forgeries(&state);
    printf("%016llx\n", (unsigned long long)digest);
    return 0;
}
