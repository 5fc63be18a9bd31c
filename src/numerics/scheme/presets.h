/* The catalogue of named schemes. A new preset is one row in presets.c. */
#pragma once

#include "numerics/scheme/scheme.h"

struct preset {
    const char *name;
    int sweep;           /* among the sweeps */
    const char *nodes;   /* NULL: the rule behind the write-up's printed coefficients */
    const char *variant; /* its start, or its T */
    const char *description;
    bool godunov;          /* and the guess `previous` */
    enum method_kind kind; /* unless that is sweeps, only the name and the description above count */
    const struct tableau *tableau;
};

extern const struct preset presets[];
extern const int preset_count;

enum {
    FIRST_PRESETS = 12
}; /* those of version 1, whose names no region file may take */

/* The preset of that name, or NULL. */
const struct preset *preset_find(const char *name);

/* Whether a new scheme may not be written under that name. The names of later presets stay free, since
 * scripts may use them already. */
bool scheme_name_is_taken(const char *name);

stabmap_status scheme_from_preset(stabmap_scheme *scheme, const struct preset *preset);
