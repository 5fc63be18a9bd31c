/* The figures of `pde`. */
#include "present/figure/figures.h"
#include "present/figure/layers.h"

static const char *verdict_and_rate(struct figure *figure, const struct pde_run *run)
{
    const char *rate = isfinite(run->first.rate)
                           ? figure_text(figure, ", rate %s", typeset_digits(run->first.rate, 2).text)
                           : "";
    return figure_text(figure, "%s%s (predicted %s)", verdict_names[run->first.verdict], rate,
                       typeset_digits(run->predicted, 2).text);
}

static void draw_change(struct figure *figure, const struct pde_request *request, const struct pde_run *runs)
{

    struct panel *panel = figure_panel(figure, (struct plot_axis){0}, (struct plot_axis){0}, NULL);
    double lo = INFINITY, hi = 0;
    int most = 1;
    for (int i = 0; i < request->count; i++) {
        const struct pde_run *run = &runs[i];
        const stabmap_scheme *scheme = request->methods[i].scheme;
        GArray *curve = curves_new(figure->pool);
        for (int k = 0; k < run->first.sweeps; k++) {
            const double change = run->changes[k];

            curves_add(curve, k + 1, change);
            lo = change > 0 ? fmin(lo, change) : lo;
            hi = fmax(hi, fmin(change, 1e4));
        }
        most = MAX(most, run->first.sweeps);
        const struct pen pen = case_pen(figure, i, run->first.sweeps <= 100);
        figure_trace(figure, panel, curve, pen, NULL);
        figure_key(figure,
                   case_label(figure, i,
                              figure_text(figure, "%s: %s", scheme_title(figure, scheme, false),
                                          verdict_and_rate(figure, run))),
                   pen);
    }

    panel->x = (struct plot_axis){.range = {.lo = 0, .hi = most + 1}, .title = "sweep", .whole = true};
    panel->y = decades_axis(lo, hi, "largest change in the sweep");
    figure->title = "Convergence of the sweeps in the front problem’s first step";
    figure->aspect = 0.6;
    figure_note(figure, "The prediction is the largest " RHO " over the frozen coefficients.");
}

static GArray *profile_curve(struct figure *figure, const struct pde *pde, const double *profile,
                             double shift)
{
    const int intervals = profile ? pde->intervals : 1000;
    GArray *curve = curves_new(figure->pool);
    for (int k = 0; k <= intervals; k++)
        curves_add(curve, PDE_LENGTH * k / intervals,
                   profile ? profile[k] : pde_initial(PDE_LENGTH * k / intervals + shift));
    return curve;
}

static void draw_profile(struct figure *figure, const struct pde_request *request, const struct pde_run *runs)
{
    const struct pde *pde = &request->pde;
    struct panel *panel =
        figure_panel(figure, (struct plot_axis){.range = {.lo = 0, .hi = PDE_LENGTH}, .title = "<i>x</i>"},
                     (struct plot_axis){.title = "<i>y</i>"}, NULL);
    double lo = 0, hi = 1;

    figure_trace(figure, panel, profile_curve(figure, pde, NULL, 0), GUIDE_PEN, "initial profile");
    if (pde_has_exact_front(pde, request->t_end))
        figure_trace(figure, panel, profile_curve(figure, pde, NULL, pde->a * request->t_end),
                     (struct pen){.colour = 0xD0D0D0, .width = 4}, "exact front");
    for (int i = 0; i < request->count; i++) {
        const struct pde_run *run = &runs[i];
        const char *name = case_label(figure, i, method_title(figure, &request->methods[i]));
        if (run->front.ending.stopped)
            name = figure_text(figure, "%s: stopped at <i>t</i>" EQUALS "%s (%s)", name,
                               typeset(run->front.reached).text, verdict_names[run->front.ending.cause]);
        figure_trace(figure, panel, profile_curve(figure, pde, run->profile, 0), case_pen(figure, i, false),
                     name);
        for (int k = 0; k <= pde->intervals; k++) {
            lo = fmin(lo, run->profile[k]);
            hi = fmax(hi, run->profile[k]);
        }
    }
    panel->y.range = (struct axis){.lo = lo - 0.05 * (hi - lo), .hi = hi + 0.05 * (hi - lo)};
    figure->title = figure_text(figure, "The front at <i>t</i>" EQUALS "%s", typeset(request->t_end).text);
    for (int i = 0; i < request->count; i++)
        if (at_fixed_point(&request->methods[i])) {
            figure->subtitle = figure_text(figure, "%s, fixed point", figure->subtitle);
            break;
        }
    figure->aspect = 0.5;
}

static void draw_spectrum(struct figure *figure, const struct pde_request *request,
                          const struct pde_run *runs, const struct layers *layers)
{
    struct captions captions = {.x.title = parameter_title(figure, PARAM_D, true, false),
                                .y.title = parameter_title(figure, PARAM_R, true, false),
                                .scaled = true,
                                .bar = show_specs[SHOW_RHO].bar,
                                .symbol = RHO};
    for (int i = 0; i < request->count; i++)
        captions.titles[i] = figure_text(figure, "%s: the first step’s verdict is “%s”",
                                         scheme_title(figure, request->methods[i].scheme, false),
                                         verdict_names[runs[i].first.verdict]);
    figure->title = "The front problem’s spectrum on each scheme’s region";
    draw_layers(figure, layers, &captions);
    struct point lo, hi;
    pde_spectrum_box(&request->pde, &lo, &hi);
    for (int i = 0; i < request->count; i++)
        figure_trace(figure, g_ptr_array_index(figure->panels, i),
                     box_outline(figure, &lo, &hi, PARAM_D, PARAM_R), RATES_PEN,
                     "the problem’s frozen rates");
    figure_note(figure,
                "The box holds diffusion rates from −4<i>ε</i>/Δ<i>x</i><sup>2</sup> to 0 and reaction rates "
                "between −<i>r</i>/4 and <i>r</i>/2. The region leaves advection out.");
}

static void draw_map(struct figure *figure, const struct pde_request *request, const struct layers *layers)
{
    struct captions captions = {
        .x = {.title = "intervals <i>N</i>", .whole = true}, .y.title = DT_TITLE, .symbol = "predicted " RHO};
    for (int i = 0; i < request->count; i++)
        captions.titles[i] = scheme_title(figure, request->methods[i].scheme, !figure->style->title);
    figure->title = "Where the front problem’s first step converges";
    draw_layers(figure, layers, &captions);
    if (!figure->style->hide_fill)
        figure_note(figure, "Colours are from really iterating.");
    figure_note(figure,
                "The line is only a prediction, from the largest " RHO " over the frozen coefficients.");
    note_agreement(figure, &layers->all.tally, "prediction", 0);
}

void figure_pde(struct figure *figure, const struct pde_request *request, const struct pde_run *runs,
                const struct layers *layers)
{
    const struct pde *pde = &request->pde;
    const char *mesh = runs ? figure_text(figure, "<i>N</i>" EQUALS "%d, " DT EQUALS "%s, ", pde->intervals,
                                          typeset(pde->dt).text)
                            : "";
    colour_classes(figure);
    figure->subtitle =
        figure_text(figure, "%s<i>a</i>" EQUALS "%s, <i>ε</i>" EQUALS "%s, <i>r</i>" EQUALS "%s", mesh,
                    typeset(pde->a).text, typeset(pde->eps).text, typeset(pde->r).text);
    figure_detail(figure,
                  "The equation is <i>y<sub>t</sub></i> = <i>ay<sub>x</sub></i> + <i>εy<sub>xx</sub></i> + "
                  "<i>ry</i>(<i>y</i> − 1)(<i>y</i> − ½), on <i>N</i> intervals of [0, 20].");
    if (!runs)
        draw_map(figure, request, layers);
    else if (layers)
        draw_spectrum(figure, request, runs, layers);
    else
        (request->show == PDE_PROFILE ? draw_profile : draw_change)(figure, request, runs);
}
