/* The figure of `design`: the new scheme beside LU, with the rates outlined. */
#include "base/digits.h"
#include "numerics/scheme/qdelta.h"
#include "present/figure/figures.h"
#include "present/figure/layers.h"

static void draw_rates(struct figure *figure, struct panel *panel, const struct rates *rates,
                       const struct plane *plane)
{
    struct point lo, hi;
    rates_bounds(rates, &lo, &hi);
    figure_trace(figure, panel, box_outline(figure, &lo, &hi, plane->x, plane->y), RATES_PEN,
                 rates->tables ? "around the given rates" : "the given rates");
    GArray *marks = curves_new(figure->pool);
    const int64_t rows = rates_vary(rates, plane->x) || rates_vary(rates, plane->y) ? 0 : rates_rows(rates);
    for (int64_t row = 0; row < rows; row += 1 + rows / MAX_DRAWN_POINTS) {
        const struct point point = rates_row(rates, row);
        curves_add(marks, point.of[plane->x], point.of[plane->y]);
    }
    figure_trace(figure, panel, marks,
                 (struct pen){.colour = 0,
                              .width = 1,
                              .dash = DASH_NO_LINE,
                              .marker = rows <= MAX_LABELS ? MARKER_HOLLOW : MARKER_DOT},
                 "given rate");
}

static const char *with_worst(struct figure *figure, const char *name, const struct objectives *objectives,
                              enum objective objective)
{
    const double value = objectives->of[objective].value;
    const int digits = sure_digits(value, objective == OBJECTIVE_RHO ? objectives->rho_error : 0,
                                   fabs(value - 1) < 0.01 ? factor_digits(value, 3) : 3);
    return digits ? figure_text(figure, "%s: at worst %s", name, typeset_digits(value, digits).text)
                  : figure_text(figure, "%s: worst value lost in rounding", name);
}

static const char *objective_symbol(struct figure *figure, const struct design_request *request)
{
    return design_objective(request) == OBJECTIVE_RHO
               ? RHO
               : figure_text(figure, "‖<i>G</i><sup>%d</sup>‖<sub>∞</sub>", request->method.sweeps);
}

/* Sets the figure's titles, and those of the design and of LU. */
static void name_schemes(struct figure *figure, const struct design_request *request,
                         const struct design *design, const char *titles[2])
{
    const enum objective objective = design_objective(request);
    titles[0] =
        with_worst(figure, scheme_title(figure, &design->scheme, false), &design->objectives, objective);
    titles[1] = "LU";
    for (const struct baseline *one = design->baseline; one < design->baseline + design->baselines; one++)
        if (one->qdelta == &qdelta_table[QDELTA_LU])
            titles[1] = with_worst(figure, "LU", &one->objectives, objective);
    for (int i = 0; i < 2; i++)
        titles[i] = case_label(figure, i, titles[i]);
    figure->title = "A designed scheme beside LU";
    figure->subtitle =
        figure_text(figure, "%s on %s nodes, " DT EQUALS "%s, %s", design->scheme.sweep->name,
                    design->scheme.rule.name ? design->scheme.rule.name : "your own",
                    typeset(request->dt).text, rates_title(figure, &request->method, &request->rates));
}

void figure_design_curves(struct figure *figure, const struct design_request *request,
                          const struct design *design, GArray *const curves[2])
{
    const char *titles[2];
    const double worst = design->objectives.of[design_objective(request)].value;
    name_schemes(figure, request, design, titles);
    struct panel *panel = figure_panel(
        figure,
        (struct plot_axis){
            .range = {.lo = request->dt / 10, .hi = request->dt * 10, .scale = SCALE_LOG, .threshold = 0},
            .title = DT_TITLE},
        decades_axis(CLAMP(worst / 5, 1e-12, 0.1), 2,
                     figure_text(figure, "worst %s", objective_symbol(figure, request))),
        NULL);
    draw_level(figure, panel, 1);
    for (int i = 0; i < 2; i++)
        figure_trace(figure, panel, curves[i], case_pen(figure, i, false), titles[i]);
    figure->aspect = 0.6;
    figure_note(figure,
                "The values in the legend are at the " DT " of the design, in the middle of the axis.");
}

void figure_design(struct figure *figure, const struct design_request *request, const struct design *design,
                   const struct layers *layers)
{
    const enum objective objective = design_objective(request);
    const struct plane *plane = layers->at->plane;
    const char *symbol = objective_symbol(figure, request);
    struct captions captions = {
        .x.title = parameter_title(figure, plane->x, false,
                                   is_real_part(plane->x) && plane_uses(plane, plane->x + 1)),
        .y.title = parameter_title(figure, plane->y, false,
                                   is_real_part(plane->y) && plane_uses(plane, plane->y + 1)),
        .bar = figure_text(figure, "%s %s", objective == OBJECTIVE_RHO ? "spectral radius" : "error left",
                           symbol),
        .symbol = symbol};
    name_schemes(figure, request, design, captions.titles);
    colour_classes(figure);
    draw_layers(figure, layers, &captions);
    for (unsigned i = 0; i < figure->panels->len; i++)
        draw_rates(figure, g_ptr_array_index(figure->panels, i), &request->rates, plane);
    figure_note(
        figure,
        "Each worst value is over the given rates. The axes are linear near 0, and logarithmic beyond.");
    figure_detail(figure, "The design gives up what lies outside the given rates. The equation is %s.",
                  formula_title(figure, request->method.model->formula));
    struct point lo, hi;
    rates_bounds(&request->rates, &lo, &hi);
    for (int p = 0; p < PARAMETERS; p++)
        if (p != PARAM_DT && lo.of[p] < hi.of[p] && !plane_has_axis(plane, p))
            figure_note(figure, "The colours are for %s" EQUALS "%s, where the design is worst.",
                        parameter_symbols[p], typeset_digits(plane->fixed.of[p], 4).text);
}
