/* A box of rates never allows a larger step than a box or a point inside it. STABMAP_BOXES sets how many
 * random boxes are tried. */
#include "support.h"

#include <glib.h>
#include <stdio.h>

#include "engine/search/max_dt.h"

#define TOLERANCE 1e-3

enum {
    DEFAULT_BOXES = 36,
    POINTS_IN_A_BOX = 24
};

static struct limit limit_of(const struct criterion *criterion, const struct rates *rates)
{
    struct limit limit;
    assert_ok(max_dt_find(criterion, rates, 0, &limit));
    return limit;
}

static struct criterion random_criterion(const stabmap_scheme *scheme)
{
    static const double margins[] = {1e-6, 1e-6, 1e-2, 1e-2, 0.1};
    struct method method = method_of(scheme);
    if (below(2) && method_iterates(&method))
        return criterion_of_rho(method, below(3) ? 1 : uniform(0.2, 1));
    method.sweeps = 1 + below(5);
    return criterion_of_growth(method, margins[below(COUNT(margins))]);
}

/* One to six ranges, whose ends spread over seven decades. Most real parts decay. */
static struct rates random_box(void)
{
    static const enum parameter order[] = {PARAM_R, PARAM_D, PARAM_R_IM, PARAM_A_IM, PARAM_D_IM, PARAM_A};
    struct rates box = {0};
    const int wanted = 1 + below(6);
    while (rates_ranges(&box) < wanted) {
        const int one = below(6), other = below(8); /* the lesser favours the earlier parameters */
        const enum parameter p = order[MIN(one, other)];
        const bool is_explicit = p == PARAM_A || p == PARAM_A_IM;
        const double far = pow(10, is_explicit ? uniform(-3, 1) : uniform(-2, 5));
        const double near = far * pow(10, uniform(-7, 0));
        const int kind = below(10);
        box.lo.of[p] = is_real_part(p) ? -far : kind < 5 ? 0 : kind < 8 ? -far : near;
        box.hi.of[p] = !is_real_part(p) ? far : kind < 4 ? 0 : kind < 9 ? -near : near;
    }
    return box;
}

static double value_within(double lo, double hi)
{
    const int kind = below(8);
    const double value = kind < 2   ? (kind ? lo : hi)
                         : kind < 3 ? uniform(lo, hi + DBL_MIN)
                                    : (below(2) && lo != 0 ? lo
                                       : hi != 0           ? hi
                                                           : lo) *
                                          pow(10, uniform(-7, 0));
    return fmin(fmax(value, lo), hi);
}

/* Each range is kept, narrowed, or made a point. */
static struct rates box_within(const struct rates *box, bool is_point)
{
    struct rates inner = *box;
    for (int p = 0; p < RATE_PARAMETERS; p++) {
        const double lo = box->lo.of[p], hi = box->hi.of[p], one = value_within(lo, hi);
        const int kind = is_point ? 0 : below(4);
        const double other = kind == 0 ? one : kind == 1 ? value_within(lo, hi) : fmin(fmax(0, lo), hi);
        inner.lo.of[p] = kind == 3 ? lo : fmin(one, other);
        inner.hi.of[p] = kind == 3 ? hi : fmax(one, other);
    }
    return inner;
}

static void print_box(const struct rates *box, const struct limit *limit)
{
    static const char *const names[] = {"d", "d-im", "a", "a-im", "dt", "r", "r-im"};
    for (int p = 0; p < RATE_PARAMETERS; p++)
        if (p != PARAM_DT)
            printf(" --%s %.17g:%.17g", names[p], box->lo.of[p], box->hi.of[p]);
    printf("\n   has the limit %.9g at", limit->dt);
    for (int p = 0; p < RATE_PARAMETERS; p++)
        printf(" %s %.6g", names[p], limit->at.of[p]);
    printf("\n");
}

/* The outer search answers for the steps that it says it covered, and where rounding hides nothing. */
static bool is_consistent(const struct criterion *criterion, const struct rates *outer_box,
                          const struct limit *outer, const struct rates *inner_box)
{
    const struct limit inner = limit_of(criterion, inner_box);
    const double covered = fmin(outer->dt, outer->cut_short ? outer->searched_to : INFINITY);
    if (covered <= inner.dt * (1 + TOLERANCE) || outer->doubtful_from <= inner.dt)
        return true;
    printf("%s, sweeps %d, target %.17g, margin %g:\n", criterion->method.scheme->name,
           criterion->method.sweeps, criterion->target, criterion->margin);
    print_box(outer_box, outer);
    print_box(inner_box, &inner);
    return false;
}

static stabmap_scheme random_preset(void)
{
    const struct preset *drawn = &presets[below(preset_count)];
    return preset(drawn->godunov ? "constant" : drawn->name); /* that one needs a grid */
}

static void random_boxes(void **state)
{
    const char *given = g_getenv("STABMAP_BOXES");
    const int boxes = given ? (int)g_ascii_strtoll(given, NULL, 10) : DEFAULT_BOXES;
    int inconsistent = 0, limited = 0;
    for (int trial = 0; trial < boxes; trial++) {
        seed(1000 + trial);
        const stabmap_scheme scheme = below(2) ? random_scheme(3) : random_preset();
        const struct criterion criterion = random_criterion(&scheme);
        const struct rates box = random_box();
        const struct limit limit = limit_of(&criterion, &box);
        bool consistent = true;
        for (int k = 0; k < 2 + POINTS_IN_A_BOX && consistent; k++) {
            const struct rates inner = box_within(&box, k >= 2);
            consistent = is_consistent(&criterion, &box, &limit, &inner);
        }
        inconsistent += !consistent;
        limited += isfinite(limit.dt) && limit.dt > 0;
    }
    printf("%d boxes, %d with a limit, %d inconsistent\n", boxes, limited, inconsistent);
    assert_int_equal(inconsistent, 0);
    assert_true(limited > boxes / 2);
}

/* In each, the rate that fails has a small imaginary part on the edge of a wide range. */
static void failures_that_a_grid_steps_over(void **state)
{
    static const struct {
        const char *scheme;
        int sweeps;
        double d_lo, d_hi, r_lo, r_hi, r_im, a_im, limit;
    } cases[] = {
        {"classical", STABMAP_FIXED_POINT, -80, -4, -5000, -0.02, 3000, 0.8, 44.0051},
        {"method2-radau", STABMAP_FIXED_POINT, -6, -2, -800.5, -0.5, 3000, 0.002, 2.76},
        {"constant", STABMAP_FIXED_POINT, -400, 0, -4, 0, 1e5, 7, 0.02067},
        {"linear", 2, -3, 0, 0, 0, 1e4, 0, 0.7260},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        const stabmap_scheme scheme = preset(cases[i].scheme);
        struct method method = method_of(&scheme);
        method.sweeps = cases[i].sweeps;
        const struct criterion criterion =
            cases[i].sweeps > 0 ? criterion_of_growth(method, 0.01) : criterion_of_rho(method, 1);
        struct rates box = {.lo = point_at(0, 0, -cases[i].a_im, cases[i].d_lo, cases[i].r_lo),
                            .hi = point_at(0, 0, cases[i].a_im, cases[i].d_hi, cases[i].r_hi)};
        box.hi.of[PARAM_R_IM] = cases[i].r_im;
        struct limit limit = limit_of(&criterion, &box);
        set_context("%s has the limit %g", cases[i].scheme, limit.dt);
        assert_that(limit.dt <= cases[i].limit);
        limit.at.of[PARAM_DT] *= 1 + 1e-6;
        assert_that(evaluation_fails(criterion_evaluate_with_rounding(&criterion, &limit.at)));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(failures_that_a_grid_steps_over),
        cmocka_unit_test(random_boxes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
