/* The open outputs of one command. Writing to a format that nobody asked for does nothing. */
#pragma once

#include "base/pool.h"
#include "io/write/output.h"

struct files {
    unsigned formats; /* a bit for each among the outputs */
    int count;
    struct output **outputs;
    struct output *boundary; /* or NULL */
};

/* Each path must have a known extension. `boundary` may be NULL. */
stabmap_status files_open(Pool *pool, const GPtrArray *paths, const char *boundary, struct files *files);

/* Appends to every output of that format. False once a write has failed. */
bool files_write_text(const struct files *files, enum format format, const GString *text);

/* The same for every NPY output: see io/write/npy.h. */
void files_write_npy_header(const struct files *files, int layers, int ny, int nx);
bool files_write_npy_row(const struct files *files, long row, const double *values, int nx);
