#include "base/call.h"

static _Thread_local const volatile int *watched;

void stabmap_watch(const volatile int *flag)
{
    watched = flag;
}

void call_start(struct call *call)
{
    call->stop = watched;
    atomic_init(&call->out_of_memory, false);
}

stabmap_status call_status(const struct call *call)
{
    if (call->out_of_memory)
        return OUT_OF_MEMORY();
    if (!call_must_end(call))
        return STABMAP_OK;
    set_message("the call was interrupted");
    return STABMAP_INTERRUPTED;
}
