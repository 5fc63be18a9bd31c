/* How a line and its markers are drawn. */
#pragma once

#include <stdint.h>

typedef uint32_t rgb; /* 0xRRGGBB */

enum dash {
    DASH_SOLID,
    DASH_SHORT,
    DASH_DOT_DASH,
    DASH_DOTTED,
    DASH_LONG,
    DASH_DOT_DOT_DASH,
    DASH_NO_LINE
};

enum marker {
    MARKER_NONE,
    MARKER_CIRCLE,
    MARKER_SQUARE,
    MARKER_TRIANGLE,
    MARKER_DIAMOND,
    MARKER_WEDGE,
    MARKER_HOLLOW,
    MARKER_RING,
    MARKER_DOT,
    MARKER_CROSS
};

struct pen {
    rgb colour;
    double width; /* in points, at the usual text size */
    enum dash dash;
    enum marker marker;
    double points; /* the width at any text size, if the author has chosen one; otherwise 0 */
};

/* The same line at half the width, and without markers. */
static inline struct pen thinner(struct pen pen)
{
    pen.width /= 2;
    pen.points /= 2;
    pen.marker = MARKER_NONE;
    return pen;
}

static inline struct pen with_marker(struct pen pen, enum marker marker)
{
    pen.marker = marker;
    return pen;
}

static inline struct pen markers_alone(struct pen pen)
{
    pen.dash = DASH_NO_LINE;
    return pen;
}
