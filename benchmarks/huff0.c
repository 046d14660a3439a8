// Huff0, the Huffman coder inside zstd, over a whole buffer in its own 128 KiB blocks.
// These two functions are private to zstd, and only the static library exports them.
#include <stdint.h>
#include <string.h>
#include <zstd.h>

#if ZSTD_VERSION_NUMBER < 10504
#error "Huff0 had other signatures before zstd 1.5.4"
#endif

size_t HUF_compress4X_repeat(void *target, size_t room, const void *source, size_t size,
                             unsigned highest_symbol, unsigned table_log, void *workspace,
                             size_t workspace_size, size_t *table, int *repeat, int flags);
size_t HUF_decompress4X_hufOnly_wksp(uint32_t *table, void *target, size_t size, const void *source,
                                     size_t stored, void *workspace, size_t workspace_size,
                                     int flags);

enum { BLOCK = 128 * 1024, LENGTH_BYTES = 3 };

// Without its BMI2 flag Huff0 takes slower loops, and the race would not be fair.
static int best_flags(void) {
#ifdef __x86_64__
    return __builtin_cpu_supports("bmi2") != 0;
#else
    return 0;
#endif
}

// `target` has room for `size` bytes and a block more. A length of 0 marks a raw block; 1, a run.
size_t huff0_encode(const uint8_t *source, size_t size, uint8_t *target) {
    uint64_t workspace[2048];
    size_t table[258], written = 0;
    for (size_t at = 0; at < size; at += BLOCK) {
        size_t block = size - at < BLOCK ? size - at : BLOCK;
        uint8_t *body = target + written + LENGTH_BYTES;
        int repeat = 0;
        size_t stored =
            HUF_compress4X_repeat(body, block + BLOCK / 2, source + at, block, 255, 11, workspace,
                                  sizeof workspace, table, &repeat, best_flags());
        if (ZSTD_isError(stored))
            return 0;
        if (stored == 0)
            memcpy(body, source + at, block);
        memcpy(target + written, &stored, LENGTH_BYTES);
        written += LENGTH_BYTES + (stored ? stored : block);
    }
    return written;
}

size_t huff0_decode(const uint8_t *source, uint8_t *target, size_t size) {
    uint64_t workspace[2048];
    uint32_t table[1 + (1 << 12)];
    for (size_t at = 0; at < size; at += BLOCK) {
        size_t block = size - at < BLOCK ? size - at : BLOCK, stored = 0;
        memcpy(&stored, source, LENGTH_BYTES);
        source += LENGTH_BYTES;
        table[0] = 12 * 0x01000001;
        if (stored == 0)
            memcpy(target + at, source, block);
        else if (stored == 1)
            memset(target + at, *source, block);
        else if (ZSTD_isError(HUF_decompress4X_hufOnly_wksp(table, target + at, block, source,
                                                            stored, workspace, sizeof workspace,
                                                            best_flags())))
            return 0;
        source += stored ? stored : block;
    }
    return size;
}
