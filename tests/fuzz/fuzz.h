/* Shared by the libFuzzer harnesses. */
#pragma once

#include <glib.h>
#include <glib/gstdio.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

#include "base/limits.h"
#include "base/status.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Whether the input was accepted. A refusal must be one line, and blame the input. */
static inline bool accepted(stabmap_status status)
{
    g_assert(!status ||
             (status == STABMAP_BAD_INPUT && *stabmap_message() && !strchr(stabmap_message(), '\n')));
    return !status;
}

/* The path of a new file that holds the data, for a reader that needs one. */
static inline char *temporary_file(const uint8_t *data, size_t size)
{
    char *path = NULL;
    const int descriptor = g_file_open_tmp("stabmap-XXXXXX.mat", &path, NULL);
    const bool written =
        descriptor >= 0 && write(descriptor, data, size) == (ssize_t)size && close(descriptor) == 0;
    g_assert(written);
    return path;
}

enum {
    QUICK = 10000 /* entries, of an array on which further work takes no time */
};
