// The libFuzzer target for the `lz` decoder's copying, with no Huffman code to shield it.
#include "checks.h"

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
    if (set_count == 0)
        find_sets();
    check_forged_matches(input, size);
    return 0;
}
