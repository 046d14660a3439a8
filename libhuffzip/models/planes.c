// The `planes` model. `models/planes.py` is the definition.
#include "../layers/sample.h"
#include "models.h"

// A recipe has a field for each plane, made of these.
enum { NOISE = 1 /* not worth counting, and stored raw */, ROTATED = 2 };

enum { WIDEST_ELEMENT = 8 };
enum { TILE_BYTES = 16 * 1024 }; // so that the joined elements are hashed from the nearest cache

// Moves bytes between elements and planes, two at a time, so that the rotation is one operation on
// an element's last 16 bits. The planes begin `apart` bytes from each other. With the width and the
// rotation constant, compilers turn this into vector code.
INLINE void move(const uint8_t *restrict source, size_t count, size_t apart, size_t width,
                 bool rotate, bool joining, uint8_t *restrict target) {
    for (size_t i = 0; i < count; i++)
        for (size_t place = 0; place < width; place += 2) {
            bool turn = rotate && place + 2 == width;
            size_t low = place * apart + i, high = low + apart;
            uint16_t pair;
            if (joining) {
                pair = (uint16_t)(source[low] | source[high] << 8);
                pair = turn ? (uint16_t)(pair >> 1 | pair << 15) : pair;
                memcpy(target + i * width + place, &pair, 2);
            } else {
                memcpy(&pair, source + i * width + place, 2);
                pair = turn ? (uint16_t)(pair << 1 | pair >> 15) : pair;
                target[low] = (uint8_t)pair;
                target[high] = (uint8_t)(pair >> 8);
            }
        }
}

INLINE void move_any(const uint8_t *source, size_t count, size_t apart, size_t width, bool rotate,
                     bool joining, uint8_t *target) {
    if (width == 2)
        move(source, count, apart, 2, rotate, joining, target);
    else if (width == 4)
        move(source, count, apart, 4, rotate, joining, target);
    else
        move(source, count, apart, 8, rotate, joining, target);
}

static void move_tiles(uint8_t *elements, uint8_t *planes, size_t count, size_t width, bool rotate,
                       bool joining, struct hasher *hasher) {
    for (size_t done = 0, tile; (tile = smaller(TILE_BYTES / width, count - done)); done += tile) {
        if (joining && rotate)
            move_any(planes + done, tile, count, width, true, true, elements);
        else if (joining)
            move_any(planes + done, tile, count, width, false, true, elements);
        else if (rotate)
            move_any(elements, tile, count, width, true, false, planes + done);
        else
            move_any(elements, tile, count, width, false, false, planes + done);
        hash_up_to(hasher, elements += tile * width);
    }
}

static bool require_shape(struct workspace *work, size_t width, size_t lead, size_t size) {
    bool valid = (width == 2 || width == 4 || width == 8) && lead < width && lead <= size;
    return require(work, valid, INVALID_ELEMENTS);
}

static void write_planes(struct writer *writer, const uint8_t *chunk, size_t size,
                         const struct recipe *recipe, struct hasher *hasher) {
    size_t width = recipe->stride, lead = recipe->lead;
    if (!require_shape(writer->work, width == recipe->field_count ? width : 0, lead, size))
        return;
    bool rotate = recipe->fields[width - 1] & ROTATED;
    put_integer(writer, highest_one(width) | (uint32_t)rotate << 2 | (uint32_t)lead << 3, 1);
    size_t count = put_edges(writer, lead, width, chunk, size);
    uint8_t *planes = borrow(writer->work, count * width);
    if (!planes)
        return;
    move_tiles((uint8_t *)chunk + lead, planes, count, width, rotate, false, hasher);
    for (size_t plane = 0; plane < width; plane++)
        if (recipe->fields[plane] & NOISE)
            put_raw_stream(writer, planes + plane * count, count);
        else
            put_stream(writer, planes + plane * count, count, NULL);
}

static void read_planes(struct reader *reader, uint8_t *chunk, size_t size, struct hasher *hasher) {
    size_t first = take_integer(reader, 1), width = (size_t)1 << (first & 3), lead = first >> 3;
    if (!require_shape(reader->work, width, lead, size))
        return;
    uint32_t count = (uint32_t)take_edges(reader, lead, width, chunk, size), sizes[WIDEST_ELEMENT];
    for (size_t plane = 0; plane < width; plane++)
        sizes[plane] = count;
    uint8_t *planes = take_streams(reader, sizes, width);
    if (all_is_well(reader->work))
        move_tiles(chunk + lead, planes, count, width, first & 4, true, hasher);
}

// What a sample would cost, in bits. `costs + width - 1` has those of the planes at that width.
struct pricing {
    const struct kernels *kernels;
    struct sample sample;
    uint32_t samples_per_table, costs[1 + 2 + 4 + 8];
};

static uint32_t price(const struct pricing *pricing, const uint32_t counts[256], size_t length) {
    struct summary summary = pricing->kernels->summarize(counts);
    uint32_t bits = estimate_payload(summary, (uint32_t)length);
    bits = with_overheads(bits, summary.symbols, pricing->samples_per_table);
    return (uint32_t)smaller(bits, 8 * length);
}

// One count of the eight planes serves every width: a plane of half the width is two of them.
static void price_planes(struct pricing *pricing) {
    uint32_t counts[8][256 + 8] = {{0}}; // padded, as in `count_singly`
    const uint8_t *bytes = pricing->sample.bytes;
    size_t size = pricing->sample.size, at = 0;
    for (; at + 8 <= size; at += 8)
        for (size_t place = 0; place < 8; place++)
            counts[place][bytes[at + place]]++;
    for (; at < size; at++)
        counts[at % 8][bytes[at]]++;
    for (size_t width = 8; width > 0; width /= 2)
        for (size_t place = 0; place < width; place++) {
            for (int symbol = 0; width < 8 && symbol < 256; symbol++)
                counts[place][symbol] += counts[place + width][symbol];
            size_t length = (size + width - 1 - place) / width;
            pricing->costs[width - 1 + place] = price(pricing, counts[place], length);
        }
}

// The planes' costs if the elements begin at `lead` and are rotated. Those of the top two are
// scaled, since the bytes outside whole elements are no cheaper than the others.
static void price_rotated(const struct pricing *pricing, size_t width, size_t lead,
                          uint32_t costs[WIDEST_ELEMENT]) {
    uint32_t counts[2][256] = {{0}};
    size_t size = pricing->sample.size, count = (size - lead) / width;
    for (size_t i = 1; i <= count; i++) {
        const uint8_t *end = pricing->sample.bytes + lead + i * width;
        counts[0][(uint8_t)(end[-2] << 1 | end[-1] >> 7)]++;
        counts[1][(uint8_t)(end[-1] << 1 | end[-2] >> 7)]++;
    }
    for (size_t place = 0; place < width; place++)
        costs[place] =
            place < width - 2
                ? pricing->costs[width - 1 + (lead + place) % width]
                : (uint32_t)(price(pricing, counts[place % 2], count) * size / (count * width));
}

// By half a percent, which is more than a sample's luck.
INLINE bool is_clearly_less(size_t cost, size_t other) {
    return 200 * cost < 199 * other;
}

static bool propose_planes(struct workspace *work, const uint8_t *chunk, size_t size,
                           struct request request, struct recipe *recipe) {
    struct pricing *pricing = borrow(work, sizeof *pricing);
    if (!pricing || is_text_message(chunk, size, request))
        return false;
    pricing->kernels = work->kernels;
    take_sample(chunk, size, &pricing->sample);
    size_t sampled = pricing->sample.size, width = 2;
    pricing->samples_per_table = (uint32_t)(smaller(size, LARGEST_BLOCK) / sampled);
    price_planes(pricing);
    const uint32_t *all = pricing->costs;
    for (size_t wider = 4; wider <= WIDEST_ELEMENT; wider *= 2)
        if (is_clearly_less(total_of(all + wider - 1, wider), total_of(all + width - 1, width)))
            width = wider;
    // A short message is worth the second try only for a sixteenth.
    size_t cost = total_of(all + width - 1, width), bar = all[0] - (sampled == size) * all[0] / 16;
    if (!request.forced && !is_clearly_less(cost, bar))
        return false;

    uint32_t costs[WIDEST_ELEMENT], rotated[WIDEST_ELEMENT];
    memcpy(costs, all += width - 1, width * sizeof *costs);
    bool rotate = false;
    // A float's top byte is cheaper than the one below it, which is mostly mantissa.
    for (size_t lead = 0; lead < width && sampled >= WINDOW; lead++) {
        if (!is_clearly_less(all[(lead + width - 1) % width], all[(lead + width - 2) % width]))
            continue;
        price_rotated(pricing, width, lead, rotated);
        if (total_of(rotated, width) < total_of(costs, width))
            memcpy(costs, rotated, sizeof costs), recipe->lead = lead, rotate = true;
    }
    recipe->stride = recipe->field_count = width;
    for (size_t place = 0; place < width; place++) {
        bool noise = sampled >= WINDOW && !is_clearly_less(costs[place], 8 * (sampled / width));
        recipe->fields[place] = (noise ? NOISE : 0) | (rotate && place >= width - 2 ? ROTATED : 0);
    }
    return true;
}

const struct model planes_model = {
    .propose = propose_planes, .write = write_planes, .read = read_planes};
