/* Output files that appear whole or not at all. Each is written beside its place under a temporary name, and
 * all are renamed together at the end. Not for use from several threads, apart from output_failed. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>

#include "base/status.h"

enum format {
    FORMAT_PNG,
    FORMAT_PDF,
    FORMAT_SVG,
    FORMAT_NPY,
    FORMAT_CSV,
    FORMAT_INI,
    FORMAT_HTML,
    FORMAT_TEX,
    FORMATS
};

#define IMAGE_FORMATS (1U << FORMAT_PNG | 1U << FORMAT_PDF | 1U << FORMAT_SVG)
#define CSV_FORMAT (1U << FORMAT_CSV)
#define HTML_FORMAT (1U << FORMAT_HTML)
#define DATA_FORMATS (1U << FORMAT_NPY | 1U << FORMAT_CSV)

extern const char *const format_names[];

/* By the file's extension; -1 if that is none of them. */
int format_of(const char *path);

struct output {
    char *path;      /* as the user gave it */
    char *target;    /* with links resolved */
    char *temporary; /* NULL for a device or a pipe, which is written in place */
    FILE *file;
    atomic_int error;
    struct output *next;
};

/* From here on, a signal that ends the process first removes the temporary files. */
void outputs_guard_signals(void);

/* Makes a folder and its parents. Those that stay empty are removed at the end. */
stabmap_status output_folder(const char *path);

/* The output stays valid until outputs_commit or outputs_discard. */
stabmap_status output_open(const char *path, struct output **opened);

/* False once a write has failed. */
bool output_write(struct output *output, const void *bytes, size_t size);

/* Records errno as the output's failure, and returns false. */
bool output_failed(struct output *output);

/* Reports the first failure of any write. */
stabmap_status output_close(struct output *output);

stabmap_status outputs_commit(void);
void outputs_discard(void);

/* The part of outputs_discard that is safe in a signal handler. */
void outputs_unlink(void);
