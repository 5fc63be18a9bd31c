/* One operator's eigenvalues, from a list of them or from its matrices. See docs/files.md. */
#pragma once

#include "io/read/arrays/file.h"

struct spectrum {
    GArray *values;   /* of double complex */
    GArray *lines;    /* of int; NULL unless the file is a list in text */
    const char *form; /* such as "a 3 x 3 matrix"; NULL for a list */
    bool of_matrix;
    bool far_from_normal; /* one of its matrices is */
};

/* The spectrum lives in `pool`, and the file in `scratch`. */
stabmap_status spectrum_of(Pool *pool, Pool *scratch, struct data_file *file, struct spectrum *spectrum);
