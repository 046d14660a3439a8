// Finds the distances at which a chunk's bytes are most alike: the likely sizes of its records.
#include "../../layers/sample.h"
#include "numbers.h"

enum { COMPARED = WINDOW / 2 }; // the bytes of each window that are scored

// A byte scores a point for each of 0, 3 and 24 that its distance from the byte a stride earlier
// exceeds. `(uint8_t)(step + 3) > 6` tests both signs at once, since it maps -3 to 3 onto 0 to 6.
// Everything fits in bytes, so compilers can fill a vector with them.
INLINE uint32_t unlikeness(const uint8_t *bytes, size_t stride) {
    const uint8_t *earlier = bytes - stride;
    uint8_t sums[32] = {0};
    for (size_t at = 0; at < COMPARED; at += 32)
        for (size_t i = 0; i < 32; i++) {
            uint8_t step = bytes[at + i] - earlier[at + i];
            sums[i] += (step != 0) + ((uint8_t)(step + 3) > 6) + ((uint8_t)(step + 24) > 48);
        }
    uint32_t score = 0;
    for (size_t i = 0; i < 32; i++)
        score += sums[i];
    return score;
}

// Where the windows lie: each has at least `reach` bytes before it.
struct windows {
    const uint8_t *first;
    size_t count, step, reach;
};

static struct windows windows_of(const uint8_t *chunk, size_t size, bool wide) {
    size_t reach = wide && size >= 8 * WIDEST_RECORD ? WIDEST_RECORD : DIGIT_COLUMNS;
    size_t count = size < reach + COMPARED ? 0 : smaller(WINDOWS / 2, (size - reach) / COMPARED);
    return (struct windows){chunk + smaller(reach, size), count,
                            count > 1 ? (size - reach - COMPARED) / (count - 1) : 0, reach};
}

INLINE uint32_t score_stride(struct windows windows, size_t stride) {
    uint32_t score = 0;
    for (size_t window = 0; window < windows.count; window++)
        score += unlikeness(windows.first + window * windows.step, stride);
    return score;
}

// The least stride that scores about as well as any, among the multiples of `unit` up to `widest`.
static size_t first_good(const uint32_t *scores, size_t unit, size_t widest) {
    uint32_t least = UINT32_MAX, most = 0, chance = 0;
    for (size_t stride = unit; stride <= widest; stride += unit) {
        least = scores[stride] < least ? scores[stride] : least;
        most = scores[stride] > most ? scores[stride] : most;
    }
    while (chance * chance < 4 * most)
        chance++;
    uint32_t slack = (most - least) / 6 > most / 64 ? (most - least) / 6 : most / 64;
    size_t stride = unit;
    while (scores[stride] > least + (slack > chance ? slack : chance))
        stride += unit;
    return stride;
}

// Wide strides are so many that they are first sifted by a cheaper score: how many bytes differ, of
// a few from each of four windows.
INLINE size_t find_wide_stride(struct windows windows) {
    enum { PLACES = 4, BYTES = 96 };
    uint32_t scores[1 + WIDEST_RECORD];
    for (size_t stride = 1; stride <= WIDEST_RECORD; stride++) {
        uint8_t sums[32] = {0};
        for (size_t place = 0; place < PLACES; place++) {
            const uint8_t *bytes =
                windows.first + (2 * place + 1) * windows.count / (2 * PLACES) * windows.step;
            for (size_t at = 0; at < BYTES; at += 32)
                for (size_t i = 0; i < 32; i++)
                    sums[i] += bytes[at + i] == (bytes - stride)[at + i];
        }
        scores[stride] = PLACES * BYTES;
        for (size_t i = 0; i < 32; i++)
            scores[stride] -= sums[i];
    }
    return first_good(scores, 1, WIDEST_RECORD);
}

static void add_stride(struct strides *strides, size_t stride) {
    for (size_t i = 0; i < strides->count; i++)
        if (strides->sizes[i] == stride)
            return;
    strides->sizes[strides->count++] = stride;
}

INLINE struct strides score_strides(const uint8_t *chunk, size_t size, size_t element_size,
                                    bool text) {
    struct windows windows = windows_of(chunk, size, !text);
    uint32_t scores[1 + DIGIT_COLUMNS];
    for (size_t stride = 1; stride <= DIGIT_COLUMNS; stride++)
        scores[stride] = score_stride(windows, stride);
    struct strides strides = {0};
    size_t first = first_good(scores, 1, DIGIT_COLUMNS), divisor = 1;
    for (size_t each = 2; 2 * each <= first; each++)
        divisor = first % each == 0 && scores[each] < scores[divisor] ? each : divisor;
    add_stride(&strides, divisor);
    add_stride(&strides, first);
    if (element_size && element_size <= WIDEST_RECORD && first % element_size)
        add_stride(&strides, element_size > DIGIT_COLUMNS
                                 ? element_size
                                 : first_good(scores, element_size, DIGIT_COLUMNS));
    // A wide record is slow to price, and must look better by an eighth.
    size_t wide = windows.reach == WIDEST_RECORD ? find_wide_stride(windows) : 0;
    if (wide > DIGIT_COLUMNS && 8 * score_stride(windows, wide) < 7 * scores[first])
        add_stride(&strides, wide);
    return strides;
}

FOR_AVX2 static struct strides score_strides_avx2(const uint8_t *chunk, size_t size,
                                                  size_t element_size, bool text) {
    return score_strides(chunk, size, element_size, text);
}

struct strides likely_strides(const struct kernels *kernels, const uint8_t *chunk, size_t size,
                              size_t element_size, bool text) {
    return CALL_FOR_CPU(kernels, score_strides, chunk, size, element_size, text);
}
