/* The catalogue of named schemes. A new preset is one row in presets.c. */
#pragma once

#include "scheme/scheme.h"

struct preset {
    const char *name;
    int sweep;         /* among the sweeps */
    const char *nodes; /* NULL: the rule behind the write-up's printed coefficients */
    enum start start;
    enum qdelta qdelta;
    const char *description;
};

extern const struct preset presets[];
extern const int preset_count;

/* The preset of that name, or NULL. */
const struct preset *preset_find(const char *name);

stabmap_status scheme_from_preset(stabmap_scheme *scheme, const struct preset *preset);
