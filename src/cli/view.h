/* What `map` and `compare` show, and the parts of their figure. */
#pragma once

#include "cli/cases.h"
#include "cli/curve_file.h"
#include "cli/field.h"

enum {
    NO_QUANTITY = -1
};

/* One row for each value of --show. */
struct show_spec {
    const char *title;
    int analytic, observed; /* the quantities that are scanned */
    const char *columns;    /* their names in CSV */
    enum painting painting;
    const char *bar;     /* the colour bar's title, if there is one */
    double top, decades; /* of the bar; no decades for one that is centred on 1 */
};

extern const struct show_spec show_specs[SHOWS];

struct view {
    struct job *job;
    enum show show;
    struct cases cases;
    bool overlay;
    double band;
    struct numbers contours;
    struct point_list points;
    int64_t points_shown, points_tried;
    struct curve_file curve_file;
};

/* A panel over a case's window, or NULL if the job draws nothing. */
struct panel *view_panel(const struct view *view, int i, const char *title);

/* The boundary, contours, poles and listed points of case i, on a panel (or NULL) and in the boundary file.
 * `key` names the boundary in the legend. */
void view_outline(struct view *view, int i, struct panel *panel, struct pen pen, const char *key);

/* Marks the listed points. */
void view_mark_points(struct view *view, int i, struct panel *panel);

/* --show coefficients: six panels. */
void view_coefficients(struct view *view);

/* The symbol of the analytic quantity. */
const char *view_symbol(const struct view *view);

void draw_poles(struct figure *figure, struct panel *panel, const struct plane *plane,
                const struct window *window);
