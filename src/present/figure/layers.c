#include "present/figure/layers.h"

#include "present/plot/colour.h"
#include "study/map/map.h"

/* Of a panel's side. */
#define SPECK 0.015

const char *outcome_text(struct figure *figure, int outcome, double band)
{
    static const char *const verdicts[VERDICTS] = {"converges",
                                                   "diverges",
                                                   "undecided",
                                                   "singular (on a pole)",
                                                   "overflows",
                                                   "an inner solve fails",
                                                   "the reaction blows up"};
    if (outcome == OUTCOME_IN_BAND)
        return figure_text(figure, "disagrees, within %s of 1", typeset(band).text);
    return outcome == OUTCOME_DISAGREES ? "disagrees with the analytic value" : verdicts[outcome];
}

void key_outcomes(struct figure *figure, const struct counts *counts, int first, int end, double band)
{
    for (int outcome = first; outcome < end; outcome++)
        if (counts->classes[CLASS_OUTCOME + outcome])
            key_class(figure, CLASS_OUTCOME + outcome, outcome_text(figure, outcome, band));
}

static void key_areas(struct figure *figure, const struct layers *layers, const struct captions *captions)
{
    static const char *const shares[] = {"every case", "some cases", "no case"}, *const growth[] = {
                                                                                     "seen not to grow",
                                                                                     "seen to grow"};
    const struct raster *raster = &layers->at->raster;
    const char *good = captions->of_steps ? "stable" : "converges",
               *bad = captions->of_steps ? "not stable" : "does not converge";
    good = captions->good ? captions->good : good;
    int usual = 0; /* outcomes that are listed even if no cell has them */
    if (captions->overlay && layers->count == 1) {
        key_class(figure, CLASS_ALL, good);
        key_class(figure, CLASS_NONE, captions->bad ? captions->bad : bad);
    } else if (captions->overlay)
        for (int k = 0; k < COUNT(shares); k++)
            key_class(figure, CLASS_ALL + k, figure_text(figure, "%s for %s", good, shares[k]));
    else if (raster->classifier.classification != CLASSIFY_RAMP)
        usual = COUNT(growth);
    for (int k = 0; k < usual; k++)
        key_class(figure, CLASS_OUTCOME + k, captions->of_steps ? growth[k] : outcome_text(figure, k, 0));
    key_outcomes(figure, &layers->all, usual, OUTCOMES, raster->band);
    if (layers->all.classes[CLASS_BETTER])
        key_class(figure, CLASS_BETTER, "converges, though predicted not to");
    if (layers->all.classes[CLASS_WORSE])
        key_class(figure, CLASS_WORSE, "diverges, though predicted to converge");
    if (raster->classifier.blank_if_infinite && layers->all.classes[CLASS_NONE])
        key_class(figure, CLASS_NONE, "does not converge");
    if (layers->all.classes[CLASS_UNDEFINED])
        key_class(figure, CLASS_UNDEFINED,
                  captions->undefined ? captions->undefined : "on a pole, or past overflow");
}

static bool has_ring_near(const GArray *rings, const struct window *window, double x, double y)
{
    for (unsigned k = 0; k < rings->len; k++)
        if (hypot(axis_position(&window->x, curves_at(rings, k).x) - x,
                  axis_position(&window->y, curves_at(rings, k).y) - y) < 0.05)
            return true;
    return false;
}

void ring_disagreement(struct figure *figure, struct panel *panel, const struct window *window)
{
    const int64_t few = MAX(4, (int64_t)window->nx * window->ny / 1000);
    int64_t found = 0;
    GArray *rings = curves_new(figure->pool);
    for (int j = 0; j < window->ny && found <= few; j++)
        for (int i = 0; i < window->nx; i++) {
            if (panel->cells[(size_t)j * window->nx + i] != CLASS_OUTCOME + OUTCOME_DISAGREES)
                continue;
            found++;
            if (!has_ring_near(rings, window, (i + 0.5) / window->nx, (j + 0.5) / window->ny))
                curves_add(rings, axis_centre(&window->x, i, window->nx),
                           axis_centre(&window->y, j, window->ny));
        }
    if (found > few)
        g_array_set_size(rings, 0);
    figure_trace(
        figure, panel, rings,
        (struct pen){.colour = DISAGREEMENT_COLOUR, .width = 1, .dash = DASH_NO_LINE, .marker = MARKER_RING},
        "around a few cells of this colour");
}

struct panel *layer_panel(struct figure *figure, const struct layer *layer, const struct captions *captions,
                          const char *title)
{
    const struct window *window = &layer->raster.window;
    struct panel *panel = figure_panel(figure, captions->x, captions->y, title);
    panel->x.range = window->x;
    panel->y.range = window->y;
    if (captions->scaled) { /* only rates are */
        panel->x.unit = layer->plane->x < RATE_PARAMETERS ? layer->plane->fixed.of[PARAM_DT] : 0;
        panel->y.unit = layer->plane->y < RATE_PARAMETERS ? layer->plane->fixed.of[PARAM_DT] : 0;
    }
    panel->nx = window->nx;
    panel->ny = window->ny;
    panel->cells = layer->raster.cells;
    return panel;
}

static void draw_poles(struct figure *figure, struct panel *panel, const struct layer *layer)
{
    const bool printed =
        layer->plane->method.printed && layer->raster.classifier.classification != CLASSIFY_TEST;
    struct pen pen = POLE_PEN;
    pen.dash = printed ? DASH_DOT_DASH : pen.dash;
    const char *key = printed ? "pole of the printed set" : "pole of an implicit solve";
    figure_trace(figure, panel, layer->poles, pen,
                 layer->plane->method.model->is_prediction ? "pole, with frozen Jacobians" : key);
}

/* The marks of several time steps take the pens that follow the `cases` of the boundaries. */
static void draw_marks(struct figure *figure, struct panel *panel, const struct layer *layer, int cases)
{
    for (unsigned k = 0; k < layer->labels->len; k++) {
        const struct listed_label *label = &g_array_index(layer->labels, struct listed_label, k);
        figure_label(figure, panel, label->at, figure_users_text(figure, label->text));
    }
    for (int k = 0; k < (int)layer->marks->len; k++) {
        const struct mark_set *marks = &g_array_index(layer->marks, struct mark_set, k);
        const char *key = layer->of_spectra ? "eigenvalue" : "listed point";
        struct pen point = {.colour = 0, .width = 1, .dash = DASH_NO_LINE, .marker = MARKER_HOLLOW},
                   line = {.colour = DISAGREEMENT_COLOUR, .width = 0.5};
        if (marks->dt > 0) {
            const struct pen series = series_pen(cases + k, true);
            key = figure_text(figure, "%s at " DT EQUALS "%s", key, typeset(marks->dt).text);
            point.colour = line.colour = series.colour;
            point.marker = series.marker;
        }
        if (layer->listed > MAX_LABELS * (int)layer->marks->len)
            point.marker = MARKER_DOT;
        figure_trace(figure, panel, marks->points, point, key);
        figure_trace(figure, panel, marks->lines, line, key);
    }
}

const GArray *without_specks(struct figure *figure, const struct layer *layer, const GArray *curves)
{
    const struct window *window = &layer->raster.window;
    GArray *kept = curves_new(figure->pool);
    double reach = 0;
    for (unsigned k = 0, start = 0; k < curves->len; k++) {
        const struct vertex at = curves_at(curves, k), first = curves_at(curves, start);
        reach = fmax(reach, hypot(axis_position(&window->x, at.x) - axis_position(&window->x, first.x),
                                  axis_position(&window->y, at.y) - axis_position(&window->y, first.y)));
        if (!isnan(at.x) && k + 1 < curves->len)
            continue;
        if (reach > SPECK)
            g_array_append_vals(kept, &g_array_index(curves, struct vertex, start), k + 1 - start);
        start = k + 1;
        reach = 0;
    }
    return kept;
}

/* An error passes through 0 by chance here and there, which tells nothing of accuracy. */
static const GArray *accuracy_region(struct figure *figure, const struct layer *layer, const GArray *curves)
{
    const GArray *kept = without_specks(figure, layer, curves);
    static const char sentence[] = "Specks around chance zeros of the error are not outlined.";
    if (kept->len && kept->len < curves->len && !strstr(figure->details->str, sentence))
        figure_detail(figure, sentence);
    return kept->len ? kept : curves;
}

static void draw_contour(struct figure *figure, struct panel *panel, const GArray *curves, struct pen pen,
                         const char *symbol, double level, bool has_key, bool has_label)
{
    const struct phrase text = typeset_level(level);
    figure_trace(figure, panel, curves, pen,
                 has_key ? figure_text(figure, "%s" EQUALS "%s", symbol, text.text) : NULL);
    if (has_label)
        figure_label_trace(figure, panel, text.text);
}

/* A case alone in its panel has a pen for each level. In an overlay each level takes the case's pen, which is
 * thinner beside a boundary, and is told by its label. */
static void draw_contours(struct figure *figure, struct panel *panel, const struct layers *layers,
                          const struct layer *layer, const struct captions *captions, struct pen boundary)
{
    const int count = layers->levels.count;
    for (int k = 0; k < count && layer->contours[k]; k++) {
        struct pen pen = layer->boundary ? thinner(boundary) : boundary;
        if (!captions->overlay) /* without a boundary, the contours are the case's curves */
            pen = layer->boundary ? contour_pen(k)
                                  : style_pen(figure->style, (int)(layer - layers->at), contour_pen(k));
        draw_contour(figure, panel,
                     captions->overlay && !layer->boundary
                         ? accuracy_region(figure, layer, layer->contours[k])
                         : layer->contours[k],
                     pen, captions->symbol, layers->levels.at[k], !captions->overlay,
                     !captions->overlay || layer->boundary || count > 1);
    }
    if (layer->accuracy)
        draw_contour(figure, panel, accuracy_region(figure, layer, layer->accuracy),
                     captions->overlay ? thinner(boundary) : contour_pen(count), "error", layers->accuracy,
                     !captions->overlay, !captions->overlay || count > 0);
}

void draw_curves(struct figure *figure, struct panel *panel, const struct layers *layers,
                 const struct layer *layer, const struct captions *captions, struct pen boundary,
                 const char *key)
{
    if (layer->neutral_line) /* first, since the boundary often runs along it */
        figure_trace(figure, panel, layer->neutral_line, GUIDE_PEN,
                     captions->plain_neutral_line
                         ? NULL
                         : "Re(<i>a</i> + <i>d</i> + <i>r</i>) = 0, past which the true solution grows");
    if (layer->boundary)
        figure_trace(figure, panel, layer->boundary, boundary, key);
    draw_contours(figure, panel, layers, layer, captions, boundary);
    if (layer->poles)
        draw_poles(figure, panel, layer);
    if (layer->pole_points)
        figure_trace(figure, panel, layer->pole_points,
                     (struct pen){.colour = 0, .width = 1, .dash = DASH_NO_LINE, .marker = MARKER_CROSS},
                     "pole of an implicit solve");
    if (layer->listed)
        draw_marks(figure, panel, layer, layers->count);
}

static void draw_overlay(struct figure *figure, const struct layers *layers, const struct captions *captions)
{
    struct panel *panel = layer_panel(figure, layers->at, captions, NULL);
    for (int i = 0; i < layers->count; i++)
        figure_key(figure, case_label(figure, i, captions->titles[i]), case_pen(figure, i, false));
    if (layers->accuracy > 0) {
        struct pen pen = case_pen(figure, 0, false);
        pen.colour = 0;
        pen.dash = DASH_SOLID;
        figure_key(figure, "stability", pen);
        figure_key(figure, figure_text(figure, "error" EQUALS "%s", typeset_level(layers->accuracy).text),
                   thinner(pen));
    }
    for (int i = 0; i < layers->count; i++)
        draw_curves(figure, panel, layers, &layers->at[i], captions, case_pen(figure, i, false), NULL);
    key_areas(figure, layers, captions);
}

void draw_layers(struct figure *figure, const struct layers *layers, const struct captions *captions)
{
    const struct classifier *classifier = &layers->at->raster.classifier;
    if (classifier->classification == CLASSIFY_RAMP) {
        figure->bar = (struct plot_axis){.range = classifier->bar, .title = captions->bar};
        choose_ramp(figure->palette, &classifier->bar);
    }
    if (captions->overlay) {
        draw_overlay(figure, layers, captions);
        return;
    }
    key_areas(figure, layers, captions);
    for (int i = 0; i < layers->count; i++) {
        const struct layer *layer = &layers->at[i];
        const char *key =
            captions->boundary ? captions->boundary : figure_text(figure, "%s" EQUALS "1", captions->symbol);
        struct panel *panel =
            layer_panel(figure, layer, captions, case_label(figure, i, captions->titles[i]));
        if (layer->counts.classes[CLASS_OUTCOME + OUTCOME_DISAGREES] && !figure->style->hide_fill)
            ring_disagreement(figure, panel, &layer->raster.window);
        if (layers->count > 1 && style_varies_pens(figure->style))
            key = figure_text(figure, "%s in (%s)", key, panel_letter(i).text);
        draw_curves(figure, panel, layers, layer, captions, style_pen(figure->style, i, BOUNDARY_PEN), key);
    }
}

void note_agreement(struct figure *figure, const struct tally *tally, const char *analytic, double band)
{
    const int64_t agree = tally_agree(tally), disagree = tally_disagree(tally),
                  undecided = tally_undecided(tally);
    figure_note(figure, "Observation and %s agree in %s of the %s%s cells.", analytic,
                percentage(agree, agree + disagree).text, typeset_count(agree + disagree).text,
                undecided ? " decided" : "");
    if (disagree && band > 0)
        figure_detail(figure, "%s disagree, %s of them farther than %s from 1.", typeset_count(disagree).text,
                      typeset_count(tally->outcomes[OUTCOME_DISAGREES]).text, typeset(band).text);
    if (undecided)
        figure_detail(figure, "%s of all cells have no verdict either way.",
                      percentage(undecided, tally->cells).text);
}

void note_iteration(struct figure *figure, const struct plane *plane, const struct counts *counts)
{
    if (!figure->style->hide_fill)
        figure_note(figure, "Colours are from really iterating.");
    figure_detail(figure, "A cell takes at most %s sweeps.",
                  typeset_count(plane->method.budget.max_sweeps).text);
    if (counts->squared)
        figure_detail(figure,
                      "%s cells were decided by repeated squaring of the map that a sweep is seen to apply.",
                      typeset_count(counts->squared).text);
}

/* The vertices of the boundary that have only growth in the cells around them. */
static int lone_vertices(const struct layer *layer)
{
    const struct raster *raster = &layer->raster;
    const struct window *window = &raster->window;
    const bool centred = bar_is_centred(&raster->classifier.bar);
    int lone = 0;
    for (unsigned k = 0; layer->boundary && k < layer->boundary->len; k++) {
        const struct vertex at = curves_at(layer->boundary, k);
        const double x = axis_position(&window->x, at.x) * window->nx,
                     y = axis_position(&window->y, at.y) * window->ny;
        bool grows = x >= 1 && x < window->nx - 1 && y >= 1 && y < window->ny - 1;
        for (int n = 0; grows && n < 9; n++) {
            const int cell_class =
                raster->cells[((size_t)y + n / 3 - 1) * window->nx + (size_t)x + n % 3 - 1];
            grows = cell_class == CLASS_OUTCOME + STABMAP_DIVERGES || cell_class == CLASS_NONE ||
                    (centred && cell_class >= RAMP / 2 && cell_class < RAMP);
        }
        lone += grows;
    }
    return lone;
}

void note_thin_strips(struct figure *figure, const struct layers *layers, bool of_steps)
{
    enum {
        NOTICEABLE = 40
    }; /* vertices; a tenth of a panel's side */
    bool thin = false, forcing = false;
    for (const struct layer *layer = layers->at; layer < layers->at + layers->count; layer++) {
        if (lone_vertices(layer) < NOTICEABLE)
            continue;
        const struct plane *plane = layer->plane;
        thin = true;
        forcing |= scheme_is_forcing(plane->method.scheme) && plane->x == PARAM_D && plane->y == PARAM_R &&
                   !plane_uses(plane, PARAM_A) && !plane_is_complex(plane) &&
                   layer->raster.window.x.lo <= 0 && layer->raster.window.x.hi >= 0;
    }
    if (thin)
        figure_note(figure, "A line with %s on both sides is a strip too thin to see.",
                    of_steps ? "growth" : "divergence");
    if (forcing && !of_steps)
        figure_detail(figure, "One such strip lies along <i>d</i>" EQUALS
                              "0, where a forcing sweep solves the whole equation at once.");
}
