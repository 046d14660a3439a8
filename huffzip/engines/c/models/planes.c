// With the width and the rotation constant, compilers turn these loops into vector code.
#include "planes.h"

INLINE void move(const uint8_t *restrict source, size_t count, size_t width, bool rotate,
                 bool joining, uint8_t *restrict target) {
    for (size_t i = 0; i < count; i++)
        for (size_t place = 0; place < width; place += 2) {
            bool turn = rotate && place + 2 == width;
            size_t low = place * count + i, high = low + count;
            uint16_t pair;
            if (joining) {
                pair = (uint16_t)(source[low] | source[high] << 8);
                pair = turn ? (uint16_t)(pair >> 1 | pair << 15) : pair;
                memcpy(target + i * width + place, &pair, 2);
            } else {
                memcpy(&pair, source + i * width + place, 2);
                pair = turn ? (uint16_t)(pair << 1 | pair >> 15) : pair;
                target[low] = (uint8_t)pair;
                target[high] = (uint8_t)(pair >> 8);
            }
        }
}

INLINE void move_any(const uint8_t *source, size_t count, size_t width, bool rotate, bool joining,
                     uint8_t *target) {
    if (width == 2)
        move(source, count, 2, rotate, joining, target);
    else if (width == 4)
        move(source, count, 4, rotate, joining, target);
    else
        move(source, count, 8, rotate, joining, target);
}

void split_planes(const uint8_t *elements, size_t count, size_t width, bool rotate,
                  uint8_t *planes) {
    if (rotate)
        move_any(elements, count, width, true, false, planes);
    else
        move_any(elements, count, width, false, false, planes);
}

void join_planes(const uint8_t *planes, size_t count, size_t width, bool rotate,
                 uint8_t *elements) {
    if (rotate)
        move_any(planes, count, width, true, true, elements);
    else
        move_any(planes, count, width, false, true, elements);
}
