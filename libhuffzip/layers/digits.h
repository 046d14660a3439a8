// Records of integers, to and from planes of digits. `models/layers/digits.py` is the definition.
//
// A field is differenced a byte at a time, from its lowest up, as on paper. A byte of the
// difference is a signed digit, and hands a carry to the next:
//
//     prediction + digit + carry in = byte + 256 * carry out
//
// where the prediction is 0, the byte before, or twice that less the one before it. So one set of
// loops over columns of bytes serves every width and both byte orders, and they are vector loops.
#pragma once

#include "stream.h"

enum { WIDEST_FIELD = 8, HIGHEST_ORDER = 2, DIGIT_COLUMNS = 32 /* the widest record here */ };

// A field's byte, as in the format.
INLINE unsigned field_of(unsigned width, unsigned order, bool big_endian) {
    return (width - 1) | order << 3 | (unsigned)big_endian << 5;
}

INLINE unsigned width_of(unsigned field) {
    return (field & 7) + 1;
}

INLINE unsigned order_of(unsigned field) {
    return field >> 3 & 3;
}

INLINE bool is_big_endian(unsigned field) {
    return field >> 5 & 1;
}

INLINE bool is_field(unsigned byte) {
    return byte < 64 && order_of(byte) <= HIGHEST_ORDER;
}

// Where in a field the byte of that significance lies.
INLINE unsigned place_of_digit(unsigned field, unsigned digit) {
    return is_big_endian(field) ? width_of(field) - 1 - digit : digit;
}

// `bytes` has two more before it.
INLINE int16_t prediction(const uint8_t *bytes, unsigned order) {
    return (int16_t)(order == 0 ? 0 : order == 1 ? bytes[-1] : 2 * bytes[-1] - bytes[-2]);
}

// The digit is the low byte of `rest`, taken as signed, and the carry makes up the difference. For
// example, from 255 (FF 00) to 257 (01 01) at order 1, the low column has 1 - 255 = -254: the digit
// 2 and the carry 1. The high column then has 1 - 0 - 1 = 0. A carry goes to the next column, never
// to the next record, so no step of this loop waits for another.
INLINE void to_digits_of_order(const uint8_t *restrict bytes, size_t count, unsigned order,
                               int8_t *restrict carries, uint8_t *restrict digits) {
    for (size_t i = 0; i < count; i++) {
        int16_t rest = (int16_t)(bytes[i] - prediction(bytes + i, order) - carries[i]);
        digits[i] = (uint8_t)rest;
        carries[i] = (int8_t)((int16_t)(127 - rest) >> 8);
    }
}

// Takes the carries from the column below, and leaves those for the one above.
INLINE void to_digits(const uint8_t *bytes, size_t count, unsigned order, int8_t *carries,
                      uint8_t *digits) {
    if (order == 0)
        to_digits_of_order(bytes, count, 0, carries, digits);
    else if (order == 1)
        to_digits_of_order(bytes, count, 1, carries, digits);
    else
        to_digits_of_order(bytes, count, 2, carries, digits);
}

// From `count` records to a plane of digits for each of their bytes, and back. The fields are
// valid, and fill `stride` bytes. The buffers do not overlap.
void split_digits(struct workspace *work, const uint8_t *records, size_t count, size_t stride,
                  const uint8_t *fields, uint8_t *planes, struct hasher *hasher);
void join_digits(struct workspace *work, const uint8_t *planes, size_t count, size_t stride,
                 const uint8_t *fields, uint8_t *records, struct hasher *hasher);
