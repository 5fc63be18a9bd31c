/* Files that people bring and that are not read: what each seems to be, and how to save it instead. */
#pragma once

#include <glib.h>

#include "base/status.h"

/* As text_decode, for a file of numbers. */
stabmap_status decode_unless_foreign(const char *name, GString *bytes);
