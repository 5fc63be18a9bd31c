/* One operator's eigenvalues, from text, .npy or Matrix Market. See docs/spectra.md. */
#pragma once

#include <complex.h>
#include <stdbool.h>

#include "base/pool.h"

struct spectrum {
    GArray *values; /* of double complex */
    GArray *lines;  /* of int; NULL unless the file is a list in text */
    bool of_matrix;
};

stabmap_status spectrum_read(Pool *pool, const char *path, struct spectrum *spectrum);

/* Overwrites the bytes. */
stabmap_status spectrum_parse(Pool *pool, const char *name, GString *bytes, struct spectrum *spectrum);
