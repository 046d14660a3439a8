// What one call works with: its kernels, its scratch memory, and the first thing that went wrong.
//
// A step that fails notes why, and later steps do nothing. So code can run straight through, and
// need test for failure only before it uses a result.
#pragma once

#include "kernels/kernels.h"

enum status {
    SUCCESS,
    NO_MEMORY,
    NO_ROOM,
    SCHEME_FAILED,
    // The rest are damage.
    PAST_THE_END,
    INVALID_HEADER,
    INVALID_TABLE,
    NO_CODEWORD,
    INVALID_PADDING,
    INVALID_RANKS,
    INVALID_STARTS,
    INVALID_MATCHES,
    INVALID_BITMAP,
    PARAMETERS_PAST_THE_END,
    INVALID_NUMBER,
    INVALID_ELEMENTS,
    INVALID_RECORDS,
    INVALID_PACKING,
    INVALID_INTEGERS,
    INVALID_INDEX,
    INVALID_COLUMNS,
    TOO_MANY_STREAMS,
    STREAMS_TOO_LONG,
    BYTES_LEFT,
    WRONG_CHECK,
};

// Scratch memory is a stack of buffers. One that is given back stays, for the next `borrow`.
struct workspace {
    const struct kernels *kernels;
    enum status status;
    struct scratch *first, **spare;
};

// A place in that stack.
typedef struct scratch **scratch_mark;

void open_workspace(struct workspace *work, const struct kernels *kernels);
void close_workspace(struct workspace *work);

// Memory of undefined content, aligned to a GROUP. Null after any failure.
void *borrow(struct workspace *work, size_t size);

INLINE void *borrow_zeros(struct workspace *work, size_t size) {
    void *loan = borrow(work, size);
    return loan ? memset(loan, 0, size) : NULL;
}

INLINE scratch_mark mark_scratch(const struct workspace *work) {
    return work->spare;
}

// Ends every loan since the mark.
void give_back(struct workspace *work, scratch_mark mark);

// Frees the buffers that are not on loan, but for the first `most` bytes of them.
void trim_scratch(struct workspace *work, size_t most);

INLINE bool all_is_well(const struct workspace *work) {
    return work->status == SUCCESS;
}

// These two note a step's outcome, and return whether all is still well.
INLINE bool note(struct workspace *work, enum status status) {
    if (all_is_well(work))
        work->status = status;
    return all_is_well(work);
}

INLINE bool require(struct workspace *work, bool condition, enum status otherwise) {
    return note(work, condition ? SUCCESS : otherwise);
}

// Only a hint. Faulting fresh memory in by small pages costs more than decoding into it does.
void prefer_huge_pages(void *start, size_t size);
