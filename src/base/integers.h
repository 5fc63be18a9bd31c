/* The lesser and the greater of two, for the library, which has no GLib. */
#pragma once

static inline int imin(int a, int b)
{
    return a < b ? a : b;
}

static inline int imax(int a, int b)
{
    return a > b ? a : b;
}
