/* The syntax of region files: sections of keys and values, each with its line. See docs/region-files.md. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#include "base/status.h"

struct entry {
    char *key, *value; /* without comments or quotes */
    int line;
};

struct section {
    bool is_scheme; /* otherwise a figure */
    char *name;     /* safe as a file name */
    int line;
    GArray *entries;
};

/* Each fills an array of struct section, which owns all it holds; release it even after a failure. */
stabmap_status region_read(const char *path, GArray **sections);
stabmap_status region_parse(const char *name, char *text, GArray **sections);
