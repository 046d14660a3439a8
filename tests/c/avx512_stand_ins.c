// The AVX-512 kernels on plain-C stand-ins for their intrinsics, so that any CPU runs them.
#include "kernels/kernels.h"

typedef union {
    uint8_t bytes[64];
    uint64_t words[8];
} vector;

#define __m512i vector

// Defines an intrinsic by the value of lane `i` of its result. Lanes are computed in rising order,
// and `taken` is for counting along them.
#define LANEWISE(name, parameters, lanes, value)                                                   \
    static vector name parameters {                                                                \
        vector result;                                                                             \
        size_t taken = 0;                                                                          \
        for (size_t i = 0; i < sizeof result.lanes / sizeof *result.lanes; i++)                    \
            result.lanes[i] = (value);                                                             \
        return (void)taken, result;                                                                \
    }

#define MASKWISE(name, parameters, test)                                                           \
    static uint64_t name parameters {                                                              \
        uint64_t mask = 0;                                                                         \
        for (int i = 0; i < 64; i++)                                                               \
            mask |= (uint64_t)(test) << i;                                                         \
        return mask;                                                                               \
    }

#define CHOSEN (mask >> i & 1)

// clang-format off
LANEWISE(_mm512_setzero_si512, (void), words, 0)
LANEWISE(_mm512_set1_epi8, (char byte), bytes, byte)
LANEWISE(_mm512_set1_epi64, (long long word), words, word)
LANEWISE(_mm512_loadu_si512, (const uint8_t *source), words, load_word(source + 8 * i))
LANEWISE(_mm512_or_si512, (vector a, vector b), words, a.words[i] | b.words[i])
LANEWISE(_mm512_srlv_epi64, (vector a, vector by), words, a.words[i] >> by.words[i])
LANEWISE(_mm512_sllv_epi64, (vector a, vector by), words, a.words[i] << by.words[i])
LANEWISE(_mm512_add_epi64, (vector a, vector b), words, a.words[i] + b.words[i])
LANEWISE(_mm512_popcnt_epi64, (vector a), words, count_ones(a.words[i]))
LANEWISE(_mm512_add_epi8, (vector a, vector b), bytes, a.bytes[i] + b.bytes[i])
LANEWISE(_mm512_sub_epi8, (vector a, vector b), bytes, a.bytes[i] - b.bytes[i])
LANEWISE(_mm512_mask_add_epi8, (vector rest, uint64_t mask, vector a, vector b), bytes,
         CHOSEN ? a.bytes[i] + b.bytes[i] : rest.bytes[i])
LANEWISE(_mm512_mask_blend_epi8, (uint64_t mask, vector a, vector b), bytes,
         CHOSEN ? b.bytes[i] : a.bytes[i])
LANEWISE(_mm512_permutexvar_epi8, (vector index, vector a), bytes, a.bytes[index.bytes[i] % 64])
LANEWISE(_mm512_permutex2var_epi8, (vector a, vector index, vector b), bytes,
         (index.bytes[i] & 64 ? b.bytes : a.bytes)[index.bytes[i] % 64])
LANEWISE(_mm512_mask_expand_epi8, (vector rest, uint64_t mask, vector a), bytes,
         CHOSEN ? a.bytes[taken++] : rest.bytes[i])
MASKWISE(_mm512_movepi8_mask, (vector a), a.bytes[i] >= 128)
MASKWISE(_mm512_test_epi8_mask, (vector a, vector b), (a.bytes[i] & b.bytes[i]) != 0)
MASKWISE(_mm512_cmpgt_epi8_mask, (vector a, vector b), (int8_t)a.bytes[i] > (int8_t)b.bytes[i])
// clang-format on

static vector _mm512_mask_compress_epi8(vector rest, uint64_t mask, vector a) {
    for (int i = 0, taken = 0; i < 64; i++)
        if (CHOSEN)
            rest.bytes[taken++] = a.bytes[i];
    return rest;
}

static void _mm512_storeu_si512(uint8_t *target, vector a) {
    memcpy(target, &a, sizeof a);
}

static uint64_t _mm512_reduce_add_epi64(vector a) {
    uint64_t sum = 0;
    for (int i = 0; i < 8; i++)
        sum += a.words[i];
    return sum;
}

#define AVX512
#undef accumulate_avx2
#undef absorb_avx2
#define accumulate_avx2 accumulate_singly
#define absorb_avx2 absorb_singly
#undef avx512_kernels
#define avx512_kernels stand_in_kernels
#include "kernels/avx512.c"
