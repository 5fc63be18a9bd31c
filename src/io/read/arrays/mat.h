/* MATLAB's .mat files, dense or sparse, by way of matio. */
#pragma once

#include "io/read/arrays/array.h"

/* `variable` may be NULL. A failure leaves the cause as the message. Not for use from several threads. */
stabmap_status mat_read(Pool *pool, const char *path, const char *variable, struct array *array);

/* Appends all its variables, each as a struct variable. Texts are the rows of a matrix of characters, or the
 * cells of a cell array. */
stabmap_status mat_read_all(Pool *pool, const char *path, GArray *variables);
