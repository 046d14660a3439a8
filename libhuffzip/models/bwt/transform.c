// The Burrows–Wheeler transform and its inverse.
#include "bwt.h"

void transform(struct workspace *work, const uint8_t *chunk, size_t size, uint8_t *column,
               uint32_t starts[MOST_STARTS]) {
    scratch_mark mark = mark_scratch(work);
    uint32_t *suffixes = borrow(work, size * sizeof *suffixes);
    if (!suffixes || !require(work, sort_suffixes(chunk, size, suffixes), NO_MEMORY))
        return;
    size_t leg = leg_size(size);
    // The chunk is read at random, but the suffixes say where, so each byte is fetched 32 rows
    // ahead.
    for (size_t row = 0; row < size; row++) {
        size_t suffix = suffixes[row];
        prefetch(chunk, suffixes[smaller(row + 32, size - 1)]);
        column[row] = chunk[smaller(suffix - 1, size - 1)]; // suffix 0 wraps to the last byte
        if ((suffix & (leg - 1)) == 0)
            starts[suffix / leg % MOST_STARTS] = (uint32_t)row;
    }
    give_back(work, mark);
}

INLINE void link_row(const uint8_t *column, size_t row, size_t first_row, uint32_t places[256],
                     uint32_t *links) {
    if (row != first_row) {
        uint32_t byte = column[row], *link = links + places[byte]++;
        prefetch(link, 128);
        *link = (uint32_t)row << 8 | byte;
    }
}

// Builds the list that docs/format.md calls `next`, with a counting sort of the rows by their bytes
// in the column. Each row's link holds the row of the next suffix, above the row's own first byte,
// so that a step of the walk needs one load and not two.
static void link_rows(const uint8_t *column, size_t size, size_t first_row, uint32_t *links) {
    // Runs are common here, so the two halves take turns rather than wait on one counter.
    uint32_t places[2][256] = {{0}};
    size_t half = size / 2;
    for (size_t row = 0; row < half; row++) {
        places[0][column[row]]++;
        places[1][column[half + row]]++;
    }
    places[1][column[size - 1]] += size % 2;
    for (uint32_t byte = 0, place = 0; byte < 256; byte++)
        for (int part = 0; part < 2; part++) {
            uint32_t count = places[part][byte];
            places[part][byte] = place;
            place += count;
        }

    // The first row holds the chunk's last byte, whose suffix sorts before all that begin like it.
    uint32_t last_byte = column[first_row];
    links[places[0][last_byte]++] = (uint32_t)first_row << 8 | last_byte;
    places[1][last_byte] += first_row >= half;
    for (size_t step = 0; step < half; step++) {
        link_row(column, step, first_row, places[0], links);
        link_row(column, half + step, first_row, places[1], links);
    }
    if (size % 2)
        link_row(column, size - 1, first_row, places[1], links);
}

// Every step is a cache miss, so the legs are walked together and their misses overlap. They write
// through a tile, since outputs a power of two apart would evict one another.
static void walk_legs(const uint32_t *links, uint32_t *rows, size_t legs, size_t leg, size_t steps,
                      uint8_t *target) {
    enum { TILE = 256 };
    uint8_t tile[MOST_STARTS][TILE];
    for (size_t done = 0; done < steps; done += TILE) {
        size_t width = smaller(TILE, steps - done);
        for (size_t step = 0; step < width; step++)
            for (size_t i = 0; i < legs; i++) {
                uint32_t link = links[rows[i]];
                tile[i][step] = (uint8_t)link;
                rows[i] = link >> 8;
                prefetch(links + rows[i], 0);
            }
        for (size_t i = 0; i < legs; i++)
            memcpy(target + i * leg + done, tile[i], width);
    }
}

void untransform(struct workspace *work, uint8_t *column, size_t size,
                 const uint32_t starts[MOST_STARTS]) {
    size_t leg = leg_size(size), legs = count_starts(size), last_leg = size - (legs - 1) * leg;
    uint32_t rows[MOST_STARTS];
    for (size_t i = 0; i < legs; i++)
        require(work, (rows[i] = starts[i]) < size, INVALID_STARTS);
    scratch_mark mark = mark_scratch(work);
    uint32_t *links = borrow(work, size * sizeof *links);
    if (!links)
        return;
    link_rows(column, size, starts[0], links);
    walk_legs(links, rows, legs, leg, last_leg, column);
    walk_legs(links, rows, legs - 1, leg, legs > 1 ? leg - last_leg : 0, column + last_leg);
    give_back(work, mark);
    for (size_t i = 0; i < legs; i++)
        require(work, rows[i] == starts[(i + 1) % legs], INVALID_STARTS);
}
