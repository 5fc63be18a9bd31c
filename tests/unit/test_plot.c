#include "support.h"

#include "present/plot/colour.h"
#include "present/plot/layout.h"
#include "present/plot/marks.h"
#include "present/plot/panel.h"

static void numbers_are_typeset(void **state)
{
    assert_string_equal(typeset(-0.25).text, "−0.25");
    assert_string_equal(typeset(2.5e-7).text, "2.5×10<sup>−7</sup>");
    assert_string_equal(typeset(-1e12).text, "−10<sup>12</sup>");
    assert_string_equal(typeset_count(1048576).text, "1\u00a0048\u00a0576");
    assert_string_equal(percentage(1, 3).text, "33.3%");
    assert_string_equal(percentage(99999, 100000).text, "99.999%");
    assert_string_equal(percentage(7, 7).text, "100%");
    assert_close(rounded_down(4.0 / 15), 0.266666, 1e-14, 0);
    g_autofree char *escaped = markup_escape("a<b\x01&"), *stripped = markup_strip("<i>x</i> &lt; 1");
    assert_string_equal(escaped, "a&lt;b &amp;");
    assert_string_equal(stripped, "x < 1");
}

static double value_of(const char *label)
{
    g_autoptr(GString) text = g_string_new(label);
    g_string_replace(text, "−", "-", 0);
    g_string_replace(text, "×10<sup>", "e", 0);
    g_string_replace(text, "10<sup>", "1e", 0);
    return g_ascii_strtod(text->str, NULL);
}

static void each_tick_is_labelled_with_the_value_at_its_place(void **state)
{
    seed(1);
    for (int trial = 0; trial < 150; trial++) {
        const double size = pow(10, uniform(-9, 12)), unit = trial % 2 ? 0.25 : 1;
        const struct axis ranges[] = {{size * uniform(-1, 0.5), size, SCALE_LINEAR, 0},
                                      {-size, -size * pow(10, uniform(-12, -1)), SCALE_LOG, 0},
                                      {-size, size / 3, SCALE_SYMLOG, size / 1e3}};
        const struct plot_axis axis = {ranges[trial % 3], "x", unit, false};
        struct ticks ticks;
        ticks_choose(&ticks, &axis, (struct type){type_context(), 9}, 300, trial % 5);
        assert_true(ticks.count >= 2);
        for (int i = 0; i < ticks.count; i++)
            assert_close(axis_position(&axis.range, value_of(ticks.label[i].text) / unit), ticks.position[i],
                         0, 1e-9);
    }
}

static void cells_run_from_the_bottom_left(void **state)
{
    const rgb palette[] = {0x110000, 0x002200, 0x000033, 0x444444};
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 2, 2);
    cairo_t *cr = cairo_create(image);
    cells_draw(cr, (const uint8_t[]){0, 1, 2, 3}, 2, 2, palette, (struct box){0, 0, 2, 2});
    cairo_surface_flush(image);
    for (int k = 0; k < 4; k++)
        assert_int_equal(((const rgb *)cairo_image_surface_get_data(image))[k] & 0xFFFFFF,
                         palette[(k + 2) % 4]);
    cairo_destroy(cr);
    cairo_surface_destroy(image);
}

static void panels_stay_apart_and_on_the_page(void **state)
{
    for (int count = 1; count <= 13; count += 3) {
        g_autoptr(Pool) pool = pool_new();
        struct figure *figure = figure_new(pool, &(const struct style){0});
        const struct plot_axis axis = {{-1e5, 3}, "a rate"};
        struct layout layout;
        for (int i = 0; i < count; i++)
            figure_panel(figure, axis, axis, "a title that is long enough to be wrapped");
        figure_key(figure, "a key", series_pen(0, false));
        layout_init(pool, &layout, figure, 504, 0);
        for (int i = 0; i < count; i++) {
            const struct box box = layout.panels[i].frame, before = layout.panels[i - (i > 0)].frame;
            assert_true(box.x > 0 && box.x + box.width < layout.width &&
                        box.y + box.height < layout.legend.y);
            assert_true(i == 0 || box.x > before.x + before.width || box.y > before.y + before.height);
        }
    }
}

static double linear(rgb colour, int shift)
{
    const double value = (colour >> shift & 255) / 255.0;
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

/* CIE's L* */
static double lightness(rgb colour)
{
    return 116 * cbrt(0.2126 * linear(colour, 16) + 0.7152 * linear(colour, 8) + 0.0722 * linear(colour, 0)) -
           16;
}

static void ramps_survive_printing_in_grey(void **state)
{
    rgb ramps[2][RAMP];
    ramp_diverging(ramps[0], 0.1);
    ramp_sequential(ramps[1]);
    for (int k = 0; k < 2; k++)
        for (int i = 16; i < RAMP; i++)
            assert_true(lightness(ramps[k][i]) > lightness(ramps[k][i - 16]));
}

static void the_values_below_1_and_the_break_at_1_show_in_grey(void **state)
{
    const double bottoms[] = {0.2, 0.1, 0.01, 1e-6};
    for (int k = 0; k < COUNT(bottoms); k++) {
        rgb ramp[RAMP];
        const struct axis bar = {bottoms[k], 1 / bottoms[k], SCALE_LOG, 0};
        ramp_diverging(ramp, bar.lo);
        assert_true(lightness(ramp[(int)(RAMP * axis_position(&bar, 0.8))]) -
                        lightness(ramp[(int)(RAMP * axis_position(&bar, 0.2))]) >=
                    25);
        assert_true(lightness(ramp[RAMP / 2]) - lightness(ramp[RAMP / 2 - 1]) >= 15);
    }
}

/* Out along a parabola's flat foot, and straight back over part of it. */
static void a_thinned_line_keeps_its_shape(void **state)
{
    struct vertex at[1300];
    for (int k = 0; k < COUNT(at); k++)
        at[k] = k <= 1000 ? (struct vertex){k / 10.0, pow(fmax(500 - k, 0) / 50, 2)}
                          : (struct vertex){200 - k / 10.0, 0};
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *cr = cairo_create(surface);
    add_polyline(cr, at, COUNT(at));
    cairo_path_t *path = cairo_copy_path(cr);
    assert_in_range(path->num_data / 2, 10, 130);
    cairo_set_line_width(cr, 0.04);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_SQUARE);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_tolerance(cr, 0.004); /* or the join at the turn has no area */
    for (int k = 0; k < COUNT(at); k++)
        assert_true(cairo_in_stroke(cr, at[k].x, at[k].y));
    cairo_path_destroy(path);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_typeset),
        cmocka_unit_test(each_tick_is_labelled_with_the_value_at_its_place),
        cmocka_unit_test(cells_run_from_the_bottom_left),
        cmocka_unit_test(a_thinned_line_keeps_its_shape),
        cmocka_unit_test(panels_stay_apart_and_on_the_page),
        cmocka_unit_test(ramps_survive_printing_in_grey),
        cmocka_unit_test(the_values_below_1_and_the_break_at_1_show_in_grey),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
