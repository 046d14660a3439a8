// The table at the head of a coded block: which symbols occur, and their code lengths.
#pragma once

#include "../layers/stream.h"

struct table {
    unsigned count;
    uint8_t symbols[256 + 8]; // in rising order, with room to overshoot
    uint8_t lengths[256];     // of those symbols, each from 1 to LONGEST_CODEWORD
};

// Runs cost under 2 bits a symbol, and a length at most 19.
enum { LARGEST_TABLE = 256 * 21 / 8 + 8 };

void write_table(const struct kernels *kernels, struct bit_writer *writer,
                 const struct table *table);
enum status read_table(const struct kernels *kernels, struct bit_reader *reader,
                       struct table *table);
