#include "present/figure/coefficients.h"

void draw_coefficients(struct figure *figure, const struct layers *layers, const struct captions *captions)
{
    static const char *const titles[] = {"|<i>α</i>| &lt; 1", "|<i>β</i>| &lt; 1", "|<i>γ</i>| &lt; 1",
                                         "|<i>δ</i>| &lt; 1", "all four below 1"};
    key_class(figure, CLASS_ALL, "(a)–(e) the condition holds");
    key_class(figure, CLASS_NONE, "(a)–(e) it does not");
    key_class(figure, CLASS_OUTCOME + STABMAP_CONVERGES, "(f) passes, and converges");
    key_class(figure, CLASS_OUTCOME + STABMAP_DIVERGES, "(f) fails, and diverges");
    key_class(figure, CLASS_OUTCOME + OUTCOME_DISAGREES, "(f) passes, but diverges");
    key_class(figure, CLASS_MISSED, "(f) fails, but converges");

    for (int k = 0; k < COUNT(titles); k++)
        draw_curves(figure, layer_panel(figure, &layers->at[k], captions, titles[k]), layers, &layers->at[k],
                    captions, (struct pen){.colour = 0x1F4E79, .width = 0.6}, NULL);
    const struct layer *test = &layers->at[COUNT(titles)];
    const struct counts *counts = &test->counts;
    struct panel *panel = layer_panel(figure, test, captions, "test against observed sweeps");
    key_outcomes(figure, counts, STABMAP_UNDECIDED, VERDICTS, 0);
    draw_curves(figure, panel, layers, test, captions,
                style_pen(figure->style, 0, (struct pen){.width = 0.7}), "true boundary, " RHO EQUALS "1");
    ring_disagreement(figure, panel, &test->raster.window);
    figure_note(figure,
                "One sweep's matrix is <i>G</i> = (<i>γ</i>, <i>δ</i>; <i>α</i>, <i>β</i>). The test of (e) "
                "passes though the sweeps diverge in %s of the cells, and fails though they converge in %s.",
                percentage(counts->classes[CLASS_OUTCOME + OUTCOME_DISAGREES], counts->cells).text,
                percentage(counts->classes[CLASS_MISSED], counts->cells).text);
    if (counts->squared)
        figure_detail(figure, "Repeated squaring decided %s slow cells of (f).",
                      typeset_count(counts->squared).text);
}
