// hzcat [FILE...] writes the original bytes of .hz files, or of standard input, to standard output.
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "huffzip.h"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

static char buffer[1 << 20];

// Prints one line, with no character of the name that a terminal would obey.
static int fail(const char *name, const char *cause) {
    fputs("hzcat: ", stderr);
    for (; *name; name++)
        fputc((unsigned char)*name < ' ' || *name == 127 ? '?' : *name, stderr);
    fprintf(stderr, ": %s\n", cause);
    return EXIT_FAILURE;
}

static int copy_original(FILE *file, const char *name, huffzip_decoder *decoder) {
    for (;;) {
        size_t wanted = huffzip_decoder_wanted(decoder);
        size_t size = fread(buffer, 1, wanted < sizeof buffer ? wanted : sizeof buffer, file);
        if (ferror(file))
            return fail(name, strerror(errno));
        huffzip_status status = size ? HUFFZIP_OK : huffzip_decoder_finish(decoder);
        for (size_t done = 0, used, length; status == HUFFZIP_OK && done < size; done += used) {
            const void *chunk;
            status =
                huffzip_decoder_feed(decoder, buffer + done, size - done, &used, &chunk, &length);
            if (length && (fwrite(chunk, 1, length, stdout) < length || fflush(stdout)))
                exit(fail("standard output", strerror(errno)));
        }
        if (status != HUFFZIP_OK)
            return fail(name, huffzip_status_text(status));
        if (size == 0)
            return EXIT_SUCCESS;
    }
}

static int cat(const char *path) {
    FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
    if (!file)
        return fail(path, strerror(errno));
    const char *name = file == stdin ? "standard input" : path;
    huffzip_decoder *decoder = huffzip_decoder_new();
    int result = decoder ? copy_original(file, name, decoder)
                         : fail(name, huffzip_status_text(HUFFZIP_NO_MEMORY));
    huffzip_decoder_free(decoder);
    if (file != stdin)
        fclose(file);
    return result;
}

int main(int count, char **arguments) {
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    int result = count > 1 ? EXIT_SUCCESS : cat("-");
    for (int i = 1; i < count; i++)
        if (cat(arguments[i]) != EXIT_SUCCESS)
            result = EXIT_FAILURE;
    return result;
}
