/* The part of TeX's mathematics that labels need. docs/figures.md lists it. */
#pragma once

#include <glib.h>

#include "base/status.h"

/* Appends the text as markup. What stands between two $ is mathematics, \$ is a dollar sign, and all else is
 * literal. Fails at a command that it does not know, which it names. */
stabmap_status tex_to_markup(const char *text, GString *markup);
