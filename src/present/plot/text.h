/* Setting markup in type. Sizes are in points, and do not depend on the output format. */
#pragma once

#include <pango/pangocairo.h>
#include <stdbool.h>

struct type {
    PangoContext *context;
    double size;
    const char *font; /* the family; NULL for the usual one */
    bool holds_size;  /* no text may be smaller, not even tick labels and notes */
    bool flush_left;  /* wrapped lines are not centred */
};

struct extent {
    double width, height;
};

struct box {
    double x, y, width, height; /* y runs down the page */
};

/* For the main thread only. Finding the fonts takes as long as a small scan, so it can be started ahead, in
 * the background; the process must then call type_wait before it ends normally. */
void type_load_early(void);
void type_wait(void);
PangoContext *type_context(void);

/* Whether there is memory to set a page's text. The font libraries crash if an allocation fails. */
bool type_has_room(void);

bool type_has_fonts(void);

/* The family that stands in for this one, which is not installed; or NULL if it is. Free with g_free. */
char *type_substitute(const char *font);

/* The first character that was drawn as a box since the last call, because no font has it; or 0. */
gunichar type_take_missing(void);

static inline struct type type_scaled(struct type type, double factor)
{
    type.size *= type.holds_size && factor < 1 ? 1 : factor;
    return type;
}

/* Lines are wrapped at `wrap`, and centred, unless it is 0. NULL or empty markup takes no room. */
struct extent text_extent(struct type type, const char *markup, double wrap);

/* Puts the point (ax, ay) of the text's box, each from 0 to 1, at (x, y). Uses the current colour. */
void text_draw(cairo_t *cr, struct type type, const char *markup, double wrap, double x, double y, double ax,
               double ay);

/* One line whose baseline does not move with its superscripts. `y` is the height of the middle of its digits.
 */
void text_draw_line(cairo_t *cr, struct type type, const char *markup, double x, double y, double ax);
