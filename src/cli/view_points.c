/* The points of --points, laid over a map. */
#include "cli/view.h"

enum {
    MOST_LABELS = 200
};

/* Where the point lies in the case's plane; NaN if it belongs to another plane, or is outside the window. */
static struct vertex locate(const struct view *view, const struct map_case *one, struct point point)
{
    const struct point *fixed = &one->plane.fixed;
    /* Only rates times dt matter, so scaled axes can hold the points of any time step. */
    const bool rescaled = view->cases.scaled && view->points.has[PARAM_DT] && case_is_linear(one);
    const double factor = rescaled ? point.of[PARAM_DT] / fixed->of[PARAM_DT] : 1;
    for (int p = 0; p < PARAMETERS; p++) {
        point.of[p] *= p == PARAM_DT ? 1 / factor : factor;
        const bool any = p == PARAM_DT && view->overlay && view->cases.steps_differ;
        if (!plane_has_axis(&one->plane, p) && !any && view->points.has[p] &&
            fabs(point.of[p] - fixed->of[p]) > 1e-6 * fabs(fixed->of[p]))
            return (struct vertex){NAN, NAN};
    }
    const struct vertex at = {point.of[one->plane.x], point.of[one->plane.y]};
    const double x = axis_position(&one->window.x, at.x), y = axis_position(&one->window.y, at.y);
    return fabs(x - 0.5) < 0.5 + 1e-9 && fabs(y - 0.5) < 0.5 + 1e-9 ? at : (struct vertex){NAN, NAN};
}

void view_mark_points(struct view *view, int i, struct panel *panel)
{
    const GArray *points = view->points.points;
    if (!points || !panel)
        return;
    GArray *marks = curves_new();
    const bool few = points->len <= MOST_LABELS;
    for (unsigned k = 0; k < points->len; k++) {
        const struct vertex at = locate(view, &view->cases.at[i], g_array_index(points, struct point, k));
        const char *label = point_label(&view->points, (int)k);
        if (isnan(at.x))
            continue;
        curves_add(marks, at.x, at.y);
        g_autofree char *markup = few && label && *label ? markup_escape(label) : NULL;
        if (markup)
            figure_label(view->job->figure, panel, at, markup);
    }
    view->points_shown += marks->len;
    view->points_tried += points->len;
    figure_trace(view->job->figure, panel, marks,
                 (struct pen){0, 1, DASH_NO_LINE, few ? MARKER_HOLLOW : MARKER_DOT}, "listed point");
}
