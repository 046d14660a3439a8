// What the parts of the encoder share.
#pragma once

#include "cells.h"

// The texts of all entries so far, each ended by the marker.
struct texts {
    uint8_t *bytes, marker;
    size_t size;
};

// Cells of one text, with TEXT_SLACK bytes after them.
struct entries {
    const uint8_t *text;
    cell *cells;
    size_t count;
};

// The series is numbered in the order of first occurrence. If `entries` are given, they may be
// sorted, and the series renumbered. The `earlier` series before it in its array may be its
// context.
void put_references(struct writer *writer, struct series *series, size_t earlier,
                    const struct entries *entries);

void put_entries(struct writer *writer, struct texts *texts, struct entries entries);

// Each entry's place in the order of their values, in borrowed memory. Null unless most are
// numbers.
uint32_t *rank_entries(struct workspace *work, struct entries entries);
