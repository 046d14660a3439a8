// libhuffzip: reads every .hz file, and writes them.
//
// No function aborts, prints or exits, and any input is safe to give them. A context or a decoder
// belongs to one thread at a time; everything else may be called from any number at once.
#ifndef HUFFZIP_H
#define HUFFZIP_H

#include <stddef.h>
#include <stdint.h>

#define HUFFZIP_VERSION "1.2.0"

#if defined(HUFFZIP_BUILDING_SHARED) && defined(__GNUC__)
#define HUFFZIP_API __attribute__((visibility("default")))
#else
#define HUFFZIP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

// Later releases may add codes, so treat any but HUFFZIP_OK as a failure.
typedef enum huffzip_status {
    HUFFZIP_OK = 0,
    HUFFZIP_DAMAGED = 1,   // or not a .hz file at all
    HUFFZIP_CUT_SHORT = 2, // the input ends before its end marker
    HUFFZIP_NEWER = 3,     // it has a version, model or scheme that this release does not know
    HUFFZIP_NO_ROOM = 4,   // the output buffer is too small
    HUFFZIP_NO_MEMORY = 5,
    HUFFZIP_BAD_LEVEL = 6
} huffzip_status;

// A few words for a message, such as "cut short". Never null.
HUFFZIP_API const char *huffzip_status_text(huffzip_status status);

// The version of the library that is linked, which may be later than HUFFZIP_VERSION.
HUFFZIP_API const char *huffzip_version(void);

// WHOLE BUFFERS
//
// Each call writes at most `room` bytes to `output`, which must not overlap `input`, and sets
// `*written` to the size of the result. After a failure that is 0, and `output` holds nothing of
// use.

// Keeps working memory from one call to the next, which spares allocating it again. It never
// changes a result. A null context is allowed too: the call then frees all that it allocates.
typedef struct huffzip_context huffzip_context;

HUFFZIP_API huffzip_context *huffzip_context_new(void); // null if there is no memory
HUFFZIP_API void huffzip_context_free(huffzip_context *context);

// The most that `huffzip_compress` makes of `size` bytes; 0 if a size_t cannot hold that.
HUFFZIP_API size_t huffzip_compress_bound(size_t size);

// Writes one frame. Level 0 is the Huffman code alone. Levels 1 (fast) to 9 (small) replace repeats
// first, and 3 suits most data. The bytes are the same on every CPU.
HUFFZIP_API huffzip_status huffzip_compress(huffzip_context *context, const void *input,
                                            size_t size, int level, void *output, size_t room,
                                            size_t *written);

// The size that a whole .hz file says its original has. Only the headers are read, and a few bytes
// can stand for gigabytes, so set a limit before you allocate for a file that you do not trust.
HUFFZIP_API huffzip_status huffzip_original_size(const void *input, size_t size,
                                                 uint64_t *original_size);

// Decodes and checks a whole .hz file: one frame or several, and any zeros after them.
HUFFZIP_API huffzip_status huffzip_decompress(huffzip_context *context, const void *input,
                                              size_t size, void *output, size_t room,
                                              size_t *written);

// STREAMS
//
// A decoder reads one .hz file that comes in pieces of any size. Its memory does not grow with the
// file. After a failure, every later call on it gives the same code. hzcat.c is an example.
typedef struct huffzip_decoder huffzip_decoder;

HUFFZIP_API huffzip_decoder *huffzip_decoder_new(void); // null if there is no memory
HUFFZIP_API void huffzip_decoder_free(huffzip_decoder *decoder);

// Takes input until it runs out or a chunk is complete, and sets `*used` to how much it took. Call
// it again with the rest. `*output_size` is 0, or else the size of a chunk that has passed its
// check, whose original bytes lie at `*output` until the next call on this decoder.
HUFFZIP_API huffzip_status huffzip_decoder_feed(huffzip_decoder *decoder, const void *input,
                                                size_t size, size_t *used, const void **output,
                                                size_t *output_size);

// How many bytes the decoder needs for its next step: at least 1. Reading just so many never waits
// for input while a chunk could be decoded, and never reads past the end of a frame.
HUFFZIP_API size_t huffzip_decoder_wanted(const huffzip_decoder *decoder);

// Whether the input so far is a whole file: HUFFZIP_CUT_SHORT if it is not. Ask when the input
// ends.
HUFFZIP_API huffzip_status huffzip_decoder_finish(const huffzip_decoder *decoder);

#ifdef __cplusplus
}
#endif
#endif
