#include "numerics/dense/scratch.h"

#include <pthread.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "numerics/dense/blas.h"

struct scratch_block {
    struct scratch_block *below;
    size_t used_before; /* of the arena; SIZE_MAX for a block of its own */
    max_align_t memory[];
};

/* Each thread keeps this much for its blocks, since the system would map and unmap them again and again.
 * Under AddressSanitizer every block stands alone, so that it is guarded. */
#ifdef SANITIZED
#define ARENA ((size_t)0)
#else
#define ARENA ((size_t)16 << 20)
#endif

enum {
    ALIGNMENT = 64
};

static pthread_key_t arena_key; /* frees the arena when its thread ends */
static _Thread_local char *arena;
static _Thread_local size_t used;
static _Thread_local struct scratch_block *top;
static _Thread_local jmp_buf *way_out;
static _Thread_local bool uses_blas;

static _Noreturn void abandon(void)
{

    longjmp(*way_out, 1);
}

__attribute__((constructor)) static void make_key(void)
{
    pthread_key_create(&arena_key, free);
}

void *scratch_take(size_t count, size_t size)
{
    const size_t bytes = (count * size / ALIGNMENT + 2) * ALIGNMENT;
    if (!arena && ARENA > 0 && (arena = aligned_alloc(ALIGNMENT, ARENA)))
        pthread_setspecific(arena_key, arena);
    const bool fits = arena && used + bytes <= ARENA;
    /* Its memory, and not its head, starts a cache line. */
    struct scratch_block *block =
        fits ? (void *)(arena + used + ALIGNMENT - sizeof *top) : malloc(sizeof *top + count * size);
    if (!block)
        abandon();
    *block = (struct scratch_block){.below = top, .used_before = fits ? used : SIZE_MAX};
    used += fits ? bytes : 0;
    top = block;
    return block->memory;
}

void *scratch_zeros(size_t count, size_t size)
{
    return memset(scratch_take(count, size), 0, count * size);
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
        if (block->used_before == SIZE_MAX)
            free(block);
        else
            used = block->used_before;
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

bool scratch_run(struct call *call, void (*work)(void *context), void *context)
{
    jmp_buf *outer = way_out;
    scratch_mark mark = top;
    const bool used_blas = uses_blas, finished = attempt(work, context);
    way_out = outer;
    if (!finished)
        call->out_of_memory = true;
    scratch_release(mark);
    /* A serial BLAS is locked while it is in use, and an outer run may go on to wait for other threads. */
    if (uses_blas && !used_blas) {
        uses_blas = false;
        blas_leave();
    }
    return finished;
}
