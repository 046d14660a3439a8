// From an effort to a parser, and from its matches to the streams.
#include "../../layers/sample.h"
#include "parse.h"

// By level. A longer hash finds fewer and longer matches, which is quicker both ways.
static const struct effort efforts[LZ_EFFORTS] = {
    {parse_greedy, {7, 15}, {0, 0}, 0, 0},  {parse_greedy, {6, 14}, {8, 15}, 0, 0},
    {parse_greedy, {5, 16}, {8, 17}, 0, 0}, {parse_greedy, {5, 17}, {8, 19}, 6, 0},
    {parse_lazy, {5, 17}, {8, 18}, 3, 1},   {parse_lazy, {5, 18}, {8, 19}, 8, 1},
    {parse_lazy, {4, 19}, {8, 21}, 16, 2},  {parse_optimal, {4, 20}, {8, 21}, 16, 0},
};

enum { RAW_PRICE = 16 * 8 }; // of a literal, until there are some to count

static void put_long_extra(struct parse *parse, uint32_t extra) {
    if (extra >= EXTRA_ESCAPE) {
        store_word(parse->next[LONG_EXTRAS], extra - EXTRA_ESCAPE);
        parse->next[LONG_EXTRAS] += 3;
    }
}

// Most runs are short, and one wide copy is quicker than a call. No match starts within MARGIN of
// the chunk's end, so that copy stays inside it.
INLINE void put_literals(struct parse *parse, const uint32_t *runs, size_t count) {
    const uint8_t *chunk = parse->chunk;
    uint8_t *next = parse->next[LITERALS];
    for (size_t i = 0; i < count; next += runs[i++]) {
        const uint8_t *literals = chunk + parse->ends[i];
        memcpy(next, literals, 16);
        for (size_t done = 16; done < runs[i]; done += 16)
            memcpy(next + done, literals + done, 16);
    }
    parse->next[LITERALS] = next;
}

// The inverse of the first pass in join.c. It works out every field for every match of the tile,
// needed or not, in loops that compilers turn into vector code. `pick` then keeps, for each sparse
// stream, the bytes of the tokens that take one. Long extras are rare, so their loop runs only if
// `widest`, the OR of all runs and lengths, shows that there may be one.
INLINE void write_matches(struct parse *parse, size_t count) {
    uint32_t widest = 0, *runs = parse->runs, *lengths = parse->lengths;
    for (size_t i = 0; i < count; i++) {
        runs[i] = parse->starts[i] - parse->ends[i];
        lengths[i] = parse->ends[1 + i] - parse->starts[i] - SHORTEST_MATCH;
        widest |= runs[i] | lengths[i];
    }
    put_literals(parse, runs, count);
    for (size_t i = 0; widest > EXTRA_ESCAPE && i < count; i++)
        if ((runs[i] | lengths[i]) > EXTRA_ESCAPE) {
            put_long_extra(parse, runs[i] - at_most(runs[i], RUN_ESCAPE));
            put_long_extra(parse, lengths[i] - at_most(lengths[i], LENGTH_ESCAPE));
        }

    uint8_t tokens[LZ_TILE] = {0}, run_extras[LZ_TILE], length_extras[LZ_TILE];
    uint8_t low[LZ_TILE], middle[LZ_TILE], high[LZ_TILE];
    for (size_t i = 0; i < count; i++) {
        const uint32_t *earlier = parse->offsets + i, offset = earlier[REPEATS];
        uint32_t number = offset + REPEATS - 1;
        for (uint32_t place = 0; place < REPEATS; place++)
            number = earlier[place] == offset ? REPEATS - 1 - place : number;
        tokens[i] = (uint8_t)token_of(number_size(number), runs[i], lengths[i]);
        run_extras[i] = (uint8_t)at_most(runs[i] - RUN_ESCAPE, EXTRA_ESCAPE);
        length_extras[i] = (uint8_t)at_most(lengths[i] - LENGTH_ESCAPE, EXTRA_ESCAPE);
        low[i] = (uint8_t)number, middle[i] = (uint8_t)(number >> 8),
        high[i] = (uint8_t)(number >> 16);
    }
    memcpy(parse->next[TOKENS], tokens, count);
    parse->next[TOKENS] += count;

    struct takers takers;
    find_takers(parse->work->kernels, tokens, count, &takers);
    const uint8_t *sources[LZ_STREAMS] = {
        [RUN_EXTRAS] = run_extras,  [LENGTH_EXTRAS] = length_extras, [SHORT_BYTES] = low,
        [NEAR_HIGH_BYTES] = middle, [FAR_HIGH_BYTES] = high,         [FAR_MIDDLE_BYTES] = middle,
        [LOW_BYTES] = low,
    };
    for (int stream = FIRST_SPARSE; stream < LZ_STREAMS; stream++) {
        parse->work->kernels->pick((uint8_t *)takers.bitmaps[stream], count, sources[stream],
                                   parse->next[stream]);
        parse->next[stream] += takers.counts[stream];
    }
    parse->ends[0] = parse->ends[count];
    memmove(parse->offsets, parse->offsets + count, REPEATS * sizeof *parse->offsets);
}

FOR_AVX2 static void write_matches_avx2(struct parse *parse, size_t count) {
    write_matches(parse, count);
}

static size_t price_of(const struct kernels *kernels, const uint8_t *literals, size_t size) {
    return 16 * impression_of(kernels, literals, size).bits / size;
}

void write_tile(struct parse *parse, size_t count) {
    enum { PRICED = 1024, BETWEEN_PRICES = 16 * 1024 }; // literals
    if (count)
        CALL_FOR_CPU(parse->work->kernels, write_matches, parse, count);
    size_t more = (size_t)(parse->next[LITERALS] - parse->priced);
    if (more >= (parse->literal_price == RAW_PRICE ? PRICED : BETWEEN_PRICES)) {
        parse->priced = parse->next[LITERALS];
        parse->literal_price = price_of(parse->work->kernels, parse->priced - PRICED, PRICED);
    }
}

// The most that a stream may take, with room to overshoot.
static size_t stream_room(enum lz_stream stream, size_t size) {
    size_t most = stream == LITERALS ? size : size / (stream == LONG_EXTRAS ? 64 : SHORTEST_MATCH);
    return most + OVERRUN;
}

void lz_split(struct workspace *work, const uint8_t *chunk, size_t size, unsigned effort,
              struct parsed *parsed) {
    size_t starts[LZ_STREAMS + 1] = {0};
    for (int stream = 0; stream < LZ_STREAMS; stream++)
        starts[stream + 1] = starts[stream] + stream_room(stream, size);
    *parsed = (struct parsed){0};
    require(work, size <= LZ_WINDOW, NO_ROOM);
    uint8_t *streams = borrow(work, starts[LZ_STREAMS]);
    scratch_mark mark = mark_scratch(work);
    const struct far_match *far = find_far_matches(work, chunk, size);
    struct parse *parse = borrow(work, sizeof *parse);
    if (!parse)
        return;
    parse->work = work, parse->chunk = chunk, parse->size = size;
    parse->far = far, parse->literal_price = RAW_PRICE, parse->priced = streams;
    parse->effort = &efforts[effort - 1], parse->ends[0] = 0;
    memset(parse->offsets, 0, REPEATS * sizeof *parse->offsets);
    for (int stream = 0; stream < LZ_STREAMS; stream++)
        parse->next[stream] = parsed->streams[stream] = streams + starts[stream];
    parse->effort->parser(parse);
    memcpy(parse->next[LITERALS], chunk + parse->ends[0], size - parse->ends[0]);
    parse->next[LITERALS] += size - parse->ends[0];
    for (int stream = 0; stream < LZ_STREAMS; stream++)
        parsed->sizes[stream] = (uint32_t)(parse->next[stream] - parsed->streams[stream]);
    give_back(work, mark);
}
