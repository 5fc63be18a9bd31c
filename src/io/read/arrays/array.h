/* An array of up to three dimensions, as read from a file. */
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/pool.h"
#include "io/read/names.h"

struct array {
    int dimensions;
    int shape[3]; /* 1 past the last dimension */
    bool is_complex;
    double *at;       /* with the last index running fastest, and a complex number's two parts side by side */
    bool is_matrix;   /* the file says so, as Matrix Market does */
    bool states_last; /* the program that wrote it keeps a stack as n x n x states */
    /* The rest is for arrays in text. */
    struct names names[2]; /* of the rows and the columns */
    bool could_be_triplets;
    int first_line; /* if its rows are the lines from that one on; otherwise 0 */
};

static inline size_t array_size(const struct array *array)
{
    return (size_t)array->shape[0] * array->shape[1] * array->shape[2];
}

static inline double complex array_entry(const struct array *array, size_t k)
{
    return array->is_complex ? __builtin_complex(array->at[2 * k], array->at[2 * k + 1]) : array->at[k];
}

/* Drops the imaginary part if the array is real. */
static inline void array_add(struct array *array, size_t k, double complex value)
{
    array->at[array->is_complex ? 2 * k : k] += creal(value);
    if (array->is_complex)
        array->at[2 * k + 1] += cimag(value);
}

/* Sets the shape, or refuses one of more than three dimensions, or past the limit. */
stabmap_status array_shape(struct array *array, int dimensions, const uint64_t *shape, bool is_complex);

/* The same, and fills it with zeros. */
stabmap_status array_new(Pool *pool, struct array *array, int dimensions, const uint64_t *shape,
                         bool is_complex);

/* An empty matrix that a sparse file's entries are to be added to, which array_put does, counting from 0. */
stabmap_status array_for_sparse(Pool *pool, struct array *array, double rows, double columns,
                                bool is_complex);
stabmap_status array_put(struct array *array, double row, double column, double complex value);

/* The place of entry k of an array that is stored with its first index running fastest. */
size_t array_place_by_columns(const struct array *array, size_t k);

/* Of an array of at most two dimensions. */
stabmap_status array_transpose(Pool *pool, struct array *array);

/* Of an array of two dimensions: its row or column order[i] becomes number i. Either order may be NULL. */
void array_reorder(Pool *pool, struct array *array, const int *rows, const int *columns);

/* "12 x 11 x 11" */
struct shape_text {
    char text[48];
};
struct shape_text array_shape_text(const struct array *array);

/* Whether two rows of Re and Im are a + bi and a - bi. A matrix is hardly ever of that form. */
static inline bool is_conjugate_pair(double complex re_1, double complex im_1, double complex re_2,
                                     double complex im_2)
{
    return re_1 == re_2 && im_1 == -im_2 && im_1 != 0;
}

/* One of several variables that a file holds by name. It has either numbers or texts. */
struct variable {
    const char *name; /* UTF-8 */
    struct array array;
    GPtrArray *texts; /* or NULL */
};

/* Refuses a file that has too many to read them all. */
stabmap_status check_variable_count(const GPtrArray *names);

/* Puts its name before the message. */
static inline stabmap_status blame_variable(const struct variable *variable)
{
    return BAD_INPUT("'%.40s': %s", variable->name, stabmap_message());
}

/* Appends an empty one to an array of them, and returns it. */
struct variable *add_variable(Pool *pool, GArray *variables, const char *name);

/* Appends a text of so many characters, less the blanks and zeros that pad it. They are bytes of UTF-8 if
 * `size` is 1, and otherwise units of UTF-16 or UTF-32. */
stabmap_status add_text(Pool *pool, struct variable *variable, const void *characters, size_t count,
                        size_t size);

/* Which of a file's variables is meant: the one of that name, or for NULL the only one. */
stabmap_status choose_variable(const GPtrArray *names, const char *wanted, unsigned *index);
