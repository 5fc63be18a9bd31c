#pragma once

#include <stddef.h>

enum {
    DOUBLE_TEXT = 32
};

/* As printf's %.15g if that reads back exactly, and otherwise as %.17g; in any locale. Returns the length. */
size_t format_exactly(double value, char text[DOUBLE_TEXT]);
