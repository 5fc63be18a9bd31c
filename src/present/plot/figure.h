/* What a figure holds, apart from how it is laid out. All text is Pango markup: see present/plot/markup.h. */
#pragma once

#include <stdint.h>

#include "base/axis.h"
#include "base/curves.h"
#include "present/plot/style.h"

struct trace {
    const GArray *curves;
    struct pen pen;
    const char *label; /* to be written on the curves where there is room, or NULL */
};

struct label {
    struct vertex at;
    const char *text;
};

struct plot_axis {
    struct axis range;
    const char *title;
    double unit; /* the ticks show values times this; 0 stands for 1 */
    bool whole;  /* ticks only at whole numbers */
};

struct panel {
    struct plot_axis x, y;
    const char *title;
    int nx, ny;
    const uint8_t *cells; /* indices into the palette, from the bottom row up; or NULL */
    GArray *traces, *labels;
};

struct key {
    const char *text;
    struct pen pen; /* of width 0 for an area */
};

struct figure {
    const char *title, *subtitle;
    const struct style *style;
    GPtrArray *notes; /* sentences, the most needed first; the page shows those that fit on two lines */
    GString *details; /* more of them, which only the gallery and the file's metadata hold */
    GPtrArray *panels;
    int columns;       /* 0 to choose */
    double aspect;     /* of a panel, height over width, where the page's height is free */
    bool equal_scales; /* the aspect gives both axes one scale, and should be kept */
    GArray *keys;
    struct plot_axis bar; /* shown if its title is not NULL */
    rgb palette[256];     /* the colour bar runs through the first RAMP */
    char characters[256]; /* that stand for the rest in a terminal */
    Pool *pool;
};

struct figure *figure_new(Pool *pool, const struct style *style);

/* Once the figure is complete, this applies all of the style that does not depend on a case. */
void figure_finish(struct figure *figure);

/* The pen of a case's curve, and its label: see present/plot/style.h. */
struct pen case_pen(const struct figure *figure, int i, bool with_markers);

static inline const char *case_label(const struct figure *figure, int i, const char *usual)
{
    return style_label(figure->style, i, usual);
}

/* Markup for text from a user's file. It stays literal if its mathematics cannot be set. */
const char *figure_users_text(struct figure *figure, const char *text);

/* Text that lives as long as the figure. */
#define figure_text(figure, ...) pool_text((figure)->pool, __VA_ARGS__)

/* Each appends a sentence. */
void figure_note(struct figure *figure, const char *format, ...) PRINTF_LIKE(2, 3);
void figure_detail(struct figure *figure, const char *format, ...) PRINTF_LIKE(2, 3);

/* All the notes and details. */
const char *figure_caption(const struct figure *figure);

/* Adds a legend entry, unless one has that text, or it is empty. */
void figure_key(struct figure *figure, const char *text, struct pen pen);

struct panel *figure_panel(struct figure *figure, struct plot_axis x, struct plot_axis y, const char *title);

/* The curves must live as long as the figure. If there are any, and `key` is not NULL, they get a legend
 * entry. */
void figure_trace(struct figure *figure, struct panel *panel, const GArray *curves, struct pen pen,
                  const char *key);

/* Labels the panel's latest trace on its curves. */
void figure_label_trace(struct figure *figure, struct panel *panel, const char *text);

/* Text beside a point. It is moved clear of other labels, or left out if there is no room. */
void figure_label(struct figure *figure, struct panel *panel, struct vertex at, const char *text);
