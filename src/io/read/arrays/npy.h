/* NumPy arrays: integer, real or complex, in either byte order and memory order. */
#pragma once

#include "io/read/arrays/array.h"

bool npy_starts(const GString *bytes);

/* Where the data starts; past the end of the bytes if they are damaged. */
size_t npy_header_size(const GString *bytes);

/* A failure leaves the cause as the message. The numbers may be of any size, or not finite. The array may use
 * the bytes, which must last as long as it does. */
stabmap_status npy_parse(Pool *pool, GString *bytes, struct array *array);

/* The same for an array that may hold texts. */
stabmap_status npy_parse_variable(Pool *pool, GString *bytes, struct variable *variable);
