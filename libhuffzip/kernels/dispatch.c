// The one place that asks the CPU what it can do.
#include "shuffles.h"

#ifdef _MSC_VER
#include <intrin.h>
typedef volatile long shared_long;
#define atomic_exchange _InterlockedExchange
#define atomic_load(address) _InterlockedOr(address, 0)
#else
#include <stdatomic.h>
typedef atomic_long shared_long;
#endif

#ifdef HAS_X86_KERNELS
#ifndef _MSC_VER
#include <cpuid.h>
#endif

enum { EAX, EBX, ECX, EDX };

static bool cpu_has(unsigned leaf, int place, uint32_t features) {
    uint32_t registers[4] = {0};
#ifdef _MSC_VER
    __cpuidex((int *)registers, 0, 0);
    if (registers[EAX] < leaf)
        return false;
    __cpuidex((int *)registers, (int)leaf, 0);
#else
    __get_cpuid_count(leaf, 0, registers + EAX, registers + EBX, registers + ECX, registers + EDX);
#endif
    return (registers[place] & features) == features;
}

// Wide registers are usable only if the operating system saves them.
static bool system_saves(uint32_t states) {
    uint32_t saved;
#ifdef _MSC_VER
    saved = (uint32_t)_xgetbv(0);
#else
    __asm__ volatile("xgetbv" : "=a"(saved) : "c"(0) : "edx");
#endif
    return (saved & states) == states;
}

static bool runs_avx2(void) {
    enum { POPCNT = 1 << 23, XGETBV = 1 << 27, AVX = 1 << 28, YMM_STATES = 0x06 };
    enum { BMI1 = 1 << 3, AVX2 = 1 << 5, BMI2 = 1 << 8 };
    return cpu_has(1, ECX, POPCNT | XGETBV | AVX) && system_saves(YMM_STATES) &&
           cpu_has(7, EBX, BMI1 | AVX2 | BMI2);
}

static bool runs_avx512(void) {
    enum { FOUNDATION = 1 << 16, BYTES = 1 << 30, ZMM_STATES = 0xe6 };
    enum { VBMI = 1 << 1, VBMI2 = 1 << 6, VPOPCNTDQ = 1 << 14 };
    return runs_avx2() && system_saves(ZMM_STATES) && cpu_has(7, EBX, FOUNDATION | BYTES) &&
           cpu_has(7, ECX, VBMI | VBMI2 | VPOPCNTDQ);
}
#endif

// Every set for this architecture, the fastest first, with the test of whether the CPU runs it.
static const struct {
    const struct kernels *kernels;
    bool (*runs)(void); // null if every CPU does
} candidates[] = {
#ifdef HAS_X86_KERNELS
    {&avx512_kernels, runs_avx512},
    {&avx2_kernels, runs_avx2},
#endif
#ifdef HAS_NEON_KERNELS
    {&neon_kernels, NULL},
#endif
    {&scalar_kernels, NULL},
};

enum { CANDIDATES = sizeof candidates / sizeof *candidates };
static const struct kernels *usable[CANDIDATES];
static bool has_avx2;

static void find_kernels(void) {
    build_shuffles();
#ifdef HAS_X86_KERNELS
    has_avx2 = runs_avx2();
#endif
    for (size_t candidate = 0, count = 0; candidate < CANDIDATES; candidate++)
        if (!candidates[candidate].runs || candidates[candidate].runs())
            usable[count++] = candidates[candidate].kernels;
}

// The first caller finds the sets, and any other waits the few microseconds that it takes.
const struct kernels *kernel_set(size_t index) {
    static shared_long claimed, found;
    while (!atomic_load(&found))
        if (!atomic_exchange(&claimed, 1)) {
            find_kernels();
            atomic_exchange(&found, 1);
        }
    return index < CANDIDATES ? usable[index] : NULL;
}

bool uses_avx2(const struct kernels *kernels) {
    return has_avx2 && kernels != &scalar_kernels;
}
