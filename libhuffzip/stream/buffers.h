// The public calls on whole buffers, for a caller that has a workspace of its own.
#pragma once

#include "../format/records.h"

huffzip_status compress_buffer(struct workspace *work, const uint8_t *input, size_t size,
                               unsigned level, uint8_t *output, size_t room, size_t *written);
huffzip_status decompress_buffer(struct workspace *work, const uint8_t *input, size_t size,
                                 uint8_t *output, size_t room, size_t *written);
