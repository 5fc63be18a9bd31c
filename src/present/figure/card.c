/* The card of `describe`: for each scheme, the region of each part alone, with its figures marked. */
#include "present/figure/figures.h"
#include "present/figure/layers.h"

#define MARK_PEN ((struct pen){.colour = DISAGREEMENT_COLOUR, .width = 1.6})
#define SECTOR_PEN ((struct pen){.colour = DISAGREEMENT_COLOUR, .width = 1.2, .dash = DASH_SHORT})

static struct phrase shown(double value)
{
    return typeset_digits(value, 4);
}

static const char *mark_intervals(struct figure *figure, struct panel *panel, const struct description *one)
{
    const double real = fmin(one->real_interval, 1e3),
                 imaginary = isnan(one->imaginary_interval) ? 0 : fmin(one->imaginary_interval, 1e3);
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
                       typeset_digits(quoted_angle(one->angle[part]), 5).text,
                       typeset_digits(one->stiff_limit[part], 3).text);
}

static const char *heading_of(struct figure *figure, const struct method *method, const char *name,
                              enum part part)
{
    if (part == ADVECTION)
        return method_order(method) > 0 ? figure_text(figure, "%s: order %d", name, method_order(method))
                                        : name;
    if (at_fixed_point(method))
        return name;
    const struct work work = method_type(method->scheme)->work(method->scheme, method->sweeps);
    const int own = part == DIFFUSION ? work.diffusion : work.reaction, solves = own + work.coupled;
    return figure_text(figure, "%s: %d %ssolve%s", name, solves, work.coupled && !own ? "coupled " : "",
                       solves == 1 ? "" : "s");
}

void figure_card(struct figure *figure, const struct describe_request *request, const struct description *all,
                 const struct layers *layers)
{
    const int parts = layers->count / request->count;
    const enum part first = layers->at->plane->x == rate_of(ADVECTION) ? ADVECTION : DIFFUSION;
    const bool are_alike = first + parts < PARTS;
    bool specks = false;
    colour_classes(figure);
    key_class(figure, CLASS_ALL, "amplification ≤ 1");
    for (int k = 0; k < layers->count; k++) {
        const int i = k / parts;
        const enum part part = first + k % parts;
        const struct method *method = &request->methods[i];
        const struct layer *layer = &layers->at[k];
        struct captions captions = {
            .x.title = parameter_title(figure, rate_of(part), true, true),
            .y.title = figure_text(figure, "%s\u2009" DT, parameter_symbols[rate_of(part) + 1])};
        if (part == DIFFUSION && are_alike)
            captions = (struct captions){.x.title = "Re <i>d</i>\u2009" DT " or Re <i>r</i>\u2009" DT,
                                         .y.title = "Im <i>d</i>\u2009" DT " or Im <i>r</i>\u2009" DT};
        struct panel *panel = layer_panel(figure, layer, &captions, NULL);
        const char *name = figure_text(figure, "%s%s", method_title(figure, method),
                                       at_fixed_point(method) ? ", fixed point" : "");
        figure_trace(figure, panel, layer->boundary, style_pen(figure->style, i, BOUNDARY_PEN), NULL);
        panel->title =
            figure_text(figure, "%s\n%s", heading_of(figure, method, case_label(figure, i, name), part),
                        part == ADVECTION ? mark_intervals(figure, panel, &all[i])
                                          : mark_sector(figure, panel, &all[i], part));
        specks |= without_specks(figure, layer, layer->boundary)->len < layer->boundary->len;
    }
    figure->title = "Stability of one step, for each part alone";
    figure->columns = request->count > 3 ? 2 * parts : parts;
    figure->equal_scales = true;
    if (specks)
        figure_key(figure, "a tiny stable island, around a zero of the amplification",
                   (struct pen){.width = 1, .dash = DASH_NO_LINE, .marker = MARKER_DOT});
    figure_note(figure,
                "The other two rates are 0 in each panel%s. The stiff limit is the amplification as the rate "
                "goes to −∞.%s",
                are_alike ? ", and diffusion and reaction have the same region" : "",
                first == ADVECTION ? ""
                                   : " Advection is left out, since an implicit table alone takes none.");
}
