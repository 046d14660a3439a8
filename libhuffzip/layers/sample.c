#include "sample.h"

void take_sample(const uint8_t *data, size_t size, struct sample *sample) {
    sample->size = smaller(size, SAMPLE_SIZE);
    if (size <= SAMPLE_SIZE) {
        memcpy(sample->bytes, data, size);
        return;
    }
    size_t step = (size - WINDOW) / (WINDOWS - 1) / 8 * 8;
    for (size_t window = 0; window < WINDOWS; window++)
        memcpy(sample->bytes + window * WINDOW, data + window * step, WINDOW);
}

struct impression impression_of(const struct kernels *kernels, const uint8_t *data, size_t size) {
    struct sample sample;
    uint32_t counts[256];
    take_sample(data, size, &sample);
    kernels->count(sample.bytes, sample.size, NULL, counts);
    struct summary summary = kernels->summarize(counts);
    uint64_t bits = estimate_payload(summary, (uint32_t)sample.size);
    uint8_t commonest = 0;
    while (counts[commonest] != summary.top)
        commonest++;
    return (struct impression){(size_t)(bits * size / sample.size), commonest,
                               256 * summary.top / sample.size};
}

void count_bytes(const struct kernels *kernels, const uint8_t *data, size_t size,
                 uint32_t counts[256]) {
    kernels->count(data, smaller(size, LARGEST_BLOCK), NULL, counts);
    for (size_t at = LARGEST_BLOCK; at < size; at += LARGEST_BLOCK) {
        uint32_t more[256];
        kernels->count(data + at, smaller(size - at, LARGEST_BLOCK), NULL, more);
        for (int byte = 0; byte < 256; byte++)
            counts[byte] += more[byte];
    }
}

bool may_gain_by_blocks(const struct kernels *kernels, const uint8_t *data, size_t size,
                        size_t expected, size_t target) {
    if (size <= SEGMENT || 2 * target < expected)
        return false;
    uint64_t apart = 0, together = impression_of(kernels, data, size).bits;
    for (size_t window = 0; window < WINDOWS; window++) {
        uint32_t counts[256];
        kernels->count(data + window * ((size - WINDOW) / (WINDOWS - 1) / 8 * 8), WINDOW, NULL,
                       counts);
        struct summary summary = kernels->summarize(counts);
        apart +=
            with_overheads(estimate_payload(summary, WINDOW), summary.symbols, SEGMENT / WINDOW);
    }
    return apart * size / SAMPLE_SIZE * expected < together * target;
}

// How many bytes lie in valid characters.
static size_t count_utf8(const uint8_t *bytes, size_t size) {
    size_t valid = 0;
    for (size_t at = 0; at < size; at++) {
        uint8_t first = bytes[at];
        size_t more = first < 0x80 ? 0 : first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3, found = 0;
        // The second byte's range rules out overlong forms, surrogates, and all past U+10FFFF.
        uint8_t low = first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80;
        uint8_t high = first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf;
        for (; found < more && at + 1 < size && low <= bytes[at + 1] && bytes[at + 1] <= high; at++)
            found++, low = 0x80, high = 0xbf;
        if (found == more && (first < 0x80 || (0xc2 <= first && first <= 0xf4)))
            valid += 1 + more;
    }
    return valid;
}

// Whether the bytes at `first` and at every `step` after it are all the same.
static bool is_fixed(const uint8_t *bytes, size_t size, size_t first, size_t step) {
    for (size_t at = first; at < size; at += step)
        if (bytes[at] != bytes[first])
            return false;
    return true;
}

// Numbers in a narrow range can be printable too, so ASCII must also have the form of text.
static bool is_made_as_text(const uint8_t *few, size_t size) {
    for (size_t fixed = 0; fixed < 2; fixed++)
        if (is_fixed(few, size, fixed, 2)) { // the high byte of 16-bit numbers, or a list of digits
            bool digits = size > 1 - fixed;
            for (size_t at = 1 - fixed; at < size; at += 2)
                digits &= is_digit(few[at]);
            return digits && !(fixed < size && (is_digit(few[fixed]) || is_letter(few[fixed])));
        }
    // What divides text up has a neighbour that is rare in text, but not in numbers near it.
    static const char separators[][3] = {" !", "\n\v", ",+"};
    for (int pair = 0; pair < 3; pair++) {
        int lead = 0;
        for (size_t at = 0; at < size; at++)
            lead += (few[at] == separators[pair][0]) - 4 * (few[at] == separators[pair][1]);
        if (lead > 0)
            return true;
    }
    // A sequence of letters, unless some place in wider numbers never changes.
    bool letters = true;
    for (size_t at = 0; at < size; at++)
        letters &= is_letter(few[at]);
    for (size_t place = 0; place < 8; place++)
        letters &= !is_fixed(few, size, place, 8);
    return letters;
}

bool is_text(const uint8_t *data, size_t size) {
    enum { STEP = 7 }; // an odd one visits every place in an element
    const uint32_t text_controls = 0x7f << '\a' | 1 << 26 | 1 << 27;
    struct sample sample;
    uint8_t few[SAMPLE_SIZE / STEP + 1], seen = 0;
    size_t count = 0;
    take_sample(data, size, &sample);
    for (size_t at = 0; at < sample.size; at += STEP)
        if ((few[count++] = sample.bytes[at]) < ' ' && !(text_controls >> sample.bytes[at] & 1))
            return false;
    for (size_t at = 0; at < sample.size; at++)
        seen |= sample.bytes[at];
    if (seen >= 0x80) // UTF-8, but for the characters that the windows' edges have cut
        return 16 * count_utf8(sample.bytes, sample.size) > 15 * sample.size;
    return is_made_as_text(few, count);
}
