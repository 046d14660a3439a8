#define _DEFAULT_SOURCE // for madvise
#include "workspace.h"

#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

// Under AddressSanitizer, a loan has exact bounds, and cannot be used once it is given back.
#ifdef HUFFZIP_SANITIZE
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) (void)0
#define ASAN_UNPOISON_MEMORY_REGION(start, size) (void)0
#endif

struct scratch {
    struct scratch *next;
    size_t size;
    uint8_t bytes[];
};

void open_workspace(struct workspace *work, const struct kernels *kernels) {
    *work = (struct workspace){kernels, SUCCESS, NULL, &work->first};
}

void close_workspace(struct workspace *work) {
    work->spare = &work->first;
    trim_scratch(work, 0);
}

void trim_scratch(struct workspace *work, size_t most) {
    for (struct scratch **link = work->spare, *scratch; (scratch = *link);)
        if (scratch->size < most)
            most -= scratch->size, link = &scratch->next;
        else
            *link = scratch->next, free(scratch);
}

void *borrow(struct workspace *work, size_t size) {
    if (!all_is_well(work))
        return NULL;
    struct scratch *scratch = *work->spare;
    if (!scratch || scratch->size < size) {
        struct scratch *next = scratch ? scratch->next : NULL;
        free(scratch);
        scratch = malloc(sizeof *scratch + GROUP + size);
        *work->spare = scratch ? scratch : next;
        if (!require(work, scratch, NO_MEMORY))
            return NULL;
        scratch->next = next, scratch->size = size;
        prefer_huge_pages(scratch->bytes, size);
        ASAN_POISON_MEMORY_REGION(scratch->bytes, GROUP + size);
    }
    work->spare = &scratch->next;
    uint8_t *loan = align_to_group(scratch->bytes);
    ASAN_UNPOISON_MEMORY_REGION(loan, size);
    return loan;
}

void give_back(struct workspace *work, scratch_mark mark) {
    for (scratch_mark link = mark; link != work->spare; link = &(*link)->next)
        ASAN_POISON_MEMORY_REGION((*link)->bytes, GROUP + (*link)->size);
    work->spare = mark;
}

void prefer_huge_pages(void *start, size_t size) {
#ifdef MADV_HUGEPAGE
    const uintptr_t huge_page = 2 << 20;
    if (size >= 2 * huge_page) {
        uintptr_t first = ((uintptr_t)start + huge_page - 1) / huge_page * huge_page;
        uintptr_t end = ((uintptr_t)start + size) / huge_page * huge_page;
        madvise((void *)first, end - first, MADV_HUGEPAGE);
    }
#else
    (void)start;
    (void)size;
#endif
}
