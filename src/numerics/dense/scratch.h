/* Working memory for matrices. Each thread has a stack of it, so that the algebra reads like its formulas and
 * needs no test for failure at every line. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/call.h"

/* Calls work(context), which may take scratch memory and use BLAS, and then releases all that it took. If
 * memory runs out, the work is abandoned, `call` is told, and the result is false. Runs may be nested. */
bool scratch_run(struct call *call, void (*work)(void *context), void *context);

/* Memory that is not cleared. Only within scratch_run. */
void *scratch_take(size_t count, size_t size);
#define SCRATCH(type, count) ((type *)scratch_take(count, sizeof(type)))

void *scratch_zeros(size_t count, size_t size);
#define SCRATCH_ZEROS(type, count) ((type *)scratch_zeros(count, sizeof(type)))

/* scratch_release gives back all that was taken since the mark. */
typedef struct scratch_block *scratch_mark;
scratch_mark scratch_top(void);
void scratch_release(scratch_mark mark);

/* Call before each use of BLAS or LAPACK within scratch_run. */
void scratch_use_blas(void);
