/* The help, the man page and the bash completion, all made from the tables of commands, options and presets.
 */
#pragma once

#include "base/status.h"

/* Prints the help on a command, "man", "bash", or with NULL the overview. */
stabmap_status help_print(const char *topic);
