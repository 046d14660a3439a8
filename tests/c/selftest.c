// Runs the checks on seeded inputs, with no Python, so that it can run under sanitizers and qemu.
// The arguments name kernel sets that must be among those tried.
#include "blocks/plan.h"
#include "checks.h"
#include "failing_malloc.h"
#include "layers/integers/integers.h"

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

// Tables, JSON and logs. In a pattern, # is a number, $ is a word, and ^ is a stray byte.
static void make_text(uint8_t *data, size_t size, uint64_t *state) {
    static const char *const patterns[][2] = {
        {"#,$,\"$, #\",#.#\r\n", "#,,\"^\n\",-#\n"},
        {"{\"a\":#,\"$\":[#,#],\"b\":{\"c\":\"$#\"}}\n", "{\"a\": \"\\^\",\n \"#\":null},"},
        {"12:34:56 $ took # ms, at #.#.#\n", "\tat $(^:#)\n"},
        {"1234  $\t#   0x#a#f\n", "^^^"},
    };
    static const char *const words[] = {"", "north", "northern",
                                        "a word that is over 32 bytes long"};
    size_t kind = next_random(state) % 4, bits = 1 + next_random(state) % 63;
    for (size_t at = 0; at < size;)
        for (const char *next = patterns[kind][next_random(state) % 9 == 0]; *next; next++) {
            char text[40] = {*next == '^' ? (char)(next_random(state) % 200) : *next};
            if (*next == '#')
                sprintf(text, "%llu", (unsigned long long)low_bits(next_random(state), bits));
            const char *piece = *next == '$' ? words[next_random(state) % 4] : text;
            while (*piece && at < size)
                data[at++] = (uint8_t)*piece++;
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

// Proposes, writes and reads under a model, with each allocation failing in turn.
static void check_without_memory(enum model_number number, const struct recipe *given,
                                 const uint8_t *data, size_t size) {
    const struct model *model = all_models[number];
    uint8_t *body = malloc(largest_body(size) + WRITER_SLACK), *chunk = malloc(size);
    bool failed = model->write;
    for (long allowed = 0; failed; allowed++) {
        struct workspace work;
        open_workspace(&work, sets[0]);
        struct writer writer = {&work, &huffman_scheme, .body = body, .room = largest_body(size)};
        struct recipe recipe = *given;
        uint64_t written = 0;
        allocations_left = allowed;
        if (model->propose && !recipe.field_count)
            model->propose(&work, data, size, (struct request){.forced = true}, &recipe);
        if (model->probe && all_is_well(&work))
            model->probe(&work, data, size, &recipe, size, size - size / 8);
        enum model_number used = encode_chunk(&writer, number, &recipe, data, size, &written);
        close_workspace(&work); // so that the reader allocates for itself
        uint64_t read =
            all_is_well(&work) ? decode_chunk(&work, used, body, writer.size, chunk, size) : 0;
        failed = allocations_left < 0, allocations_left = -1;
        REQUIRE(failed ? work.status == NO_MEMORY : all_is_well(&work) && read == written);
        close_workspace(&work);
    }
    free(body), free(chunk);
}

// The models take turns, since each is tried on every set.
static void check_size(size_t size, uint64_t *state) {
    static uint8_t data[3 * LARGEST_BLOCK];
    static unsigned turn;
    generate(data, size, state);
    check_encoding(data, size, next_random(state));
    check_model(BYTES_MODEL, data, size, next_random(state));
    if (next_random(state) % 2)
        add_repeats(data, size, state);
    check_steps(data, size, next_random(state));
    enum model_number model = 1 + turn++ % (MODELS - 1);
    check_model(model, data, size, next_random(state));
    bool without_memory = 4000 < size && size < 8000;
    if (without_memory)
        check_without_memory(model, &(struct recipe){turn % (BEST_LEVEL + 1), .stride = 1}, data,
                             size);

    struct recipe recipe = make_records(data, size, next_random(state));
    check_recipe(NUMBERS_MODEL, &recipe, data, size, next_random(state));
    if (turn % 3 == 0)
        check_model(NUMBERS_MODEL, data, size, next_random(state));
    if (without_memory)
        check_without_memory(NUMBERS_MODEL, &recipe, data, size);

    make_text(data, size, state);
    if (turn % 3 == 1)
        check_model(COLUMNS_MODEL, data, size, next_random(state));
    if (without_memory && turn % 4 == 0)
        check_without_memory(COLUMNS_MODEL, &(struct recipe){.level = 3}, data, size);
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
    for (size_t size = 1; size <= 600; size++)
        check_size(size, &state);
    for (size_t edge = SIZE_UNIT; edge <= 2 * LARGEST_BLOCK; edge *= 2)
        for (size_t size = edge - 1; size <= edge + 1; size++)
            check_size(size, &state);
    for (int round = 0; round < 200; round++)
        check_size(1 + next_random(&state) % (round % 16 ? 20000 : 3 * LARGEST_BLOCK), &state);
    REQUIRE(models_seen == (1 << MODELS) - 1 && forms_seen == ALL_FORMS);
    check_forgeries(&state);
    printf("%016llx\n", (unsigned long long)digest);
    return 0;
}
