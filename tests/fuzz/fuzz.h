/* Shared by the libFuzzer harnesses. */
#pragma once

#include <glib.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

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

enum {
    QUICK = 10000 /* entries, of an array on which further work takes no time */
};
