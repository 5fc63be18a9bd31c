#include "dense/scratch.h"

#include <setjmp.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "dense/blas.h"

struct scratch_block {
    struct scratch_block *below;
    max_align_t memory[];
};

static _Thread_local struct scratch_block *top;
static _Thread_local jmp_buf *way_out;
static _Thread_local bool uses_blas;
static atomic_int failures;

static _Noreturn void abandon(void)
{
    failures++;
    longjmp(*way_out, 1);
}

void *scratch_take(size_t count, size_t size)
{
    struct scratch_block *block = malloc(sizeof *block + count * size);
    if (!block)
        abandon();
    block->below = top;
    top = block;
    return block->memory;
}

scratch_mark scratch_top(void)
{
    return top;
}

void scratch_release(scratch_mark mark)
{
    while (top != mark) {
        struct scratch_block *block = top;
        top = block->below;
        free(block);
    }
}

void scratch_use_blas(void)
{
    if (!uses_blas && !blas_enter())
        abandon();
    uses_blas = true;
}

static bool attempt(void (*work)(void *context), void *context)
{
    jmp_buf here;
    way_out = &here;
    if (setjmp(here))
        return false; // NOLINT(clang-analyzer-core.StackAddressEscape): the caller puts the old way out back
    work(context);
    return true; // NOLINT(clang-analyzer-core.StackAddressEscape)
}

bool scratch_run(void (*work)(void *context), void *context)
{
    jmp_buf *outer = way_out;
    scratch_mark mark = top;
    const bool finished = attempt(work, context);
    way_out = outer;
    scratch_release(mark);
    if (!outer && uses_blas) {
        uses_blas = false;
        blas_leave();
    }
    return finished;
}

int scratch_failures(void)
{
    return failures;
}

stabmap_status scratch_check(int failures_before)
{
    return failures == failures_before ? STABMAP_OK : OUT_OF_MEMORY();
}
