// The parser that looks for the cheapest way through the chunk: a shortest path, whose steps are
// literals and matches, priced by how often their bytes have lately occurred in each stream.
#include "rows.h"

enum {
    BIT = 16,             // a price is in sixteenths of a bit
    MATCH_TOLL = 2 * BIT, // for the decoder's time: a match that barely pays is left out
    STRETCH = 2048,       // bytes after which a path is settled, if it has not ended by itself
    REPRICE_AFTER = 256,  // matches
    MEMORY = 1 << 15,     // counts are halved when their sum passes this
};

struct match {
    uint32_t length, offset;
};

// The cheapest known way to a position.
struct step {
    uint32_t price;
    uint32_t length, offset;   // of the match that ends here; a literal has length 0
    uint32_t run;              // literals since the last match
    uint32_t offsets[REPEATS]; // of the latest matches, the latest first
};

struct optimal {
    const uint8_t *chunk, *end;
    struct rows narrow, wide;
    size_t added;
    const uint8_t *counted[LZ_STREAMS];
    uint32_t counts[LZ_STREAMS][256], prices[LZ_STREAMS][256];
    struct step steps[STRETCH + LONG_ENOUGH + 1];
    size_t last; // the furthest step that has a price
};

static uint32_t log_price(uint32_t number) {
    return fixed_log(number) * BIT >> FRACTION_BITS;
}

static void reprice(struct optimal *optimal, const struct parse *parse) {
    for (int stream = 0; stream < LZ_STREAMS; stream++) {
        uint32_t *counts = optimal->counts[stream], total = 0;
        for (const uint8_t *byte = optimal->counted[stream]; byte < parse->next[stream]; byte++)
            counts[*byte] += 4;
        optimal->counted[stream] = parse->next[stream];
        for (int byte = 0; byte < 256; byte++)
            total += counts[byte] + 1;
        uint32_t whole = log_price(total), halvings = highest_one(2 * (total / MEMORY) | 1);
        for (int byte = 0; byte < 256; byte++) {
            uint32_t price = whole - log_price(counts[byte] + 1);
            optimal->prices[stream][byte] = price > BIT ? price : BIT;
            counts[byte] >>= halvings;
        }
    }
}

INLINE uint32_t number_price(const struct optimal *optimal, uint32_t number) {
    const uint32_t (*prices)[256] = optimal->prices;
    uint32_t low = number & 255, middle = number >> 8 & 255;
    if (number > 0xffff)
        return prices[LOW_BYTES][low] + prices[FAR_MIDDLE_BYTES][middle] +
               prices[FAR_HIGH_BYTES][number >> 16];
    return number > 0xff ? prices[LOW_BYTES][low] + prices[NEAR_HIGH_BYTES][middle]
           : number      ? prices[SHORT_BYTES][low]
                         : 0;
}

INLINE void reach(struct optimal *optimal, size_t place) {
    while (optimal->last < place)
        optimal->steps[++optimal->last].price = UINT32_MAX;
}

// Offers a match at each length from `shortest` to `longest`, which is less than LONG_ENOUGH.
INLINE void offer(struct optimal *optimal, size_t place, uint32_t number, uint32_t offset,
                  size_t shortest, size_t longest) {
    struct step *from = optimal->steps + place;
    const uint32_t *tokens = optimal->prices[TOKENS] + token_of(number_size(number), from->run, 0);
    uint32_t base = from->price + MATCH_TOLL + number_price(optimal, number);
    reach(optimal, place + longest);
    for (size_t length = shortest; length <= longest; length++) {
        size_t field = length - SHORTEST_MATCH;
        uint32_t price = base + (field < LENGTH_ESCAPE
                                     ? tokens[field]
                                     : tokens[LENGTH_ESCAPE] +
                                           optimal->prices[LENGTH_EXTRAS][field - LENGTH_ESCAPE]);
        if (price < from[length].price)
            from[length].price = price, from[length].length = (uint32_t)length,
            from[length].offset = offset;
    }
}

// Offers the matches at a position. They come roughly from the cheapest offset to the dearest: the
// repeated offsets, and then each row's from the nearest. So each is offered only at the lengths
// that no earlier one reached: after a match of 5, one of 8 is offered at 6, 7 and 8. A match that
// is LONG_ENOUGH is returned instead, to be taken at once.
INLINE struct match offer_matches(struct optimal *optimal, size_t place, size_t at) {
    const uint8_t *here = optimal->chunk + at;
    catch_up(&optimal->narrow, &optimal->wide, optimal->chunk, &optimal->added, at);
    struct candidates both[] = {candidates_at(&optimal->narrow, here),
                                candidates_at(&optimal->wide, here)};
    size_t longest = SHORTEST_MATCH - 1;
    for (uint32_t number = 0; number < REPEATS; number++) {
        uint32_t offset = optimal->steps[place].offsets[number];
        if ((load_word(here) ^ load_word(here - offset)) & 0xffffff)
            continue;
        size_t length = match_length(here, offset, optimal->end);
        if (length >= LONG_ENOUGH)
            return (struct match){(uint32_t)length, offset};
        if (length > longest)
            offer(optimal, place, number, offset, longest + 1, length), longest = length;
    }
    for (int table = 0; table < 2; table++)
        while (both[table].left && (table || longest < optimal->wide.width)) {
            uint32_t offset = (uint32_t)(at - next_candidate(both + table));
            size_t length = match_length(here, offset, optimal->end);
            if (length >= LONG_ENOUGH)
                return (struct match){(uint32_t)length, offset};
            if (length > longest)
                offer(optimal, place, offset + REPEATS - 1, offset, longest + 1, length),
                    longest = length;
        }
    return (struct match){0};
}

INLINE uint32_t run_price(const struct optimal *optimal, uint32_t run) {
    return run < RUN_ESCAPE ? 0
                            : optimal->prices[RUN_EXTRAS][at_most(run - RUN_ESCAPE, EXTRA_ESCAPE)];
}

INLINE void follow_match(struct step *step, const struct step *from, uint32_t offset) {
    struct step before = *from;
    step->run = 0, step->offsets[0] = offset;
    memcpy(step->offsets + 1, before.offsets, (REPEATS - 1) * sizeof offset);
}

// Decides between the best match to a step and a literal, once no more matches can reach it.
INLINE void settle(struct optimal *optimal, struct step *step, uint8_t literal) {
    const struct step *before = step - 1;
    uint32_t price = before->price + optimal->prices[LITERALS][literal] +
                     run_price(optimal, before->run + 1) - run_price(optimal, before->run);
    if (price <= step->price)
        *step = *before, step->price = price, step->length = 0, step->run++;
    else
        follow_match(step, step - step->length, step->offset);
}

// `steps[i]` is the cheapest known way to the position `start + i`. The inner loop moves forward a
// byte at a time: it offers the matches from there to later steps, and settles the next step, which
// nothing else can now reach. When no offered match reaches beyond that step, every path goes
// through it. The path up to it is then final, and is written out.
static size_t find_path(struct parse *parse, size_t waiting, size_t *from,
                        struct optimal *optimal) {
    enum { START_PRICE = 1 << 16 }; // a longer run may have a cheaper extra, so a price can fall
    const size_t limit = stretch_end(parse);
    struct step *steps = optimal->steps;
    size_t start = *from ? *from : 1;
    steps[0] = (struct step){.run = (uint32_t)(start - *from), .offsets = {1, 1, 1, 1}};
    while (start < limit) {
        struct match taken = {0};
        size_t place = optimal->last = 0;
        steps[0].price = START_PRICE;
        do {
            reach(optimal, place + 1);
            // No path is helped by a match from here if the next step already costs no more.
            if (place < STRETCH && start + place < limit &&
                steps[place + 1].price > steps[place].price + BIT / 2 &&
                (taken = offer_matches(optimal, place, start + place)).length)
                break;
            place++;
            settle(optimal, steps + place, optimal->chunk[start + place - 1]);
        } while (place < optimal->last);

        // The path is known from its end, so it is turned round before it is written.
        uint16_t ends[(STRETCH + LONG_ENOUGH) / SHORTEST_MATCH + 1];
        size_t count = 0;
        for (size_t end = place; end > 0; end -= steps[end].length ? steps[end].length : 1)
            if (steps[end].length)
                ends[count++] = (uint16_t)end;
        while (count--) {
            const struct step *step = steps + ends[count];
            waiting = add_match(parse, waiting, start + ends[count] - step->length,
                                start + ends[count], step->offset);
        }
        steps[0] = steps[place];
        start += place + taken.length;
        if (taken.length) {
            size_t before =
                match_length_before(optimal->chunk, start - taken.length, taken.offset, steps->run);
            waiting = add_match(parse, waiting, start - taken.length - before, start, taken.offset);
            follow_match(steps, steps, taken.offset);
        }
        if (waiting >= REPRICE_AFTER) {
            write_tile(parse, waiting);
            waiting = 0;
            reprice(optimal, parse);
        }
    }
    *from = start - steps->run;
    return waiting;
}

void parse_optimal(struct parse *parse) {
    struct optimal *optimal = borrow_zeros(parse->work, sizeof *optimal);
    struct rows narrow = make_rows(parse->work, parse->effort->narrow, parse->size);
    struct rows wide = make_rows(parse->work, parse->effort->wide, parse->size);
    if (!all_is_well(parse->work))
        return;
    optimal->chunk = parse->chunk, optimal->end = parse->chunk + parse->size;
    optimal->narrow = narrow, optimal->wide = wide;
    // Until there are streams to count: literals are like the chunk, and short is likelier than
    // long.
    for (size_t at = 0; at < smaller(parse->size, 2048); at++)
        optimal->counts[LITERALS][parse->chunk[at]]++;
    for (uint32_t byte = 0; byte < 256; byte++) {
        optimal->counts[TOKENS][byte] = 24 / (4 + (byte & LENGTH_ESCAPE));
        for (int stream = RUN_EXTRAS; stream <= FAR_HIGH_BYTES; stream++)
            optimal->counts[stream][byte] = 128 / (1 + byte);
    }
    memcpy(optimal->counted, parse->next, sizeof parse->next);
    reprice(optimal, parse);
    size_t waiting = 0, done = 0;
    do
        waiting = find_path(parse, waiting, &done, optimal);
    while (take_far_match(parse, &waiting, &done));
    write_tile(parse, waiting);
}
