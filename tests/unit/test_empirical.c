#include "support.h"

#include <omp.h>

#include "engine/model/rounding.h"
#include "study/map/plane.h"
#include "study/map/raster.h"

static const struct axis usual = {-25, 25}, stiff = {-1e6, -0.01, SCALE_LOG};

static struct tally scan_square(const stabmap_scheme *scheme, struct axis side, bool printed, int cells)
{
    struct plane plane = {method_of(scheme), point_at(1, 0, 0, 0, 0), PARAM_D, PARAM_R};
    plane.method.printed = printed;

    const struct raster raster = {.window = {side, side, cells, cells},
                                  .analytic = plane_function(&plane, QUANTITY_RHO),
                                  .observed = plane_function(&plane, QUANTITY_VERDICT),
                                  .band = BAND_WITH_SQUARING};
    set_context("%s", scheme->name);
    struct counts counts;
    assert_true(raster_scan(&raster, &counts));
    return counts.tally;
}

static void every_preset_agrees_outside_the_band(void **state)
{
    for (int i = 0; i < sweep_preset_count(); i++) {
        const stabmap_scheme scheme = preset(presets[i].name);
        const struct tally tally = scan_square(&scheme, usual, false, 101);
        assert_int_equal(tally.cells, 101 * 101);
        assert_that(tally_disagree(&tally) == 0);
        assert_that(tally.undecided_outside_band == 0);
        assert_that(tally.outcomes[STABMAP_CONVERGES] > 0 && tally.outcomes[STABMAP_DIVERGES] > 0);
        const struct tally quadrant = scan_square(&scheme, stiff, false, 50);
        assert_that(tally_agree(&quadrant) == quadrant.cells);
    }
}

static void counts_do_not_depend_on_the_threads(void **state)
{
    const stabmap_scheme scheme = preset("lobatto3");
    omp_set_num_threads(1);
    const struct tally alone = scan_square(&scheme, usual, true, 50);
    omp_set_num_threads(3);
    const struct tally shared = scan_square(&scheme, usual, true, 50);
    assert_true(alone.outcomes[OUTCOME_DISAGREES] > WORST_CELLS);
    assert_memory_equal(alone.outcomes, shared.outcomes, sizeof alone.outcomes);
    assert_memory_equal(alone.worst, shared.worst, sizeof alone.worst);
}

/* The two paths agree on every real case, so the ways of failing are tried on made-up cells. */
static void a_tally_can_fail(void **state)
{
    struct tally tally = {0};
    assert_int_equal(tally_add(&tally, COMPARE_VALUE, 0, (struct cell_report){0, 0, 0.5, NAN}),
                     STABMAP_UNDECIDED);
    assert_false(tally_passes(&tally));
    assert_int_equal(tally_add(&tally, COMPARE_VALUE, 0, (struct cell_report){0, 0, 0.5, 0.5000001}),
                     STABMAP_CONVERGES);
    assert_int_equal(
        tally_add(&tally, COMPARE_VERDICT, 0.01, (struct cell_report){0, 0, 0.995, STABMAP_DIVERGES}),
        OUTCOME_IN_BAND);
    assert_true(tally_passes(&tally));
    assert_int_equal(tally_add(&tally, COMPARE_VALUE, 0, (struct cell_report){0, 0, 0.5, 0.500001}),
                     OUTCOME_DISAGREES);
    assert_int_equal(tally_add(&tally, COMPARE_GROWTH, 0.01, (struct cell_report){0, 0, 0.9, 1.1}),
                     OUTCOME_DISAGREES);
    assert_false(tally_passes(&tally));
    assert_true(tally_agree(&tally) == 1 && tally_disagree(&tally) == 3 && tally_undecided(&tally) == 1);
}

static struct observation see(const char *name, double d, double r)
{
    const stabmap_scheme scheme = preset(name);
    const struct method method = method_of(&scheme);
    return observed_at(&method, point_at(1, 0, 0, d, r));
}

static void traps(void **state)
{
    assert_int_equal(see("classical", -3, 3).verdict, STABMAP_DIVERGES); /* the usual guess is exact */
    assert_close(see("lobatto3", -0.4, 1.24).rate, 1.0783, 1e-3, 0);
    assert_int_equal(see("constant", -1e12, -1).verdict, STABMAP_CONVERGES); /* the rounding floor */
    assert_int_equal(see("linear", -1e9, -1e-9).verdict, STABMAP_CONVERGES);
    assert_int_equal(see("classical", -1e17, -1e17).verdict, STABMAP_UNDECIDED);
    assert_int_equal(see("lobatto3", 2, -5).verdict, STABMAP_SINGULAR);
    assert_int_equal(see("radau2", -5, 1.5).verdict, STABMAP_SINGULAR);
    assert_int_equal(see("constant", -5, 1).verdict, STABMAP_CONVERGES); /* no solve with R, so no pole */
    assert_int_equal(see("cubic", 0, 690).verdict, STABMAP_CONVERGES);   /* huge, but exact after one sweep */
    assert_int_equal(see("cubic", -1, 690).verdict, STABMAP_DIVERGES);
    assert_int_equal(see("constant", -5, 800).verdict, STABMAP_OVERFLOW);
}

static void squaring_finds_how_far_the_rate_is_from_one(void **state)
{
    int compared = 0;
    seed(5);
    for (int trial = 0; trial < 200; trial++) {
        const stabmap_scheme scheme = random_scheme(trial % 8 ? 4 : MAX_SUBSTEPS);
        struct method method = method_of(&scheme);
        const struct point point = point_at(1, 0, 0, -pow(10, uniform(2, 9)), -pow(10, uniform(2, 9)));
        const double rho = value_at(&method, QUANTITY_RHO, point);
        const struct observation seen = observed_at(&method, point);
        if (fabs(rho - 1) > 0.1)
            continue;
        assert_close(1 - seen.rate, 1 - rho, 0.01, 0);
        const struct cells cells = cells_around(&point, 1);
        double rho_error = NAN;
        estimate_errors(&method, &(struct request){.quantity = QUANTITY_RHO}, &cells, &rho, &rho_error);
        assert_close(seen.rate, rho, 0, seen.rate_error + rho_error);
        method.budget.squaring = false;
        const struct observation plain = observed_at(&method, point);
        assert_that(seen.sweeps == plain.sweeps && !plain.squared &&
                    seen.squared == (seen.verdict != plain.verdict));
        compared++;
    }
    assert_true(compared > 60);
}

/* There G is a Jordan block of eight rows, and squaring it ends far above its radius. */
static void squaring_notices_when_it_loses_every_digit(void **state)
{
    stabmap_scheme scheme;
    assert_ok(scheme_from_parts(&scheme, &sweep_table[SWEEP_MISDC], "uniform9", NULL));
    const struct method method = method_of(&scheme);
    int converging = 0;
    for (int i = 0; i < 60; i++) {
        const struct point point = point_at(1, 1.93, 0, 5.9 + 0.002 * i, -7.83 - 0.002 * i);
        const double rho = value_at(&method, QUANTITY_RHO, point);
        assert_that(rho > 1 || observed_at(&method, point).verdict != STABMAP_DIVERGES);
        converging += rho <= 1;
    }
    assert_true(converging > 10);
}

static void passing_growth_is_not_divergence(void **state)
{
    stabmap_scheme scheme;
    assert_ok(scheme_from_parts(&scheme, &sweep_table[SWEEP_MISDC], "uniform9", NULL));
    const struct method method = method_of(&scheme);
    const double a = 1.9314046376598351, d = 5.9510418559948661;
    assert_that(value_at(&method, QUANTITY_RHO, point_at(1, a, 0, d, -a - d)) < 0.99);
    assert_that(observed_at(&method, point_at(1, a, 0, d, -a - d)).verdict != STABMAP_DIVERGES);
}

static double awkward_rate(const stabmap_scheme *scheme)
{
    const int m = 1 + below(scheme->rule.substeps);
    const double step = solve_factor(scheme) * scheme->t.of[DIFFUSION + below(2)][m][m],
                 pole = step != 0 ? 1 / step : 1;
    const double sign = below(2) ? 1 : -1;
    switch (below(8)) {
    case 0:
        return 0;
    case 1:
        return pole;
    case 2:
        return (1 + sign * pow(10, uniform(-15, -1))) * pole;
    case 3:
        return sign * pow(10, uniform(-14, 0));
    case 4:
        return uniform(600, 800) / (below(2) ? 1 : scheme->rule.h[m]);
    case 5:
        return uniform(-25, 25);
    default:
        return (below(4) ? -1 : 1) * pow(10, uniform(0, 12));
    }
}

static void the_two_paths_never_contradict(void **state)
{
    int verdicts[VERDICTS] = {0};
    seed(4);
    for (int trial = 0; trial < 400; trial++) {
        const stabmap_scheme scheme = random_scheme(trial % 4 ? 3 : MAX_SUBSTEPS);
        const struct method method = method_of(&scheme);
        struct point points[BATCH];
        for (int i = 0; i < BATCH; i++) {
            const double a = trial % 3 ? 0 : uniform(-3, 3), a_im = trial % 7 ? 0 : uniform(-3, 3),
                         d = awkward_rate(&scheme);
            points[i] = point_at(1, a, a_im, d, below(10) ? awkward_rate(&scheme) : -a - d);
            if (trial % 5 == 1) {
                points[i].of[PARAM_D_IM] = below(2) * awkward_rate(&scheme);
                points[i].of[PARAM_R_IM] = below(2) * awkward_rate(&scheme);
            }
        }
        const struct cells cells = cells_of_points(points, BATCH);
        double rho[BATCH];
        struct observation quick[BATCH], seen[BATCH];
        evaluate(&method, QUANTITY_RHO, &cells, rho);
        observe(&method, DETAIL_VERDICT, &cells, quick);
        observe(&method, DETAIL_RATE, &cells, seen);
        for (int k = 0; k < 2 * BATCH; k++) {
            const int i = k % BATCH;
            const double said = k < BATCH ? quick[i].verdict : seen[i].verdict;
            describe_point(&scheme, &points[i]);
            assert_that(rho[i] >= 0 && said >= STABMAP_CONVERGES && said <= STABMAP_OVERFLOW);
            assert_that(said != STABMAP_CONVERGES || rho[i] < 1 + BAND_WITH_SQUARING);
            assert_that(said != STABMAP_DIVERGES || rho[i] > 1 - BAND_WITH_SQUARING);
            assert_that(said != STABMAP_SINGULAR || isinf(rho[i]));
            verdicts[(int)said]++;
        }
    }
    assert_true(verdicts[STABMAP_CONVERGES] > 2000 && verdicts[STABMAP_DIVERGES] > 2000 &&
                verdicts[STABMAP_SINGULAR] > 200);
}

static void steps_really_taken_match_the_analytic_ones(void **state)
{
    int compared = 0;
    seed(6);
    for (int trial = 0; trial < 600; trial++) {
        const stabmap_scheme scheme = random_scheme(trial % 8 ? 3 : 8);
        struct method method = method_of(&scheme);
        struct point point = point_at(1, uniform(-1, 1), 0, -pow(10, uniform(-2, 3)), uniform(-20, 2));
        for (int part = 0; trial % 2 && part < PARTS; part++)
            point.of[rate_of(part) + 1] = uniform(-1, 1) * (part == ADVECTION ? 2 : 30);
        method.sweeps = below(8) - 1;
        const double seen = value_at(&method, QUANTITY_OBSERVED_AMPLIFICATION, point);
        if (!isnan(seen))
            assert_close(seen, value_at(&method, QUANTITY_AMPLIFICATION, point), VALUE_TOLERANCE,
                         VALUE_FLOOR);
        compared += !isnan(seen);
    }
    assert_true(compared > 520);
}

/* Here the solve keeps one digit, and its noise once passed for convergence. */
static void a_rate_within_rounding_of_a_pole_is_singular(void **state)
{
    stabmap_scheme scheme;
    assert_ok(scheme_from_parts(&scheme, &sweep_table[SWEEP_FORCING_MEAN], "radau1", NULL));
    const struct method method = method_of(&scheme);
    assert_int_equal(observed_at(&method, point_at(1, 0, 0, 1.0000000000000029, 1.5e-14)).verdict,
                     STABMAP_SINGULAR);
}

/* There the first guess is the answer, however fast the sweeps would magnify an error in it. */
static void a_step_on_the_neutral_line_is_exact(void **state)
{
    int observed = 0;
    for (int k = 0; k < sweep_preset_count(); k++) {
        const stabmap_scheme scheme = preset(presets[k].name);
        struct method method = method_of(&scheme);
        method.sweeps = 6;
        for (int i = 0; i < 100; i++) {
            const struct point point = point_at(1, 0, 0, -0.37 * i, 0.37 * i);
            const double seen = value_at(&method, QUANTITY_OBSERVED_AMPLIFICATION, point);
            assert_close(value_at(&method, QUANTITY_AMPLIFICATION, point), 1, 0, 0);
            assert_that(isnan(seen) ? i > 1 : fabs(seen - 1) < 1e-6);
            observed += !isnan(seen);
        }
    }
    assert_true(observed > 20 * sweep_preset_count());
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_preset_agrees_outside_the_band),
        cmocka_unit_test(counts_do_not_depend_on_the_threads),
        cmocka_unit_test(a_tally_can_fail),
        cmocka_unit_test(traps),
        cmocka_unit_test(steps_really_taken_match_the_analytic_ones),
        cmocka_unit_test(squaring_finds_how_far_the_rate_is_from_one),
        cmocka_unit_test(squaring_notices_when_it_loses_every_digit),
        cmocka_unit_test(a_rate_within_rounding_of_a_pole_is_singular),
        cmocka_unit_test(a_step_on_the_neutral_line_is_exact),
        cmocka_unit_test(passing_growth_is_not_divergence),
        cmocka_unit_test(the_two_paths_never_contradict),
    };
    return run_on_every_path(tests, COUNT(tests));
}
