/* What all the threads that work on one call of the library, or on one command, share: the reasons for which
 * it must end early. Calls never affect each other. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

#include "base/status.h"

struct call {
    const volatile int *stop; /* the flag of stabmap_watch; or NULL */
    atomic_bool out_of_memory;
};

/* On the thread that makes the call. */
void call_start(struct call *call);

/* Whether the caller has interrupted the call, or memory has run out. Work then ends as soon as it can, with
 * results of no use. */
static inline bool call_must_end(const struct call *call)
{
    return call->out_of_memory || (call->stop && *call->stop);
}

/* STABMAP_OK, or the reason for which it must end. */
stabmap_status call_status(const struct call *call);
