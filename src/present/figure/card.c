/* The card of `describe`: for each scheme, the region of each part alone, with its figures marked. */
#include "present/figure/figures.h"
#include "present/figure/layers.h"

#define MARK_PEN ((struct pen){DISAGREEMENT_COLOUR, 1.6, DASH_SOLID, MARKER_NONE})
#define SECTOR_PEN ((struct pen){DISAGREEMENT_COLOUR, 1.2, DASH_SHORT, MARKER_NONE})

static struct phrase shown(double value)
{
    return typeset_digits(value, 4);
}

static const char *mark_intervals(struct figure *figure, struct panel *panel, const struct description *one)
{
    const double real = fmin(one->real_interval, 1e3), imaginary = fmin(one->imaginary_interval, 1e3);
    GArray *lines = curves_new(figure->pool);
    curves_add(lines, -real, 0);
    curves_add(lines, 0, 0);
    curves_break(lines);
    curves_add(lines, 0, -imaginary);
    curves_add(lines, 0, imaginary);
    figure_trace(figure, panel, lines, MARK_PEN, "real and imaginary intervals");
    return figure_text(figure, "real %s, imag. %s", shown(one->real_interval).text,
                       shown(one->imaginary_interval).text);
}

static const char *mark_sector(struct figure *figure, struct panel *panel, const struct description *one,
                               enum part part)
{
    const double angle = one->angle[part] * M_PI / 180, far = 4 * panel->y.range.hi;
    if (isnan(angle))
        return "no stable sector";
    GArray *lines = curves_new(figure->pool);
    curves_add(lines, -far * cos(angle), -far * sin(angle));
    curves_add(lines, 0, 0);
    curves_add(lines, -far * cos(angle), far * sin(angle));
    figure_trace(figure, panel, lines, SECTOR_PEN, "edge of the A(<i>α</i>) sector");
    return figure_text(figure, "<i>α</i>" EQUALS "%s°, stiff limit %s",
                       typeset_digits(floor(1000 * one->angle[part]) / 1000, 5).text,
                       typeset_digits(one->stiff_limit[part], 3).text);
}

static const char *heading_of(struct figure *figure, const struct method *method, enum part part)
{
    const struct work work = method_type(method->scheme)->work(method->scheme, method->sweeps);
    const int own = part == DIFFUSION ? work.diffusion : work.reaction, solves = own + work.coupled;
    if (part != ADVECTION)
        return figure_text(figure, "%d %ssolve%s", solves, work.coupled && !own ? "coupled " : "",
                           solves == 1 ? "" : "s");
    if (method_order(method) > 0)
        return figure_text(figure, "%s: order %d", method_title(figure, method), method_order(method));
    return method_title(figure, method);
}

void figure_card(struct figure *figure, const struct describe_request *request, const struct description *all,
                 const struct layers *layers)
{
    style_figure(figure);
    style_key(figure, CLASS_ALL, "amplification ≤ 1");
    for (int k = 0; k < layers->count; k++) {
        const struct method *method = &request->methods[k / PARTS];

        const enum part part = k % PARTS;
        const struct captions captions = {
            .x.title = parameter_title(figure, rate_of(part), true, true),
            .y.title = figure_text(figure, "%s\u2009" DT, parameter_symbols[rate_of(part) + 1])};
        struct panel *panel = layer_panel(figure, &layers->at[k], &captions, NULL);
        figure_trace(figure, panel, layers->at[k].boundary, BOUNDARY_PEN, NULL);
        panel->title = figure_text(figure, "%s\n%s", heading_of(figure, method, part),
                                   part == ADVECTION ? mark_intervals(figure, panel, &all[k / PARTS])
                                                     : mark_sector(figure, panel, &all[k / PARTS], part));
    }
    figure->title = "Stability of one step, for each part alone";
    figure->columns = request->count > 4 ? 2 * PARTS : PARTS;
    figure->equal_scales = true;
    figure_note(figure, "The other two rates are 0 in each panel. The stiff limit is the amplification as "
                        "the rate goes to −∞.");
}
