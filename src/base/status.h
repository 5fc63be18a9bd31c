/* Failures: a status that is also the command's exit code, and one line of explanation for each thread. */
#pragma once

#include "stabmap.h"

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Returns from the calling function if `call` fails. */
#define TRY(call)                                                                                            \
    do {                                                                                                     \
        const stabmap_status tried = (call);                                                                 \
        if (tried != STABMAP_OK)                                                                             \
            return tried;                                                                                    \
    } while (0)

/* Replaces this thread's message. The arguments may include stabmap_message() itself. */
void set_message(const char *format, ...) PRINTF_LIKE(1, 2);

#define BAD_INPUT(...) (set_message(__VA_ARGS__), STABMAP_BAD_INPUT)
#define SYSTEM_ERROR(...) (set_message(__VA_ARGS__), STABMAP_SYSTEM_ERROR)
#define OUT_OF_MEMORY() SYSTEM_ERROR("out of memory; ask for less, or free some")
