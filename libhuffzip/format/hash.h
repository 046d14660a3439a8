// The 64-bit XXH3 hash, of which a chunk's check is made. It follows Yann Collet's specification
// (xxhash_spec.md in github.com/Cyan4973/xxHash), and the tests hold it to the `xxhash` package.
//
// It is here so that data can be hashed piece by piece while it is still in the cache, and with the
// same instructions as the coder: some CPUs lower their clock for milliseconds after AVX-512.
#pragma once

#include "../kernels/kernels.h"

// The hash of one buffer, which need not be filled yet.
struct hasher {
    const struct kernels *kernels;
    const uint8_t *data;
    size_t size, absorbed;
    uint64_t seed, sums[8];
    uint8_t secret[SECRET_SIZE];
};

void start_hash(struct hasher *hasher, const struct kernels *kernels, const uint8_t *data,
                size_t size, uint64_t seed);

// Says that the bytes before `end` are final, and are best hashed now. A null hasher does nothing.
void hash_up_to(struct hasher *hasher, const uint8_t *end);

// Hashes whatever is left.
uint64_t end_hash(struct hasher *hasher);

uint64_t hash_of(const struct kernels *kernels, const uint8_t *data, size_t size, uint64_t seed);
