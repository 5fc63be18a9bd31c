/* The figures of `transport`. */
#include "present/figure/figures.h"
#include "present/figure/layers.h"

enum {
    MARK_EVERY = 20
};

#define COURANT_TITLE "Courant number <i>c</i>"
#define LAMBDA_TITLE "<i>λ</i>\u2009" DT
#define FACTOR_TITLE "largest mode factor"

static const char *case_title(struct figure *figure, const struct transport *transport)
{
    return figure_text(figure, "<i>%s</i>, <i>θ</i>" EQUALS "%s", field_names[transport->of_u],
                       typeset(transport->theta).text);
}

static void introduce(struct figure *figure)
{
    colour_classes(figure);
    figure->title = "Growth in one step of the transport <i>θ</i>-method";
    figure->subtitle = "<i>u<sub>t</sub></i> + <i>Vu<sub>x</sub></i> = <i>f</i>, stepped as <i>w</i> = "
                       "e<sup>−<i>λt</i></sup><i>u</i>";
    figure_detail(figure,
                  "The mesh is periodic, with linear elements, and <i>c</i> = <i>V</i>" DT "/Δ<i>x</i>.");
    figure_note(figure, "A step is stable where the factor is at most 1.");
}

void figure_transport_map(struct figure *figure, const struct transport_request *request,
                          const struct layers *layers)
{
    struct captions captions = {.x.title = COURANT_TITLE,
                                .y.title = LAMBDA_TITLE,
                                .of_steps = true,
                                .bar = FACTOR_TITLE,
                                .symbol = FACTOR_TITLE};
    for (int i = 0; i < request->count; i++)
        captions.titles[i] = case_title(figure, &request->cases[i]);
    introduce(figure);
    figure->columns = request->thetas > 1 && request->thetas <= 4 ? request->thetas : 0;
    draw_layers(figure, layers, &captions);
    figure_note(figure, "Growth is also observed, by stepping the assembled system.");
    note_agreement(figure, &layers->all.tally, "factor", request->band);
}

void figure_transport_lines(struct figure *figure, const struct transport_request *request,
                            const struct transport_line *lines)
{
    const bool by_courant = request->courant_varies;
    const struct plot_axis x = {.range = by_courant ? request->window.x : request->window.y,
                                .title = by_courant ? COURANT_TITLE : LAMBDA_TITLE};
    struct panel *panel = figure_panel(figure, x, (struct plot_axis){.title = FACTOR_TITLE}, NULL);
    double top = 1;
    introduce(figure);
    draw_level(figure, panel, 1);
    for (int i = 0; i < request->count; i++) {
        GArray *curve = curves_new(figure->pool), *marks = curves_new(figure->pool);
        for (int k = 0; k < lines[i].count; k++) {
            const struct cell_report *at = &lines[i].at[k];
            curves_add(curve, by_courant ? at->x : at->y, at->analytic);
            if (k % MARK_EVERY == (1 + 2 * i) * MARK_EVERY / (2 * request->count))
                curves_add(marks, by_courant ? at->x : at->y, at->observed);
            top = fmax(top, fmin(at->analytic, 5));
        }
        const struct pen pen = case_pen(figure, i, true);
        figure_key(figure, case_label(figure, i, case_title(figure, &request->cases[i])), pen);
        figure_trace(figure, panel, curve, with_marker(pen, MARKER_NONE), NULL);
        figure_trace(figure, panel, marks, markers_alone(pen), NULL);
    }
    panel->y.range = (struct axis){.lo = 0, .hi = 1.1 * top};
    figure->aspect = 0.6;
    figure->subtitle =
        figure_text(figure, "%s, %s" EQUALS "%s", figure->subtitle, by_courant ? LAMBDA_TITLE : "<i>c</i>",
                    typeset(by_courant ? request->window.y.lo : request->window.x.lo).text);
    figure_note(figure,
                "Lines are analytic. Markers are the growth observed by stepping the assembled system. With "
                "<i>λ</i> = 0, <i>w</i> is <i>u</i>, and <i>θ</i> = 1 is plain backward Euler.");
}
