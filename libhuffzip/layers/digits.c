// Records to planes of digits and back, a tile at a time, so that the steps meet in the cache.
#include "digits.h"

enum { TILE = 1024 };

// A tile of each column's bytes. The last two of the tile before lie just ahead of it.
typedef uint8_t columns_t[DIGIT_COLUMNS][GROUP + TILE];

// With `width` constant, compilers turn these into shuffles.
INLINE void interleave(const uint8_t *const *columns, size_t width, size_t count,
                       uint8_t *restrict rows) {
    const uint8_t *restrict from[WIDEST_FIELD];
    for (size_t place = 0; place < width; place++)
        from[place] = columns[place];
    for (size_t i = 0; i < count; i++)
        for (size_t place = 0; place < width; place++)
            rows[i * width + place] = from[place][i];
}

INLINE void separate(const uint8_t *restrict rows, size_t width, size_t count,
                     uint8_t (*restrict columns)[GROUP + TILE]) {
    for (size_t i = 0; i < count; i++)
        for (size_t place = 0; place < width; place++)
            columns[place][GROUP + i] = rows[i * width + place];
}

// Compilers make good shuffles only for a few constant widths. So a record of any other size is
// moved in pieces of `width` bytes, of which the last two may overlap: a record of 6 bytes is moved
// as its bytes 0 to 3 and 2 to 5.
INLINE void move_pieces(uint8_t *records, size_t stride, size_t width, size_t count,
                        const uint8_t *const *from, columns_t to) {
    if (stride == width) {
        from ? interleave(from, width, count, records) : separate(records, width, count, to);
        return;
    }
    uint8_t rows[WIDEST_FIELD * TILE];
    for (size_t done = 0; done < stride; done += width) {
        size_t place = smaller(done, stride - width);
        if (from)
            interleave(from + place, width, count, rows);
        for (size_t i = 0; i < count; i++)
            from ? memcpy(records + i * stride + place, rows + i * width, width)
                 : memcpy(rows + i * width, records + i * stride + place, width);
        if (!from)
            separate(rows, width, count, to + place);
    }
}

// Fills the records `from` columns or, if that is null, takes them apart `to` columns.
INLINE void move_records(uint8_t *records, size_t stride, size_t count, const uint8_t *const *from,
                         columns_t to) {
    if (stride >= 8)
        move_pieces(records, stride, 8, count, from, to);
    else if (stride >= 4)
        move_pieces(records, stride, 4, count, from, to);
    else if (stride == 3)
        move_pieces(records, 3, 3, count, from, to);
    else if (stride == 2)
        move_pieces(records, 2, 2, count, from, to);
    else
        move_pieces(records, 1, 1, count, from, to);
}

// Solves the equation in digits.h for the carries out, once the column's bytes are known. In the
// lowest column at order 1, that takes only bytes: an addition has wrapped if its sum is less than
// the digit, and a digit of 128 or more stands for 256 less.
INLINE void find_carries(const uint8_t *restrict digits, const uint8_t *restrict bytes,
                         size_t count, unsigned order, bool first, int8_t *restrict carries) {
    for (size_t i = 0; i < count; i++)
        if (first && order == 1) // the commonest case needs no wider numbers
            carries[i] = (int8_t)((bytes[i] < digits[i]) - (digits[i] >= 128));
        else
            carries[i] = (int8_t)((int16_t)(prediction(bytes + i, order) + (int8_t)digits[i] +
                                            (first ? 0 : carries[i])) >>
                                  8);
}

// Restores one column of a field; `first` and `last` say whether it is the lowest or the highest.
// Modulo 256 the carries out drop from the equation in digits.h, so at order 1 the bytes are the
// running sum of digit + carry in, and at order 2 the running sum of that. `accumulate` computes
// those sums in vectors. The carries for the next column are then found from the bytes.
INLINE void from_digits(const struct kernels *kernels, const uint8_t *restrict digits, size_t count,
                        unsigned order, bool first, bool last, int8_t *restrict carries,
                        uint8_t *restrict bytes) {
    const uint8_t *terms = bytes;
    if (!first)
        for (size_t i = 0; i < count; i++)
            bytes[i] = (uint8_t)(digits[i] + carries[i]);
    else if (order == 0 || count % GROUP) // a kernel would overrun the plane
        memcpy(bytes, digits, count);
    else
        terms = digits;
    if (order == 2)
        kernels->accumulate(terms, count, (uint8_t)(bytes[-1] - bytes[-2]), bytes), terms = bytes;
    if (order > 0)
        kernels->accumulate(terms, count, bytes[-1], bytes);
    if (last)
        return;
    if (order == 0)
        find_carries(digits, bytes, count, 0, first, carries);
    else if (order == 1)
        find_carries(digits, bytes, count, 1, first, carries);
    else
        find_carries(digits, bytes, count, 2, first, carries);
}

// For each tile, splitting takes the records apart into columns, and turns each field's columns
// into digits, from the lowest up. Joining does the reverse. Each column keeps its last two bytes,
// for the next tile's predictions.
INLINE void move_tiles(const struct kernels *kernels, uint8_t *records, uint8_t *planes,
                       size_t count, size_t stride, const uint8_t *fields, bool joining,
                       columns_t columns, struct hasher *hasher) {
    _Alignas(GROUP) int8_t carries[TILE];
    const uint8_t *joined[DIGIT_COLUMNS];
    for (size_t column = 0; column < stride; column++)
        memset(columns[column], 0, GROUP);
    for (size_t done = 0; done < count; done += TILE) {
        size_t tile = smaller(TILE, count - done), start = 0;
        if (!joining)
            move_records(records + done * stride, stride, tile, NULL, columns);
        for (size_t line = 0; line < tile * stride;
             line += GROUP) // fetched while the columns are worked on
            prefetch(records + done * stride, line + (joining ? 0 : tile * stride));
        for (const uint8_t *field = fields; start < stride; start += width_of(*field++)) {
            if (joining && *field == field_of(1, 0, false)) { // its digits are its bytes
                joined[start] = planes + start * count + done;
                continue;
            }
            if (!joining)
                memset(carries, 0, sizeof carries);
            for (unsigned digit = 0; digit < width_of(*field); digit++) {
                size_t column = start + place_of_digit(*field, digit);
                uint8_t *bytes = columns[column] + GROUP, *digits = planes + column * count + done;
                if (joining)
                    from_digits(kernels, digits, tile, order_of(*field), digit == 0,
                                digit + 1 == width_of(*field), carries, bytes);
                else
                    to_digits(bytes, tile, order_of(*field), carries, digits);
                memmove(bytes - 2, bytes + tile - 2, 2);
                joined[column] = bytes;
            }
        }
        if (joining)
            move_records(records + done * stride, stride, tile, joined, NULL);
        hash_up_to(hasher, records + (done + tile) * stride);
    }
}

FOR_AVX2 static void move_tiles_avx2(const struct kernels *kernels, uint8_t *records,
                                     uint8_t *planes, size_t count, size_t stride,
                                     const uint8_t *fields, bool joining, columns_t columns,
                                     struct hasher *hasher) {
    move_tiles(kernels, records, planes, count, stride, fields, joining, columns, hasher);
}

static void move_digits(struct workspace *work, uint8_t *records, uint8_t *planes, size_t count,
                        size_t stride, const uint8_t *fields, bool joining, struct hasher *hasher) {
    scratch_mark mark = mark_scratch(work);
    void *columns = borrow(work, sizeof(columns_t));
    if (columns)
        CALL_FOR_CPU(work->kernels, move_tiles, work->kernels, records, planes, count, stride,
                     fields, joining, columns, hasher);
    give_back(work, mark);
}

void split_digits(struct workspace *work, const uint8_t *records, size_t count, size_t stride,
                  const uint8_t *fields, uint8_t *planes, struct hasher *hasher) {
    move_digits(work, (uint8_t *)records, planes, count, stride, fields, false, hasher);
}

void join_digits(struct workspace *work, const uint8_t *planes, size_t count, size_t stride,
                 const uint8_t *fields, uint8_t *records, struct hasher *hasher) {
    move_digits(work, records, (uint8_t *)planes, count, stride, fields, true, hasher);
}
