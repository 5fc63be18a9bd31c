/* How many OpenMP threads a parallel loop may use. */
#pragma once

/* OpenMP's own choice, held to MAX_THREADS; or 1 if its workers' stacks are too small for the kernels, or a
 * fork has left the workers behind. */
int team_size(void);
