/* The file of a flow: the Jacobians, diffusivities, velocities, names and labels of a set of states. See
 * docs/files.md. */
#pragma once

#include "io/read/arrays/file.h"
#include "numerics/system/system.h"

struct flow {
    const char *name;                               /* of the file */
    struct stack reaction, diffusivity, velocities; /* the last two have no count if the file lacks them */
    struct naming naming;
};

stabmap_status flow_read(Pool *pool, const char *path, struct flow *flow);

/* An array after data_file_to_matrices. */
struct stack stack_of_matrices(const struct data_file *file);

/* A file with one number for each state, as a row or a column. */
stabmap_status take_velocities(const struct data_file *file, struct stack *stack);
