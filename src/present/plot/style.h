/* What the author of a figure has chosen. Every figure reads the one style, and zeros leave it as it is. */
#pragma once

#include <stdbool.h>

#include "base/limits.h"
#include "base/pool.h"
#include "base/status.h"
#include "present/plot/pen.h"

enum legend_place {
    LEGEND_BELOW,
    LEGEND_RIGHT,
    LEGEND_NONE,
    LEGEND_TOP_LEFT, /* the rest are inside a panel */
    LEGEND_TOP_RIGHT,
    LEGEND_BOTTOM_LEFT,
    LEGEND_BOTTOM_RIGHT
};

struct style {
    /* Markup. NULL keeps the figure's own words, and "" leaves them out. */
    const char *title, *subtitle, *x_label, *y_label, *colour_label;
    const char *caption; /* for the gallery; or NULL */
    int label_count;
    const char *labels[MAX_CASES]; /* one for each case */
    bool tex;                      /* in the user's text, $...$ is mathematics */

    int colour_count, dash_count; /* a list that is shorter than the cases starts again */
    rgb colours[MAX_CASES];
    enum dash dashes[MAX_CASES];
    double line_width; /* in points */
    const char *font;
    double font_size; /* in points */

    enum legend_place legend;
    int columns;
    bool hide_notes, hide_shares, hide_fill, transpose;
};

/* The user's text as markup, which lives in the pool. Fails if its mathematics cannot be set. */
stabmap_status style_markup(Pool *pool, const struct style *style, const char *text, const char **markup);

/* The pen of case i: the usual one, with what the author has chosen in place of its own. */
struct pen style_pen(const struct style *style, int i, struct pen usual);

/* Whether the author has given the cases pens that differ. */
static inline bool style_varies_pens(const struct style *style)
{
    return style->colour_count > 1 || style->dash_count > 1;
}

/* The author's label for case i, or else the usual one. */
static inline const char *style_label(const struct style *style, int i, const char *usual)
{
    return i < style->label_count ? style->labels[i] : usual;
}
