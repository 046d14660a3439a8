// What the parts of the decoder share.
#pragma once

#include "columns.h"

// Fills in `ids` and `entries`. The `earlier` series before it in its array may be its context.
void take_references(struct reader *reader, struct series *series, size_t earlier);

// Entries lie in one buffer: the texts of the body, and after them the entries that are put
// together.
struct span {
    uint32_t start, size;
};

struct shelf {
    uint8_t *bytes, marker;
    size_t next_text, texts_end, next_free, end; // SHELF_SLACK bytes follow the texts, and the end
};

enum { SHELF_SLACK = 64 };

void take_entries(struct reader *reader, struct shelf *shelf, struct span *spans, size_t count);

struct step {
    struct span literal;
    uint16_t column; // 0 for none, which ends a template
    bool is_joined;  // the literal is its column's usual one, and comes with the entry
};

struct cursor {
    const uint32_t *ids;
    const struct span *spans[2]; // of the entries: as they are, and joined
};

struct templates {
    struct step *steps;     // end to end
    uint32_t *starts;       // of each template among those
    struct cursor *cursors; // on each column's next value
};

// Writes the chunk. Each column has just the values that the records draw.
void fill_in(struct workspace *work, struct templates templates, struct series records,
             const uint8_t *shelf, uint8_t *chunk, size_t size, struct hasher *hasher);
