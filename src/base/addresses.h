/* Limits on the address space, as `ulimit -v` and `ulimit -d` set. OpenBLAS waits for ever if one of them
 * leaves no room for its buffers, so that room is probed first. Both functions work before main. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

bool addresses_are_limited(void);

/* Whether so many bytes could be mapped now. */
bool addresses_have_room(size_t bytes);
