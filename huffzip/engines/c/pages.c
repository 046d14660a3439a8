#define _DEFAULT_SOURCE // for madvise
#include "pages.h"

#include <stdint.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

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
