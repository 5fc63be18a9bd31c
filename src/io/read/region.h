/* The syntax of region files: sections of keys and values, each with its line. See docs/region-files.md. */
#pragma once

#include <stdbool.h>

#include "base/pool.h"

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

/* Each fills an array of struct section. */
stabmap_status region_read(Pool *pool, const char *path, GArray **sections);
stabmap_status region_parse(Pool *pool, const char *name, char *text, GArray **sections);

stabmap_status check_section_name(const char *name, bool is_scheme);
