// Sorts a chunk's suffixes in linear time, by the induced sorting of Nong, Zhang and Chan (SA-IS).
//
// A suffix *rises* if it is less than the one after it, and otherwise *falls*. A *valley* is one
// that rises after one that falls. Among suffixes that begin alike, the order is that of the
// suffixes after them. So from the valleys in order, one pass to the right puts the falling
// suffixes in order, and one pass to the left the rising ones. To order the valleys, the same two
// passes first sort the stretches from each valley to the next; their ranks make a string of at
// most half the length, whose suffixes are sorted in the same way.
#include <stdlib.h>

#include "bwt.h"

enum { AHEAD = 48 };
static const uint32_t MARK = 1u << 31; // on a row that the pass at hand is not to induce from

// Bytes, or at a deeper level ranks. `wide` is a constant wherever this is used.
struct text {
    const void *symbols;
    uint32_t size, alphabet;
    bool wide;
};

INLINE uint32_t symbol_at(struct text text, size_t at) {
    return text.wide ? ((const uint32_t *)text.symbols)[at] : ((const uint8_t *)text.symbols)[at];
}

// Each pass reads the text at random, but knows where well ahead.
INLINE void fetch_symbol(struct text text, uint32_t row) {
    prefetch_near((const uint8_t *)text.symbols + (size_t)(row & ~MARK) * (text.wide ? 4 : 1));
}

INLINE bool is_live(uint32_t row) {
    return (int32_t)row > 0;
}

// Where the suffixes that begin with each symbol start, or end.
INLINE void find_buckets(const uint32_t *counts, uint32_t alphabet, bool ends, uint32_t *places) {
    for (uint32_t symbol = 0, sum = 0; symbol < alphabet; symbol++) {
        sum += counts[symbol];
        places[symbol] = ends ? sum : sum - counts[symbol];
    }
}

// Both passes. At each live row, a pass puts the suffix that begins one symbol earlier in the next
// free place of its bucket: from the front in the first pass, and from the back in the second.
//
// No array records which suffixes rise. When a suffix is placed, the symbol before it is at hand,
// and MARK records that the suffix before it belongs to the other pass. The first pass flips each
// mark as it goes by, which leaves live just the rows that the second must induce from.
//
// With `only_valleys`, the other rows are cleared, and the valleys are left marked.
INLINE void induce(struct text text, uint32_t *rows, const uint32_t *counts, uint32_t *places,
                   bool only_valleys) {
    const uint32_t last = text.size - 1;
    find_buckets(counts, text.alphabet, false, places);
    rows[places[symbol_at(text, last)]++] =
        last | (symbol_at(text, last - 1) < symbol_at(text, last) ? MARK : 0);
    for (uint32_t at = 0; at <= last; at++) {
        fetch_symbol(text, rows[smaller(at + AHEAD, last)]);
        uint32_t suffix = rows[at];
        rows[at] = only_valleys && !(suffix & MARK) ? 0 : suffix ^ MARK;
        if (is_live(suffix--)) {
            uint32_t symbol = symbol_at(text, suffix),
                     before = symbol_at(text, suffix - (suffix > 0));
            rows[places[symbol]++] = suffix | (uint32_t)(before < symbol) << 31;
        }
    }
    find_buckets(counts, text.alphabet, true, places);
    for (uint32_t at = last + 1; at-- > 0;) {
        fetch_symbol(text, rows[at > AHEAD ? at - AHEAD : 0]);
        uint32_t suffix = rows[at];
        rows[at] = !only_valleys ? suffix & ~MARK : suffix & MARK ? suffix : 0;
        if (is_live(suffix--)) {
            uint32_t symbol = symbol_at(text, suffix),
                     before = symbol_at(text, suffix - (suffix > 0));
            rows[--places[symbol]] = suffix | (uint32_t)(before > symbol) << 31;
        }
    }
}

// Lists the valleys in the text's order, just before `end`, and returns how many they are.
//
// A suffix rises if its first symbol is less than the next, or is equal and the next suffix rises:
// `a < b + rises` tests both. To avoid a branch, every position is written, and the list grows only
// at a valley. So the number before the list is overwritten too.
INLINE uint32_t list_valleys(struct text text, uint32_t *end) {
    uint32_t *first = end, rises = 0;
    for (uint32_t at = text.size - 1; at > 0; at--) {
        uint32_t before_rises = symbol_at(text, at - 1) < symbol_at(text, at) + rises;
        first[-1] = at;
        first -= rises & ~before_rises;
        rises = before_rises;
    }
    return (uint32_t)(end - first);
}

// Gives each valley, of `count` that are sorted by their stretches in `rows`, its stretch's rank.
// The ranks replace the `valleys`, and their number is returned. Valleys are at least two apart, so
// half of one's position is a place of its own in `slots`.
INLINE uint32_t rank_stretches(struct text text, const uint32_t *rows, uint32_t count,
                               uint32_t *valleys, uint32_t *slots) {
    for (uint32_t i = 0; i < count; i++) // the last is like no other, since the text ends in it
        slots[valleys[i] / 2] = i + 1 < count ? valleys[i + 1] - valleys[i] + 1 : 0;
    uint32_t ranks = 0;
    for (uint32_t i = 0, previous = 0, previous_length = UINT32_MAX; i < count; i++) {
        uint32_t later = rows[smaller(i + AHEAD, count - 1)], valley = rows[i],
                 length = slots[valley / 2], same = 0;
        fetch_symbol(text, later);
        prefetch_near(slots + later / 2);
        while (length == previous_length && same < length &&
               symbol_at(text, valley + same) == symbol_at(text, previous + same))
            same++;
        ranks += length != previous_length || same < length;
        slots[valley / 2] = ranks - 1;
        previous = valley, previous_length = length;
    }
    for (uint32_t i = 0; i < count; i++)
        valleys[i] = slots[valleys[i] / 2];
    return ranks;
}

static bool sort_ranks(const uint32_t *ranks, uint32_t size, uint32_t alphabet, uint32_t *rows);

// The text has at least two symbols. Returns false if there is too little memory.
INLINE bool sort_text(struct text text, uint32_t *rows) {
    const uint32_t size = text.size, room = size / 2 + 1;
    uint32_t *counts = malloc((2 * (size_t)text.alphabet + room) * sizeof *counts);
    if (!counts)
        return false;
    prefer_huge_pages(counts, (2 * (size_t)text.alphabet + room) * sizeof *counts);
    uint32_t *places = counts + text.alphabet, *end = places + text.alphabet + room;
    memset(counts, 0, text.alphabet * sizeof *counts);
    for (uint32_t at = 0; at < size; at++)
        counts[symbol_at(text, at)]++;

    uint32_t count = list_valleys(text, end), *valleys = end - count;
    memset(rows, 0, size * sizeof *rows);
    find_buckets(counts, text.alphabet, true, places);
    for (uint32_t i = 0; i < count; i++)
        rows[--places[symbol_at(text, valleys[i])]] = valleys[i];
    bool sorted = true;
    if (count > 1) {
        induce(text, rows, counts, places, true);
        for (uint32_t at = 0, found = 0; found < count; at++) {
            uint32_t row = rows[at];
            rows[found] = row & ~MARK;
            found += row >> 31;
        }
        uint32_t ranks = rank_stretches(text, rows, count, valleys, rows + count);
        if (ranks < count && (sorted = sort_ranks(valleys, count, ranks, rows))) {
            list_valleys(text, end);
            for (uint32_t i = 0; i < count; i++) {
                prefetch_near(valleys + rows[smaller(i + AHEAD, count - 1)]);
                rows[i] = valleys[rows[i]];
            }
        }
        memset(rows + count, 0, (size - count) * sizeof *rows);
        find_buckets(counts, text.alphabet, true, places);
        for (uint32_t i = count; sorted && i-- > 0;) {
            fetch_symbol(text, rows[i > AHEAD ? i - AHEAD : 0]);
            uint32_t valley = rows[i];
            rows[i] = 0;
            rows[--places[symbol_at(text, valley)]] = valley;
        }
    }
    if (sorted)
        induce(text, rows, counts, places, false);
    free(counts);
    return sorted;
}

static bool sort_ranks(const uint32_t *ranks, uint32_t size, uint32_t alphabet, uint32_t *rows) {
    return sort_text((struct text){ranks, size, alphabet, true}, rows);
}

bool sort_suffixes(const uint8_t *chunk, size_t size, uint32_t *rows) {
    rows[0] = 0;
    return size == 1 || sort_text((struct text){chunk, (uint32_t)size, 256, false}, rows);
}
