/* The [scheme NAME] sections of region files. See docs/schemes.md. */
#pragma once

#include "io/read/region.h"
#include "numerics/scheme/scheme.h"

/* Each appends to an array of stabmap_scheme. Figure sections are passed over. */
stabmap_status own_schemes_define(Pool *pool, const char *file, const GArray *sections, GArray *schemes);
stabmap_status own_schemes_read(Pool *pool, const char *path, GArray *schemes);

/* The scheme of that name, or NULL. */
const stabmap_scheme *own_scheme_find(const GArray *schemes, const char *name);
