#include "checks.h"

#include <math.h>

#include "models/bwt/bwt.h"
#include "models/numbers/numbers.h"

extern const struct kernels stand_in_kernels;

const struct kernels **sets;
int set_count;
uint64_t digest;
unsigned models_seen, forms_seen;

static struct workspace workspace;

void find_sets(void) {
    open_workspace(&workspace, kernel_set(0));
    do {
        sets = realloc(sets, (set_count + 1) * sizeof *sets);
        sets[set_count] = kernel_set(set_count) ? kernel_set(set_count) : &stand_in_kernels;
    } while (kernel_set(set_count++));
}

struct workspace *work_on(int set) {
    give_back(&workspace, &workspace.first);
    workspace.kernels = sets[set], workspace.status = SUCCESS;
    return &workspace;
}

static uint64_t digest_of(const uint8_t *body, size_t stored, const uint8_t *chunk, size_t size) {
    return hash_of(&scalar_kernels, body, stored, hash_of(&scalar_kernels, chunk, size, 0));
}

enum status check_body(enum model_number model, const uint8_t *data, size_t stored, size_t size,
                       uint64_t *found) {
    uint8_t *body = copy_of(data, stored), *chunk = malloc(size);
    enum status first = SUCCESS;
    for (int set = 0; set < set_count; set++) {
        struct workspace *work = work_on(set);
        uint64_t own = decode_chunk(work, model, body, stored, memset(chunk, set, size), size);
        if (set == 0)
            *found = (first = work->status) == SUCCESS ? digest_of(body, stored, chunk, size) : 0;
        REQUIRE(work->status == first && (first != SUCCESS || own == *found));
    }
    free(body), free(chunk);
    return first;
}

static bool longer_lengths(void *context, const uint32_t *weights, unsigned count,
                           uint8_t *lengths) {
    huffman_scheme.choose_lengths(NULL, weights, count, lengths);
    for (unsigned i = 0; i < count; i++)
        if (next_random(context) % 4 == 0) {
            size_t more = weights[i] < 4 ? next_random(context) % 64 : 1;
            lengths[i] = (uint8_t)smaller(lengths[i] + more, LONGEST_CODEWORD);
        }
    return true;
}

// Where a writer may try the lesser efforts too. A measurer makes one parse.
static bool may_parse_again(enum model_number model, const struct recipe *recipe, size_t size) {
    return (model == LZ_MODEL || model == NUMBERS_MODEL || model == COLUMNS_MODEL) &&
           (recipe->level == BEST_LEVEL || size >= 64 * 1024);
}

// Without `lengthen`, the scheme is Huffman's.
static void check_writing(enum model_number model, const struct recipe *recipe, const uint8_t *data,
                          size_t size, size_t room, bool lengthen, uint64_t seed) {
    uint8_t *chunk = copy_of(data, size), *body = malloc(room + WRITER_SLACK);
    uint64_t state, expected = 0, found;
    struct scheme scheme = lengthen ? (struct scheme){longer_lengths, &state} : huffman_scheme;
    struct writer writer = {0};
    for (int set = 0; set < set_count; set++) {
        state = seed, memset(body, 0x55 * set, room + WRITER_SLACK);
        writer = (struct writer){work_on(set), &scheme, .body = body, .room = room};
        encode_chunk(&writer, model, recipe, chunk, size, &found);
        REQUIRE(all_is_well(writer.work) && writer.size <= room);
        if (set == 0)
            expected = digest_of(body, writer.size, chunk, size);
        REQUIRE(found == expected);
    }
    digest = digest * 1000003 + expected;

    state = seed;
    struct writer measurer = {work_on(0), &scheme, .room = room};
    enum model_number measured = encode_chunk(&measurer, model, recipe, chunk, size, NULL);
    if (!may_parse_again(model, recipe, size))
        REQUIRE(measured == writer.model && measurer.size == writer.size &&
                measurer.payload_bits == writer.payload_bits);
    else if (model == LZ_MODEL && !lengthen)
        REQUIRE(measurer.size >= writer.size);

    size_t stored = writer.size;
    models_seen |= 1u << (model = writer.model);
    if (model == INTEGERS_MODEL &&
        body[0] == 1) // after the count, the field, the lead and the edges
        forms_seen |= 1u << body[3 + body[2] + (size - body[2]) % width_of(body[1])] % 4;
    REQUIRE(check_body(model, body, stored, size, &found) == SUCCESS && found == expected);
    REQUIRE(check_body(model, body, next_random(&seed) % stored, size, &found) != SUCCESS);
    size_t reach = next_random(&seed) % 2 ? smaller(stored, 64) : stored;
    size_t bit = next_random(&seed) % (8 * reach);
    body[bit / 8] ^= (uint8_t)(1 << bit % 8);
    check_body(model, body, stored, size, &found);
    free(chunk), free(body);
}

void check_encoding(const uint8_t *data, size_t size, uint64_t seed) {
    check_writing(BYTES_MODEL, &(struct recipe){0}, data, size, 2 * size, seed % 2, seed);
}

struct vandal {
    uint8_t *stream;
    size_t size;
    uint8_t replacement;
};

static bool spoil_input(void *context, const uint32_t *weights, unsigned count, uint8_t *lengths) {
    struct vandal *vandal = context;
    memset(vandal->stream, vandal->replacement, vandal->size);
    return huffman_scheme.choose_lengths(NULL, weights, count, lengths);
}

void check_recipe(enum model_number model, const struct recipe *recipe, const uint8_t *data,
                  size_t size, uint64_t seed) {
    // With more room than the format allows, even a short chunk stays under its model.
    size_t room = next_random(&seed) % 4 ? 2 * size + 1000 : largest_body(size);
    check_writing(model, recipe, data, size, room, seed % 8 == 0, seed);

    struct vandal vandal = {malloc(size), size, (uint8_t)next_random(&seed)};
    struct scheme scheme = {spoil_input, &vandal};
    uint8_t *body = malloc(room + WRITER_SLACK);
    // Only under `bytes` do the kernels read the input itself.
    for (int set = 0; set < (model == BYTES_MODEL ? set_count : 1); set++) {
        struct writer writer = {work_on(set), &scheme, .body = body, .room = room};
        encode_chunk(&writer, model, recipe, memcpy(vandal.stream, data, size), size,
                     &(uint64_t){0});
        REQUIRE(all_is_well(writer.work));
    }
    free(vandal.stream), free(body);
}

void check_model(enum model_number number, const uint8_t *data, size_t size, uint64_t seed) {
    const struct model *model = all_models[number];
    if (!model->write)
        return;
    uint8_t *chunk = copy_of(data, size);
    unsigned level = next_random(&seed) % (BEST_LEVEL + 1);
    struct request request = {.forced = next_random(&seed) % 4};
    size_t widest = next_random(&seed) % 8 ? WIDEST_FIELD : 2 * WIDEST_RECORD;
    if (next_random(&seed) % 2)
        request.element_size = 1 + next_random(&seed) % widest;
    size_t expected = 1 + next_random(&seed) % size, target = next_random(&seed) % (size + 1);
    struct recipe recipe = {0};
    bool proposed = false;
    uint64_t first = 0;
    for (int set = 0; set < set_count; set++) {
        struct workspace *work = work_on(set);
        recipe = (struct recipe){.level = level, .stride = 1};
        proposed = !model->propose || model->propose(work, chunk, size, request, &recipe);
        bool verdict =
            proposed && model->probe && model->probe(work, chunk, size, &recipe, expected, target);
        uint64_t all[] = {proposed, verdict, recipe.promise, recipe.stride, recipe.lead};
        uint64_t choice = digest_of((uint8_t *)all, sizeof all, recipe.fields, recipe.field_count);
        first = set == 0 ? choice : first;
        REQUIRE(all_is_well(work) && choice == first);
    }
    digest = digest * 1000003 + first;
    if (proposed)
        check_recipe(number, &recipe, chunk, size, seed);
    free(chunk);
}

enum kind { AS_IT_IS, COUNTER, DECIMALS, LABELS, MOSTLY_ONE, KINDS };

// A value of that kind, made from the one that was there. `key` is the same for a whole column.
static uint64_t reshape(enum kind kind, uint64_t value, size_t row, size_t width, uint64_t key) {
    static const double odd[] = {-0.0, INFINITY, -INFINITY, 1e-310};
    uint64_t mixed = (value + row) * 0x9e3779b97f4a7c15 >> 40;
    if (kind == COUNTER)
        return (key << key % 40) + (row * (key % 3 ? 1 : row) + value % 4) * (1 + key % 86400);
    if (kind == LABELS)
        return mixed % (2 + key % 300) * (key | 1) * 0xc2b2ae3d27d4eb4f;
    if (kind == AS_IT_IS || (kind == MOSTLY_ONE && mixed % (8 << key % 6)))
        return kind == AS_IT_IS ? value : key % 2 * key;
    bool is_odd = key & 64 && mixed % 61 == 0;
    if (is_odd && mixed % 2)
        return ~(value % 999); // a NaN, with a payload
    double wide = is_odd ? odd[mixed / 2 % 4]
                         : ((double)(mixed % (100 << key % 13)) - 50) / powers_of_ten[key % 5];
    float narrow = (float)wide;
    memcpy(&value, width == 8 ? (void *)&wide : &narrow, width == 8 ? 8 : 4);
    return value + (key & 128 && mixed % 7 == 0);
}

struct recipe make_records(uint8_t *data, size_t size, uint64_t seed) {
    struct recipe recipe = {.level = next_random(&seed) % 4};
    size_t most = next_random(&seed) % 2 ? 1 : next_random(&seed) % 4 ? 6 : WIDEST_RECORD / 8;
    for (size_t count = 1 + next_random(&seed) % most; recipe.field_count < count;) {
        unsigned width = next_random(&seed) % 4 ? 4 : 1;
        width *= 1 + next_random(&seed) % (8 / width);
        recipe.fields[recipe.field_count++] =
            (uint8_t)(field_of(width, 0, next_random(&seed) % 8 == 0) | NEEDS_INTEGERS);
        recipe.stride += width;
    }
    recipe.lead = next_random(&seed) % smaller(recipe.stride, size + 1);
    for (size_t field = 0, start = recipe.lead; field < recipe.field_count; field++) {
        size_t width = width_of(recipe.fields[field]);
        enum kind kind = next_random(&seed) % KINDS;
        uint64_t key = next_random(&seed);
        for (size_t row = 0, at = start; at + width <= size; row++, at += recipe.stride) {
            uint64_t value = 0;
            memcpy(&value, data + at, width);
            value = reshape(kind, value, row, width, key);
            if (is_big_endian(recipe.fields[field]))
                value = reverse_bytes(value) >> (64 - 8 * width);
            memcpy(data + at, &value, width);
        }
        start += width;
    }
    return recipe;
}

// Any shape of elements is a recipe, whatever the search would propose.
static void check_planes(const uint8_t *data, size_t size, uint64_t *state) {
    size_t width = (size_t)2 << next_random(state) % 3;
    struct recipe recipe = {.stride = width, .field_count = width};
    recipe.lead = next_random(state) % smaller(width, size + 1);
    for (size_t place = 0; place < width; place++)
        recipe.fields[place] = next_random(state) % 4;
    check_recipe(PLANES_MODEL, &recipe, data, size, next_random(state));
}

static void check_tokens(const uint8_t *data, size_t size) {
    uint8_t *column = copy_of(data, size), *tokens = malloc(2 * size), *restored = malloc(size);
    uint32_t count = (uint32_t)to_tokens(column, size, tokens), sizes[CONTEXTS];
    uint8_t *streams = malloc(count), *scratch = malloc(count);
    deal_tokens(tokens, count, scratch, streams, sizes);
    free(scratch);
    REQUIRE(from_streams(tokens, &count, 1, restored, size) == SUCCESS);
    REQUIRE(!memcmp(restored, column, size));
    memset(restored, 0, size);
    REQUIRE(from_streams(streams, sizes, CONTEXTS, restored, size) == SUCCESS);
    REQUIRE(!memcmp(restored, column, size));
    free(column), free(tokens), free(restored), free(streams);
}

static void check_forged_streams(const uint8_t *data, size_t size, uint64_t *state) {
    uint32_t sizes[CONTEXTS], starts[MOST_STARTS], left = (uint32_t)size;
    size_t count = next_random(state) % 2 ? CONTEXTS : 1;
    for (size_t stream = 0; stream < count; stream++)
        left -= sizes[stream] = stream + 1 < count ? next_random(state) % (left / 4 + 1) : left;
    size_t most = next_random(state) % 16 ? 2 * size : 200000;
    size_t claimed = 1 + next_random(state) % most;
    uint8_t *streams = copy_of(data, size), *column = calloc(claimed, 1);
    from_streams(streams, sizes, count, column, claimed);
    for (int leg = 0; leg < MOST_STARTS; leg++)
        starts[leg] = (uint32_t)(next_random(state) % (claimed + 1));
    untransform(work_on(0), column, claimed, starts);
    free(streams), free(column);
}

static struct {
    const uint8_t *data;
    size_t size;
} sorting;

static int compare_suffixes(const void *first, const void *second) {
    uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
    size_t common = sorting.size - (a > b ? a : b);
    int order = memcmp(sorting.data + a, sorting.data + b, common);
    return order ? order : a > b ? -1 : a < b;
}

static void check_transform(const uint8_t *data, size_t size) {
    uint8_t *chunk = copy_of(data, size), *column = malloc(size);
    uint32_t *suffixes = malloc(size * sizeof *suffixes), starts[MOST_STARTS];
    for (uint32_t suffix = 0; suffix < size; suffix++)
        suffixes[suffix] = suffix;
    sorting.data = chunk, sorting.size = size;
    qsort(suffixes, size, sizeof *suffixes, compare_suffixes);
    uint32_t *rows = malloc(size * sizeof *rows);
    REQUIRE(sort_suffixes(chunk, size, rows) && !memcmp(rows, suffixes, size * sizeof *rows));
    free(rows);
    struct workspace *work = work_on(0);
    transform(work, chunk, size, column, starts);
    untransform(work, column, size, starts);
    REQUIRE(all_is_well(work) && !memcmp(column, chunk, size));
    free(chunk), free(column), free(suffixes);
}

// Any bytes are valid planes of digits, and all sets agree on what they mean.
static void check_digits(const uint8_t *data, size_t size, uint64_t *state) {
    uint8_t fields[DIGIT_COLUMNS];
    size_t stride = next_random(state) % 2 ? 8 : DIGIT_COLUMNS;
    stride = 1 + next_random(state) % stride;
    for (size_t done = 0, field = 0; done < stride; done += width_of(fields[field++])) {
        unsigned width = 1 + next_random(state) % smaller(stride - done, WIDEST_FIELD);
        unsigned kind = next_random(state) % 6;
        fields[field] = (uint8_t)field_of(width, kind / 2, kind % 2);
    }
    size_t count = size / stride;
    size = count * stride;
    uint8_t *planes = copy_of(data, size), *records = malloc(size), *again = malloc(size);
    for (int set = 0; set < set_count; set++) {
        join_digits(work_on(set), planes, count, stride, fields, memset(records, set, size), NULL);
        split_digits(work_on(0), records, count, stride, fields, again, NULL);
        REQUIRE(!memcmp(again, planes, size));
    }
    free(planes), free(records), free(again);
}

static void check_sparse(const uint8_t *data, size_t size, uint64_t *state) {
    size_t bytes = (size + 7) / 8, bit = next_random(state) % (8 * bytes);
    uint8_t *stream = copy_of(data, size), *restored = malloc(size);
    uint8_t *bitmap = malloc(bytes + OVERRUN), *others = malloc(size + OVERRUN);
    for (int set = 0; set < set_count; set++) {
        memset(bitmap, 0xff, bytes + OVERRUN);
        size_t count = split_sparse(sets[set], stream, size, *data, bitmap, others);
        uint8_t *exact_bitmap = copy_of(bitmap, bytes), *exact_others = copy_of(others, count);
        REQUIRE(join_sparse(sets[set], exact_bitmap, exact_others, count, *data, restored, size) ==
                SUCCESS);
        REQUIRE(!memcmp(restored, stream, size));
        exact_bitmap[bit / 8] ^= (uint8_t)(1 << bit % 8);
        REQUIRE(join_sparse(sets[set], exact_bitmap, exact_others, count, *data, restored, size) ==
                INVALID_BITMAP);
        join_sparse(sets[set], stream + size - bytes, exact_others, count, 0, restored, size);
        free(exact_bitmap), free(exact_others);
    }
    free(stream), free(restored), free(bitmap), free(others);
}

void check_steps(const uint8_t *data, size_t size, uint64_t seed) {
    check_planes(data, size, &seed);
    check_tokens(data, size);
    check_digits(data, size, &seed);
    check_sparse(data, size, &seed);
    check_parse(data, size, 1 + next_random(&seed) % LZ_EFFORTS);
    check_forged_streams(data, size, &seed);
    check_transform(data, smaller(size, 1000)); // the plain sort is slow on long repeats
}
