/* The catalogue of named schemes. A new preset is one row in presets.c. */
#pragma once

#include "scheme/scheme.h"

struct preset {
    const char *name;
    int sweep;           /* among the sweeps */
    const char *nodes;   /* NULL: the rule behind the write-up's printed coefficients */
    const char *variant; /* its start, or its T */
    const char *description;
};

extern const struct preset presets[];
extern const int preset_count;

enum {
    FIRST_PRESETS = 12
}; /* those of version 1, whose names no region file may take */

/* The preset of that name, or NULL. */
const struct preset *preset_find(const char *name);

stabmap_status scheme_from_preset(stabmap_scheme *scheme, const struct preset *preset);
