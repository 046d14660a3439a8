// Threads that all make their first call at once. It runs under ThreadSanitizer.
#define _POSIX_C_SOURCE 200809L
#include <huffzip.h>
#include <pthread.h>

#include "../c/require.h"

enum { THREADS = 8, SIZE = 20000 };

static pthread_barrier_t start;

static void *round_trip(void *argument) {
    uint64_t state = (uintptr_t)argument;
    uint8_t data[SIZE], file[SIZE], restored[SIZE];
    for (size_t at = 0; at < SIZE; at++)
        data[at] = (uint8_t)(next_random(&state) % 5);
    size_t size;
    pthread_barrier_wait(&start);
    REQUIRE(!huffzip_compress(NULL, data, SIZE, (int)(uintptr_t)argument, file, SIZE, &size));
    REQUIRE(!huffzip_decompress(NULL, file, size, restored, SIZE, &size));
    REQUIRE(size == SIZE && !memcmp(restored, data, SIZE));
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    pthread_barrier_init(&start, NULL, THREADS);
    for (uintptr_t i = 0; i < THREADS; i++)
        REQUIRE(!pthread_create(threads + i, NULL, round_trip, (void *)i));
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    return 0;
}
