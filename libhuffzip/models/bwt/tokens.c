// From the transformed column to ranks, from ranks to tokens, and from tokens to streams.
#include "bwt.h"

// Tokens 0 and 1 are the digits of a run of rank 0. A higher token is its rank plus one, and
// ESCAPE is followed by 0 for rank 254 or by 1 for rank 255.
enum { ESCAPE = 255 };

// Moves a symbol that is not the first to second place, or from there to the front unless it comes
// just after a run. For a rank under 8 the move is within one word: `moved` masks the bytes from
// the new place to the old, and `shifted` has them a place later, behind the symbol. At rank 3, a b
// c d e becomes a d b c e.
INLINE void promote(uint8_t order[256], size_t rank, bool after_run) {
    uint8_t symbol = order[rank];
    size_t place = rank > 1 || after_run;
    if (rank < 8) { // the common case, without a branch on the distance
        uint64_t front = load_word(order);
        uint64_t moved = ~(uint64_t)0 >> (56 - 8 * rank) & ~(uint64_t)0 << 8 * place;
        uint64_t shifted = (front >> 8 * place << 8 | symbol) << 8 * place;
        store_word(order, (front & ~moved) | (shifted & moved));
    } else {
        memmove(order + 2, order + 1, rank - 1);
        order[1] = symbol;
    }
}

static void first_order(uint8_t order[256]) {
    for (int symbol = 0; symbol < 256; symbol++)
        order[symbol] = (uint8_t)symbol;
}

// A run's length is written in base 2 with the digits 1 and 2, the lowest first, as the tokens 0
// and 1. So every string of digits is a different length, and none needs an end mark: 5 = 1 + 2 * 2
// is the tokens 0 1.
size_t to_tokens(const uint8_t *column, size_t size, uint8_t *tokens) {
    uint8_t order[256], *next = tokens;
    first_order(order);
    for (size_t at = 0; at < size;) {
        size_t start = at;
        while (at < size && column[at] == order[0])
            at++;
        bool after_run = at > start;
        for (size_t run = at - start; run > 0; run = (run - 1) / 2)
            *next++ = (run - 1) % 2;
        if (at == size)
            break;
        size_t rank = (size_t)((uint8_t *)memchr(order, column[at++], 256) - order);
        *next++ = (uint8_t)smaller(rank + 1, ESCAPE);
        if (rank + 1 >= ESCAPE)
            *next++ = (uint8_t)(rank + 1 - ESCAPE);
        promote(order, rank, after_run);
    }
    return (size_t)(next - tokens);
}

// A quick and a slow moving average of the ranks' bit lengths, and the stream that they choose.
struct history {
    unsigned quick, slow, stream;
};

// `highest_one(2 * n + 1)` is the number of binary digits in n, even for 0. Here n is the token's
// rank, which is 0 for both digits of a run.
INLINE void observe(struct history *history, unsigned token) {
    unsigned weight = 16 * highest_one(2 * (token - (token > 0)) + 1); // with no branch to miss
    history->quick += weight - (history->quick >> 2);
    history->slow += weight - (history->slow >> 5);
    unsigned heat = 8 * history->quick + history->slow;
    unsigned level = (heat >= 720) + (heat >= 1536) + (heat >= 2560);
    history->stream = 3 * level + (token >= 2) + (token >= 3);
}

// A counting sort. The first loop notes each token's stream in `scratch` and counts the streams'
// sizes, and the last moves the tokens to their places.
void deal_tokens(const uint8_t *tokens, size_t count, uint8_t *scratch, uint8_t *streams,
                 uint32_t sizes[CONTEXTS]) {
    struct history history = {0};
    memset(sizes, 0, CONTEXTS * sizeof *sizes);
    bool escaped = false;
    for (size_t at = 0; at < count; at++) {
        sizes[scratch[at] = (uint8_t)history.stream]++;
        // An escape counts once its second byte has gone to the same stream.
        if (escaped || tokens[at] != ESCAPE)
            observe(&history, tokens[at - escaped]);
        escaped = tokens[at] == ESCAPE;
    }
    uint32_t places[CONTEXTS] = {0};
    for (int stream = 1; stream < CONTEXTS; stream++)
        places[stream] = places[stream - 1] + sizes[stream - 1];
    for (size_t at = 0; at < count; at++)
        streams[places[scratch[at]]++] = tokens[at];
}

// Each token's stream depends on the tokens before it, so this takes one token at a time, and
// undoes the dealing, the runs and the ranks in one loop. Each digit of a run is written out as it
// comes. A short one writes 16 bytes whatever its length, and later tokens overwrite the excess.
enum status from_streams(const uint8_t *streams, const uint32_t *sizes, size_t stream_count,
                         uint8_t *column, size_t size) {
    const uint8_t *nexts[CONTEXTS], *ends[CONTEXTS];
    for (size_t stream = 0; stream < stream_count; stream++) {
        nexts[stream] = streams;
        ends[stream] = streams += sizes[stream];
    }
    uint8_t order[256];
    first_order(order);
    struct history history = {0};
    size_t digit_value = 1; // above 1 just after a run's digit
    for (size_t at = 0; at < size;) {
        size_t stream = stream_count > 1 ? history.stream : 0;
        if (nexts[stream] == ends[stream])
            return INVALID_RANKS;
        unsigned token = *nexts[stream]++;
        observe(&history, token);
        if (token < 2) {
            size_t run = digit_value << token;
            if (run > size - at)
                return INVALID_RANKS;
            if (run <= 16 && size - at >= 16)
                memset(column + at, order[0], 16); // a constant size is one store
            else
                memset(column + at, order[0], run);
            at += run;
            digit_value *= 2;
            continue;
        }
        size_t rank = token - 1;
        if (token == ESCAPE && (nexts[stream] == ends[stream] || (rank += *nexts[stream]++) > 255))
            return INVALID_RANKS;
        column[at++] = order[rank];
        promote(order, rank, digit_value > 1);
        digit_value = 1;
    }
    for (size_t stream = 0; stream < stream_count; stream++)
        if (nexts[stream] != ends[stream])
            return INVALID_RANKS;
    return SUCCESS;
}
