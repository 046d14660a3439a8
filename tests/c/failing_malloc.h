// Makes one allocation fail, in a program that is linked with --wrap=malloc and --wrap=calloc.
#pragma once

#include <stddef.h>

// How many succeed before the one that fails. It is negative after that one, and at the start.
static volatile long allocations_left = -1;

void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size);

static int may_allocate(void) {
    return allocations_left < 0 || allocations_left-- > 0;
}

void *__wrap_malloc(size_t size) {
    return may_allocate() ? __real_malloc(size) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    return may_allocate() ? __real_calloc(count, size) : NULL;
}
