// XXH3 has a formula of its own for each range of sizes. All the constants are the specification's.
#include "hash.h"

static const uint64_t SECRET_WORDS[SECRET_SIZE / 8] = {
    0xbe4ba423396cfeb8, 0x1cad21f72c81017c, 0xdb979083e96dd4de, 0x1f67b3b7a4a44072,
    0x78e5c0cc4ee679cb, 0x2172ffcc7dd05a82, 0x8e2443f7744608b8, 0x4c263a81e69035e0,
    0xcb00c391bb52283c, 0xa32e531b8b65d088, 0x4ef90da297486471, 0xd8acdea946ef1938,
    0x3f349ce33f76faa8, 0x1d4f0bc7c7bbdcf9, 0x3159b4cd4be0518a, 0x647378d9c97e9fc8,
    0xc3ebd33483acc5ea, 0xeb6313faffa081c5, 0x49daf0b751dd0d17, 0x9e68d429265516d3,
    0xfca1477d58be162b, 0xce31d07ad1b8f88f, 0x280416958f3acb45, 0x7e404bbbcafbd7af};

static const uint64_t PRIME_1 = 0x9e3779b185ebca87, PRIME_2 = 0xc2b2ae3d27d4eb4f,
                      PRIME_3 = 0x165667b19e3779f9, PRIME_4 = 0x85ebca77c2b2ae63,
                      PRIME_5 = 0x27d4eb2f165667c5;

enum { LONGEST_SHORT_INPUT = 240, ROUND = STRIPE * STRIPES_IN_ROUND };

INLINE uint64_t secret_at(size_t offset) {
    return load_word((const uint8_t *)SECRET_WORDS + offset);
}

INLINE uint64_t load_half(const uint8_t *source) {
    uint32_t half;
    memcpy(&half, source, sizeof half);
    return half;
}

// The two halves of the 128-bit product, exclusive-ored.
INLINE uint64_t fold_product(uint64_t a, uint64_t b) {
#ifdef __SIZEOF_INT128__
    return a * b ^ (uint64_t)((__uint128_t)a * b >> 64);
#else
    uint64_t a_low = (uint32_t)a, b_low = (uint32_t)b;
    uint64_t first = (a >> 32) * b_low + (a_low * b_low >> 32);
    uint64_t second = a_low * (b >> 32) + (uint32_t)first;
    return a * b ^ ((a >> 32) * (b >> 32) + (first >> 32) + (second >> 32));
#endif
}

INLINE uint64_t avalanche(uint64_t word) {
    word = (word ^ word >> 37) * 0x165667919e3779f9;
    return word ^ word >> 32;
}

static uint64_t hash_up_to_3(const uint8_t *data, size_t size, uint64_t seed) {
    uint64_t word = seed ^ secret_at(56) ^ secret_at(64);
    if (size > 0) {
        uint64_t bytes =
            data[size - 1] | size << 8 | data[0] << 16 | (uint64_t)data[size / 2] << 24;
        word = ((uint32_t)(secret_at(0) ^ secret_at(4)) + seed) ^ bytes;
    }
    word = (word ^ word >> 33) * PRIME_2;
    word = (word ^ word >> 29) * PRIME_3;
    return word ^ word >> 32;
}

static uint64_t hash_up_to_8(const uint8_t *data, size_t size, uint64_t seed) {
    const uint64_t prime = 0x9fb21c651e98df25;
    uint64_t key = (secret_at(8) ^ secret_at(16)) - (seed ^ reverse_bytes((uint32_t)seed));
    uint64_t word = key ^ (load_half(data) << 32 | load_half(data + size - 4));
    word = (word ^ rotate_left(word, 49) ^ rotate_left(word, 24)) * prime;
    word = (word ^ ((word >> 35) + size)) * prime;
    return word ^ word >> 28;
}

static uint64_t hash_up_to_16(const uint8_t *data, size_t size, uint64_t seed) {
    uint64_t first = ((secret_at(24) ^ secret_at(32)) + seed) ^ load_word(data);
    uint64_t last = ((secret_at(40) ^ secret_at(48)) - seed) ^ load_word(data + size - 8);
    return avalanche(size + reverse_bytes(first) + last + fold_product(first, last));
}

INLINE uint64_t mix_16(const uint8_t *data, size_t offset, uint64_t seed) {
    return fold_product(load_word(data) ^ (secret_at(offset) + seed),
                        load_word(data + 8) ^ (secret_at(offset + 8) - seed));
}

static uint64_t hash_up_to_128(const uint8_t *data, size_t size, uint64_t seed) {
    uint64_t sum = size * PRIME_1;
    for (size_t at = 0; 2 * at < size; at += 16) // from both ends, until they meet
        sum += mix_16(data + at, 2 * at, seed) + mix_16(data + size - at - 16, 2 * at + 16, seed);
    return avalanche(sum);
}

static uint64_t hash_up_to_240(const uint8_t *data, size_t size, uint64_t seed) {
    uint64_t sum = size * PRIME_1;
    for (size_t at = 0; at < 128; at += 16)
        sum += mix_16(data + at, at, seed);
    sum = avalanche(sum);
    for (size_t at = 128; at + 16 <= size; at += 16)
        sum += mix_16(data + at, at - 125, seed);
    return avalanche(sum + mix_16(data + size - 16, 119, seed));
}

static uint64_t hash_short(const uint8_t *data, size_t size, uint64_t seed) {
    return (size <= 3     ? hash_up_to_3
            : size <= 8   ? hash_up_to_8
            : size <= 16  ? hash_up_to_16
            : size <= 128 ? hash_up_to_128
                          : hash_up_to_240)(data, size, seed);
}

void start_hash(struct hasher *hasher, const struct kernels *kernels, const uint8_t *data,
                size_t size, uint64_t seed) {
    const uint64_t sums[8] = {0xc2b2ae3d, PRIME_1,    PRIME_2, PRIME_3,
                              PRIME_4,    0x85ebca77, PRIME_5, SCRAMBLER};
    hasher->kernels = kernels, hasher->data = data, hasher->size = size;
    hasher->absorbed = 0, hasher->seed = seed;
    memcpy(hasher->sums, sums, sizeof sums);
    for (size_t word = 0; word < SECRET_SIZE / 8; word++)
        store_word(hasher->secret + 8 * word, SECRET_WORDS[word] + (word % 2 ? 0 - seed : seed));
}

// The stripe with the last byte has a step of its own, even if it is whole.
static void absorb(struct hasher *hasher, size_t end, size_t unit) {
    size_t size = smaller(end, hasher->size - 1) / unit * unit - hasher->absorbed;
    hasher->kernels->absorb(hasher->data + hasher->absorbed, size / STRIPE, hasher->secret,
                            hasher->sums);
    hasher->absorbed += size;
}

void hash_up_to(struct hasher *hasher, const uint8_t *end) {
    if (hasher && end > hasher->data + hasher->absorbed)
        absorb(hasher, (size_t)(end - hasher->data), ROUND);
}

uint64_t end_hash(struct hasher *hasher) {
    size_t size = hasher->size;
    if (size <= LONGEST_SHORT_INPUT)
        return hash_short(hasher->data, size, hasher->seed);
    absorb(hasher, size, STRIPE);
    hasher->kernels->absorb(hasher->data + size - STRIPE, 1, hasher->secret + 121, hasher->sums);
    uint64_t sum = size * PRIME_1;
    for (int lane = 0; lane < 8; lane += 2)
        sum += fold_product(hasher->sums[lane] ^ load_word(hasher->secret + 11 + 8 * lane),
                            hasher->sums[lane + 1] ^ load_word(hasher->secret + 19 + 8 * lane));
    return avalanche(sum);
}

uint64_t hash_of(const struct kernels *kernels, const uint8_t *data, size_t size, uint64_t seed) {
    if (size <= LONGEST_SHORT_INPUT)
        return hash_short(data, size, seed);
    struct hasher hasher;
    start_hash(&hasher, kernels, data, size, seed);
    return end_hash(&hasher);
}
