/* SUNDIALS 6 introduced contexts, and 7 changed how they are made. IN_CONTEXT ends a list of arguments. */
#pragma once

#include <nvector/nvector_serial.h>

#if SUNDIALS_VERSION_MAJOR >= 6
static inline SUNContext shared_context(void)
{
    static SUNContext context;
    if (!context)
#if SUNDIALS_VERSION_MAJOR >= 7
        SUNContext_Create(SUN_COMM_NULL, &context);
#else
        SUNContext_Create(NULL, &context);
#endif
    return context;
}
#define IN_CONTEXT , shared_context()
#else
#define IN_CONTEXT
#endif
