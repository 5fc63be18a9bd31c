/* NumPy arrays of up to two dimensions: integer, real or complex, in either byte order and memory order. */
#pragma once

#include <stdbool.h>

#include "read/arrays/array.h"

bool npy_starts(const GString *bytes);

/* A failure leaves the cause as the message. The numbers may be of any size, or not finite. */
stabmap_status npy_parse(Pool *pool, const GString *bytes, struct array *array);
