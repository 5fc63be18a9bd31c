#include "cli/view.h"

const struct show_spec show_specs[SHOWS] = {
    [SHOW_COMPARE] = {"Where the sweeps converge", QUANTITY_RHO, QUANTITY_VERDICT, "rho,verdict",
                      PAINT_OUTCOME, NULL, 0, 0},
    [SHOW_RHO] = {"Spectral radius of one sweep", QUANTITY_RHO, NO_QUANTITY, "rho", PAINT_RAMP,
                  "spectral radius " RHO, 10, 0},
    [SHOW_RATE] = {"Observed rate of the sweeps", NO_QUANTITY, QUANTITY_RATE, "rate", PAINT_RAMP,
                   "observed rate", 10, 0},
    [SHOW_VERDICT] = {"Where the sweeps are seen to converge", NO_QUANTITY, QUANTITY_VERDICT, "verdict",
                      PAINT_VERDICT, NULL, 0, 0},
    [SHOW_SWEEPS] = {"Sweeps needed to converge", NO_QUANTITY, QUANTITY_SWEEPS, "sweeps", PAINT_RAMP,
                     "sweeps", 2000, 2.6},
    [SHOW_COEFFICIENTS] = {"The coefficient test against the true region", QUANTITY_LARGEST_COEFFICIENT,
                           QUANTITY_VERDICT, "largest_coefficient,verdict", PAINT_TEST, NULL, 0, 0},
    [SHOW_AMPLIFICATION] = {"Amplification of one step", QUANTITY_AMPLIFICATION, NO_QUANTITY, "amplification",
                            PAINT_RAMP, "amplification |<i>y</i>(" DT ")|", 10, 0},
    [SHOW_ERROR] = {"Error of one step", QUANTITY_ERROR, NO_QUANTITY, "error", PAINT_RAMP,
                    "error of <i>y</i>(" DT ")", 1, 6},
};

struct panel *view_panel(const struct view *view, int i, const char *title)
{
    const struct map_case *one = &view->cases.at[i];
    const bool scaled = view->cases.scaled;
    const double unit = scaled ? one->plane.fixed.of[PARAM_DT] : 0;
    if (!job_wants(view->job, IMAGE_FORMATS))
        return NULL;
    return figure_panel(view->job->figure,
                        (struct plot_axis){one->window.x, parameter_title(one->plane.x, scaled), unit, false},
                        (struct plot_axis){one->window.y, parameter_title(one->plane.y, scaled), unit, false},
                        title);
}

const char *view_symbol(const struct view *view)
{
    if (view->cases.of_steps)
        return view->show == SHOW_ERROR ? "error" : "amplification";
    return case_is_linear(view->cases.at) ? RHO : "predicted " RHO;
}

void draw_poles(struct figure *figure, struct panel *panel, const struct plane *plane,
                const struct window *window)
{
    const char *key = plane->ode.equation != EQUATION_LINEAR ? "pole, with frozen Jacobians"
                      : plane->method.printed                ? "pole of the printed set"
                                                             : "pole of an implicit solve";
    struct pen pen = POLE_PEN;
    pen.dash = plane->method.printed ? DASH_DOT_DASH : pen.dash;
    figure_trace(figure, panel, plane_poles(plane, window), pen, key);
}

static void draw_curve(struct view *view, int i, struct panel *panel, double level, struct pen pen,
                       const char *key)
{
    const struct map_case *one = &view->cases.at[i];
    const enum quantity quantity = view->cases.of_steps ? show_specs[view->show].analytic : QUANTITY_RHO;
    /* Whole lines and areas can be exactly neutral. */
    const bool neutral = quantity == QUANTITY_AMPLIFICATION && level == 1;
    GArray *curves = plane_contour(&one->plane, &one->window, quantity, neutral ? NEUTRAL_GROWTH : level);
    curve_file_add(&view->curve_file, curves, level, one->csv_suffix);
    figure_trace(view->job->figure, panel, curves, pen, key);
}

void view_outline(struct view *view, int i, struct panel *panel, struct pen pen, const char *key)
{
    const struct map_case *one = &view->cases.at[i];
    struct figure *figure = view->job->figure;
    if (!panel && !view->job->boundary)
        return;
    /* First and broad, since the boundary often runs along it. */
    if (panel && view->cases.of_steps && !(view->overlay && i > 0))
        figure_trace(figure, panel, plane_neutral_line(&one->plane, &one->window), NEUTRAL_PEN,
                     "Re <i>a</i> + <i>d</i> + <i>r</i> = 0, past which the true solution grows");
    if (view->show != SHOW_ERROR)
        draw_curve(view, i, panel, 1, pen, key);
    for (int k = 0; k < view->contours.count; k++) {
        const double level = view->contours.at[k];
        draw_curve(view, i, panel, level, contour_pen(k),
                   figure_text(figure, "%s" EQUALS "%s", view_symbol(view), typeset(level).text));
    }
    if (!panel)
        return;
    /* The fixed point has no implicit solves, and so none of their poles. */
    if (!view->overlay && (!view->cases.of_steps || one->plane.method.sweeps > 0))
        draw_poles(figure, panel, &one->plane, &one->window);
    if (!view->overlay || i == view->cases.count - 1)
        view_mark_points(view, i, panel);
}
