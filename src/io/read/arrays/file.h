/* A file of numbers, in any format that is read. See docs/files.md. */
#pragma once

#include "io/read/arrays/array.h"

/* An array; or if that has no numbers, text without a format of its own, which its use reads as a table. */
struct data_file {
    const char *name;
    struct array array;
    char *text;
};

/* `path` may be FILE:NAME, for one of several variables. */
stabmap_status data_file_read(Pool *pool, const char *path, struct data_file *file);

/* The same from its bytes, which are overwritten, and must last as long as the pool. `variable` may be NULL.
 */
stabmap_status data_file_parse(Pool *pool, const char *path, const char *variable, GString *bytes,
                               struct data_file *file);

/* Every struct variable of an .npz or a .mat file. */
stabmap_status data_file_read_all(Pool *pool, const char *path, GArray **variables);

/* Makes an array of a table, if that is what the file is. Refuses numbers that are not finite. */
stabmap_status data_file_to_array(Pool *pool, struct data_file *file);

/* Puts the states of an array of three dimensions first, taking the two equal dimensions for the matrix.
 * Fails unless it is then a square matrix, or a stack of them. Named rows are put in the order of the
 * columns, and names[1] is then the variables' names. */
stabmap_status data_file_to_matrices(Pool *pool, struct data_file *file);
