// The tokenizer for logs and any other lines. A value is a word that holds a digit.
#include "records.h"

// A bit for each byte of the text.
struct maps {
    uint8_t *words; // with 8 bytes of zeros before it
    uint8_t *marks; // digits and line breaks
};

INLINE void make_maps(const uint8_t *text, size_t size, struct maps maps) {
    store_word(maps.words - 8, 0);
    for (size_t at = 0; at <= size; at += 64) {
        const uint8_t *bytes = text + at;
        store_word(maps.words + at / 8, between(bytes, '-', ':') | between(bytes, 'A', 'Z') |
                                            between(bytes, 'a', 'z') | between(bytes, '_', '_'));
        store_word(maps.marks + at / 8, between(bytes, '0', '9') | between(bytes, '\n', '\n'));
    }
}

// The next one in a map, or with `flip` the next zero. The line break after the text is both.
INLINE size_t next_bit(const uint8_t *map, size_t at, uint64_t flip) {
    for (;; at += 56) {
        uint64_t bits = low_bits((load_word(map + at / 8) ^ flip) >> at % 8, 56);
        if (bits)
            return at + lowest_one(bits);
    }
}

// A word is taken to begin at most 56 bytes before its first digit.
INLINE size_t start_of_word(const uint8_t *words, size_t at) {
    uint64_t gaps = ~load_word(words + at / 8 - 7) << (8 - at % 8);
    return at - 63 + highest_one(gaps | 128);
}

INLINE size_t end_of_word(const uint8_t *text, const uint8_t *words, size_t at) {
    size_t end = next_bit(words, at, UINT64_MAX);
    if (text[end] == ',' && end > at + 3 && text[end - 3] == ':' && is_digit(text[end + 1]))
        end = next_bit(words, end + 1, UINT64_MAX); // a time with a decimal comma
    return end - (text[end - 1] == ':' || text[end - 1] == '.');
}

// The end of a literal names its column. A short one says too little, and the column before is
// part of the name.
INLINE void cut_words(struct records *records, struct maps maps) {
    enum { TELLING = 5 };
    const uint8_t *text = records->text;
    make_maps(text, records->size, maps);
    uint32_t column = 0;
    for (size_t at; (at = next_bit(maps.marks, records->done, 0)) < records->size;) {
        if (text[at] == '\n') {
            end_record(records, at + 1);
            column = 0;
            continue;
        }
        size_t start = start_of_word(maps.words, at);
        start = start < records->done ? records->done : start;
        size_t length = start - records->done, tail = smaller(length, 7);
        uint32_t salt = length < TELLING ? column : 0, piece = piece_before(records, start, salt);
        if (!records->pieces[piece].column)
            records->pieces[piece].column =
                column_for(records, cell_of(text, start - tail, tail), salt);
        column = records->pieces[piece].column;
        add_value(records, piece, start, end_of_word(text, maps.words, at));
    }
}

FOR_AVX2 static void cut_words_avx2(struct records *records, struct maps maps) {
    cut_words(records, maps);
}

void cut_lines(struct workspace *work, struct records *records) {
    size_t bytes = records->size / 8 + 24;
    uint8_t *maps = borrow(work, 2 * bytes);
    if (maps)
        CALL_FOR_CPU(work->kernels, cut_words, records, (struct maps){maps + 8, maps + bytes});
}
