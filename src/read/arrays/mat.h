/* MATLAB's .mat files, dense or sparse, by way of matio. */
#pragma once

#include "read/arrays/array.h"

/* Files of version 4 have no mark of their own, and are known by their name. */
bool mat_starts(const char *path, const GString *bytes);

/* `variable` may be NULL. A failure leaves the cause as the message. Not for use from several threads. */
stabmap_status mat_read(Pool *pool, const char *path, const char *variable, struct array *array);
