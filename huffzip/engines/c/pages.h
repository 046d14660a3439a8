// Huge pages for large buffers, where the system has them.
#pragma once

#include <stddef.h>

// Only a hint. Faulting fresh memory in by small pages costs more than decoding into it does.
void prefer_huge_pages(void *start, size_t size);
