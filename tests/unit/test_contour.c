#include "support.h"

#include "study/map/outlines.h"

enum shape {
    DISC,
    ISLAND,
    STRIP,
    VALLEY,
    CLIFF
};

static double shape_at(enum shape shape, double x, double y)
{
    switch (shape) {
    case DISC:
        return hypot(x, y) / 0.6;
    case ISLAND:
        return hypot(x - 0.313, y + 0.417) / 0.002;
    case STRIP:
        return fabs(y - 0.37 * x - 0.013) / 1e-5;
    case VALLEY: /* in a plain, and in sight of the coarse lattice only at its left end */
        return 2 - 2 * exp(-pow((y - 0.05 * (x + 1)) / 0.02, 2));
    default:
        return x > 0.31 ? NAN : 0.5;
    }
}

static void shape_function(const struct function *self, const double *x, const double *y, int y_stride,
                           int count, double *out)
{
    for (int i = 0; i < count; i++)
        out[i] = shape_at(self->quantity, x[i], y[y_stride ? i : 0]);
}

/* Checks that every vertex is on the level, and returns the total length. */
static double traced_length(enum shape shape, int lines)
{
    const struct axis side = {.lo = -1, .hi = 1};
    g_autoptr(Pool) pool = pool_new();
    const GArray *curves = NULL;
    function_contours(pool,
                      (struct tracing){.function = &(struct function){shape_function, NULL, shape},
                                       .window = &(struct window){side, side, 1, 1},
                                       .resolution = 40,
                                       .levels = (const double[]){1},
                                       .count = 1},
                      &curves);
    double length = 0;
    for (unsigned i = 0; i < curves->len; i++) {
        const struct vertex v = curves_at(curves, i), before = curves_at(curves, i ? i - 1 : 0);
        lines -= isnan(v.x) != 0;
        if (!isnan(v.x))
            assert_close(shape_at(shape, v.x, v.y), 1, 1e-9, 0);
        if (!isnan(v.x + before.x))
            length += hypot(v.x - before.x, v.y - before.y);
    }
    assert_int_equal(lines, 0);
    return length;
}

static void finds_discs_islands_and_strips(void **state)
{
    assert_close(traced_length(DISC, 1), 2 * M_PI * 0.6, 1e-3, 0);
    assert_close(traced_length(ISLAND, 1), 2 * M_PI * 0.002, 0.15, 0);
    assert_close(traced_length(STRIP, 2), 4 * hypot(1, 0.37), 0.03, 0);
}

static void follows_a_valley_out_of_the_coarse_lattice_s_sight(void **state)
{
    assert_close(traced_length(VALLEY, 2), 4 * hypot(1, 0.05), 0.01, 0);
}

static void draws_nothing_along_an_undefined_edge(void **state)
{
    assert_close(traced_length(CLIFF, 0), 0, 0, 0);
}

/* y(dt) passes through zero so steeply beside the poles that |y| < 1 on strips 1e-8 wide. */
static void amplification_strips_are_whole(void **state)
{
    const stabmap_scheme scheme = preset("lobatto3");
    struct plane plane = {method_of(&scheme), point_at(1, 0, 0, 0, 0), PARAM_D, PARAM_R};
    plane.method.sweeps = 2;
    const struct window window = {{.lo = 1.5, .hi = 2.5}, {.lo = 5, .hi = 25}, 1, 1};
    g_autoptr(Pool) pool = pool_new();
    const GArray *curves = plane_contour(pool, &plane, &window, QUANTITY_AMPLIFICATION, 1);
    int ends = 0;
    for (unsigned i = 1; i < curves->len; i++) {
        if (!isnan(curves_at(curves, i).x))
            continue;
        const struct vertex last = curves_at(curves, i - 1);
        assert_true(last.y == 5 || last.y == 25 || last.x == 1.5 || last.x == 2.5);
        assert_true(fabs(last.x - 2) > 1e-4);
        ends++;
    }
    assert_true(ends >= 4);
}

static void boundaries_lie_on_rho_1_and_never_on_a_pole(void **state)
{
    for (int k = 0; k < sweep_preset_count(); k++) {
        const stabmap_scheme scheme = preset(presets[k].name);
        const struct plane plane = {method_of(&scheme), point_at(1, 0, 0, 0, 0), PARAM_D, PARAM_R};
        const struct axis side = {.lo = -10, .hi = 10};
        g_autoptr(Pool) pool = pool_new();
        const GArray *curves =
            plane_contour(pool, &plane, &(struct window){side, side, 1, 1}, QUANTITY_RHO, 1);
        assert_true(curves->len > 300);
        for (unsigned i = 0; i < curves->len; i++) {
            const struct vertex v = curves_at(curves, i);
            if (isnan(v.x))
                continue;
            /* Beside a pole rho is steep, so the test is of position: both sides of 1 lie within 1e-9. */
            double least = value_at(&plane.method, QUANTITY_RHO, point_at(1, 0, 0, v.x, v.y)), most = least;
            assert_that(isfinite(least));
            for (int vector = 0; vector < 16; vector++) {
                const int rank = vector / 4;
                const double step = 1e-9 * pow(0.01, rank);
                const struct point near =
                    point_at(1, 0, 0, v.x + step * cos(vector * M_PI_2), v.y + step * sin(vector * M_PI_2));
                least = fmin(least, value_at(&plane.method, QUANTITY_RHO, near));
                most = fmax(most, value_at(&plane.method, QUANTITY_RHO, near));
            }
            assert_that(least <= 1 && most >= 1);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_discs_islands_and_strips),
        cmocka_unit_test(follows_a_valley_out_of_the_coarse_lattice_s_sight),
        cmocka_unit_test(draws_nothing_along_an_undefined_edge),
        cmocka_unit_test(amplification_strips_are_whole),
        cmocka_unit_test(boundaries_lie_on_rho_1_and_never_on_a_pole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
