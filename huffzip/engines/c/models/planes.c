// With the width and the rotation constant, compilers turn these loops into vector code.
#include "planes.h"

INLINE void move(const uint8_t *restrict source, size_t count, size_t width, bool rotate,
                 bool joining, uint8_t *restrict target) {
    for (size_t i = 0; i < count; i++) {
        uint8_t bytes[8];
        for (size_t place = 0; place < width; place++)
            bytes[place] = source[joining ? place * count + i : i * width + place];
        if (rotate) {
            uint8_t low = bytes[width - 2], high = bytes[width - 1];
            bytes[width - 2] = (uint8_t)(joining ? low >> 1 | high << 7 : low << 1 | high >> 7);
            bytes[width - 1] = (uint8_t)(joining ? high >> 1 | low << 7 : high << 1 | low >> 7);
        }
        for (size_t place = 0; place < width; place++)
            target[joining ? i * width + place : place * count + i] = bytes[place];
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
