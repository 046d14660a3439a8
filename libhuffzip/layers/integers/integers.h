// The integers layer: a column of 64-bit integers, in whichever of four forms suits it.
// `models/layers/integers.py` is the definition.
#pragma once

#include <float.h>

#include "../packing.h"

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD == 2
#error "Decimals need IEEE 754 division, rounded once: no -ffast-math, and on x86 -mfpmath=sse."
#endif

// A form's number is the low two bits of a column's first byte. No form may occur within itself.
enum form { DIGITS, DECIMAL, SPLIT, TABLE };

enum {
    ALL_FORMS = 1 << DIGITS | 1 << DECIMAL | 1 << SPLIT | 1 << TABLE,
    HIGHEST_EXPONENT = 22, // the last power of ten that a double holds exactly
    LARGEST_TABLE_SIZE = 1 << 16,
    INTEGER_TILE = 256,
    STRETCH = 64, // neighbouring values in a sample; the first two serve only to predict the rest
};

INLINE uint64_t sign_extend(uint64_t value, size_t bytes) {
    uint64_t sign = (uint64_t)1 << (8 * bytes - 1);
    return ((value & (2 * sign - 1)) ^ sign) - sign;
}

extern const double powers_of_ten[HIGHEST_EXPONENT + 1];

// The bits of the float of 4 or 8 bytes that stands for mantissa / 10^exponent.
INLINE uint64_t decimal_bits(uint64_t mantissa, unsigned exponent, unsigned float_width) {
    double wide = (double)(int64_t)mantissa / powers_of_ten[exponent];
    if (float_width == 8)
        return load_word(&wide);
    float narrow = (float)wide;
    int32_t bits;
    memcpy(&bits, &narrow, sizeof bits);
    return (uint64_t)(int64_t)bits;
}

// What a writer is given. Narrower integers are sign-extended.
struct column {
    uint64_t *values; // which writing spoils
    size_t count;
    unsigned float_width; // 4 or 8 if they may be the bits of floats; otherwise 0
    unsigned forms;       // a bit for each that may be used
};

void put_integers(struct writer *writer, struct column column);

// About the bits that a column would take in any of its forms but TABLE. It is left as it is.
size_t estimate_integers(const struct writer *writer, struct column column);

// Whether about three values in four are the same one, and which.
bool find_common(struct column column, uint64_t *common);

// Its high bits are the best mixed.
INLINE uint64_t hash_value(uint64_t value) {
    return (value ^ value >> 29) * 0x9e3779b97f4a7c15;
}

// Whether these few values have a common divisor or are decimals, which their bytes do not show.
bool has_hidden_digits(struct column column);

// The bits that a sample of stretches stands for, in a column of `total` values of `width` bytes,
// if it has more to it than differences of its bytes can find.
#define NO_BARGAIN UINT64_MAX
uint64_t price_beyond_digits(struct workspace *work, struct column sample, size_t width,
                             size_t total);

// Makes a column into indexes of its sorted distinct values, which go to borrowed memory. Returns
// false, and changes nothing, if those are too many to be worth a table.
bool make_table(struct workspace *work, struct column column, struct column *table,
                struct column *indexes);

// A radix sort, which passes over the bytes in which all keys agree. `order` has room for twice
// `count`, and the result is one of its halves.
uint32_t *sort_keys(const uint64_t *keys, size_t count, uint32_t *order);

// Reads a column's parameters and streams into borrowed memory. Null after a failure.
struct integers *take_integers(struct reader *reader, size_t count);

// Gives the column's next values, at most INTEGER_TILE at once and `count` in all.
void next_integers(struct workspace *work, struct integers *integers, uint64_t *values,
                   size_t count);

// Reads a whole column, whose values must be under `limit`.
void take_indexes(struct reader *reader, uint32_t *indexes, size_t count, size_t limit);
