#include "support.h"

#include <glib.h>
#include <string.h>

static void answers(void **state)
{
    stabmap_scheme *scheme = NULL;
    double value = 0, searched = 0;
    stabmap_verdict verdict = STABMAP_UNDECIDED;
    assert_ok(stabmap_scheme_new("forcing-mean", "lobatto2", NULL, &scheme));
    assert_ok(stabmap_rho(scheme, 0.125, 0, 0, -400, 15, &value));
    assert_close(value, 0.46296, 2e-5, 0);
    assert_ok(stabmap_observe(scheme, 0.125, 0, 0, -400, 20, &verdict, &value, NULL));
    assert_int_equal(verdict, STABMAP_DIVERGES);
    assert_close(value, 1.2123, 1e-4, 0);
    assert_ok(stabmap_amplification(scheme, STABMAP_FIXED_POINT, 1, 0, 0, -1, 0, &value));
    assert_close(value, 1.0 / 3, 1e-14, 0);
    assert_ok(stabmap_max_dt(scheme, 1, 0, 0, -1600, 0, -5, 2.5, &value, NULL));
    assert_close(value, 0.934862, 1e-5, 0);
    assert_ok(stabmap_max_dt(scheme, 1, 0, 0, -10, 0, -5, 0, &value, &searched));
    assert_true(isinf(value) && searched > 1e10);
    stabmap_scheme_free(scheme);
}

static void refusals_leave_the_outputs_alone(void **state)
{
    stabmap_scheme *scheme = NULL;
    double value = 7;
    assert_int_equal(stabmap_scheme_new("radau2", "radau3", NULL, &scheme), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_scheme_new("misdc", NULL, NULL, &scheme), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_scheme_new("misdc", "radau3", "lu", &scheme), STABMAP_BAD_INPUT);
    assert_null(scheme);
    assert_ok(stabmap_scheme_new("misdcq", "radau3", "lu", &scheme));
    assert_int_equal(stabmap_rho(scheme, 0, 0, 0, -1, -1, &value), STABMAP_BAD_INPUT);
    assert_non_null(strstr(stabmap_message(), "dt is 0"));
    assert_int_equal(stabmap_rho(scheme, 1, 0, 0, NAN, -1, &value), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_rho(NULL, 1, 0, 0, -1, -1, &value), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_amplification(scheme, -2, 1, 0, 0, -1, -1, &value), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_max_dt(scheme, 1, 0, 0, 0, -1, 0, 0, &value, NULL), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_max_dt(scheme, 2, 0, 0, -1, 0, 0, 0, &value, NULL), STABMAP_BAD_INPUT);
    assert_close(value, 7, 0, 0);
    stabmap_scheme_free(scheme);
}

static void arrays_give_what_single_points_do(void **state)
{
    enum {
        POINTS = 1500
    };
    static double pairs[POINTS][2], rho[POINTS], growth[POINTS], rates[POINTS];
    static stabmap_verdict verdicts[POINTS];
    const stabmap_scheme scheme = preset("radau2");
    const double dt = 0.5;
    for (int i = 0; i < POINTS; i++) {
        pairs[i][0] = -0.1 * i;
        pairs[i][1] = 3 * sin(i);
    }
    const stabmap_column columns[] = {
        {STABMAP_D, &pairs[0][0], 2}, {STABMAP_R, &pairs[POINTS - 1][1], -2}, {STABMAP_DT, &dt, 0}};
    assert_ok(stabmap_evaluate(&scheme, STABMAP_RHO, 0, columns, 3, POINTS, rho));
    assert_ok(stabmap_evaluate(&scheme, STABMAP_AMPLIFICATION, 3, columns, 3, POINTS, growth));
    assert_ok(stabmap_observe_all(&scheme, 2000, columns, 3, POINTS, verdicts, rates, NULL));
    for (int i = 0; i < POINTS; i += 7) {
        const double d = pairs[i][0], r = pairs[POINTS - 1 - i][1];
        double value = 0;
        stabmap_verdict verdict = STABMAP_UNDECIDED;
        assert_ok(stabmap_rho(&scheme, dt, 0, 0, d, r, &value));
        assert_close(rho[i], value, 1e-12, 0);
        assert_ok(stabmap_amplification(&scheme, 3, dt, 0, 0, d, r, &value));
        assert_close(growth[i], value, 1e-12, 0);
        assert_ok(stabmap_observe(&scheme, dt, 0, 0, d, r, &verdict, &value, NULL));
        assert_int_equal(verdicts[i], verdict);
        assert_close(rates[i], value, 1e-12, 0);
    }
    rho[0] = 7;
    pairs[POINTS - 1][0] = NAN;
    assert_int_equal(stabmap_evaluate(&scheme, STABMAP_RHO, 0, columns, 3, POINTS, rho), STABMAP_BAD_INPUT);
    assert_int_equal(
        stabmap_evaluate(&scheme, STABMAP_RHO, 0, (stabmap_column[]){columns[2], columns[2]}, 2, 1, rho),
        STABMAP_BAD_INPUT);
    assert_close(rho[0], 7, 0, 0);
}

static void own_nodes_and_matrices_make_a_named_scheme(void **state)
{
    stabmap_scheme *own = NULL, *lu = NULL, *half = NULL, *whole = NULL;
    double t[4], got = 0, want = 0;
    assert_ok(stabmap_scheme_from_nodes("misdcq", (const double[]){1.0 / 3, 1}, 2, &own));
    assert_ok(stabmap_scheme_with(own, "qdelta", "LU", &lu));
    assert_int_equal(stabmap_scheme_substeps(lu), 2);
    assert_ok(stabmap_scheme_matrix(lu, 'd', t));
    assert_close(t[0], 5.0 / 12, 1e-14, 0);
    assert_close(t[2], 0.75, 1e-14, 0);
    assert_ok(stabmap_scheme_with_matrix(own, 'd', t, 2, &half));
    assert_ok(stabmap_scheme_with_matrix(half, 'r', t, 2, &whole));
    assert_ok(stabmap_rho(whole, 1, 0, 0, -30, -2, &got));
    assert_ok(stabmap_rho(lu, 1, 0, 0, -30, -2, &want));
    assert_close(got, want, 1e-14, 0);
    assert_int_equal(stabmap_scheme_with(own, "guess", "previous", &half), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_scheme_with_matrix(own, 'a', t, 2, &half), STABMAP_BAD_INPUT);
    stabmap_scheme *const all[] = {own, lu, half, whole};
    for (int i = 0; i < 4; i++)
        stabmap_scheme_free(all[i]);
}

static void sets_of_rates_give_a_step_and_a_design(void **state)
{
    stabmap_scheme *from = NULL, *designed = NULL;
    stabmap_rates *rates = NULL;
    const stabmap_scheme constant = preset("constant");
    const stabmap_column list = {STABMAP_R, (const double[]){-5, 2.5, 0}, 1};
    double dt = 0, worst[3];
    assert_ok(stabmap_rates_new(&rates));
    assert_ok(stabmap_rates_add_range(rates, STABMAP_D, -1600, 0));
    assert_ok(stabmap_rates_add_list(rates, &list, 1, 3));
    assert_int_equal(stabmap_rates_add_range(rates, STABMAP_R, 0, 1), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_rates_add_range(rates, STABMAP_DT, 0, 1), STABMAP_BAD_INPUT);
    assert_ok(stabmap_largest_step(&constant, rates, STABMAP_FIXED_POINT, 1, &dt, NULL, NULL));
    assert_close(dt, 0.934862, 1e-5, 0);
    assert_ok(stabmap_scheme_new("misdcq", "radau2", NULL, &from));
    assert_int_equal(stabmap_design(from, rates, 4, 2, 1e-6, 0, &designed, NULL), STABMAP_NOT_FOUND);
    assert_null(designed);
    assert_ok(stabmap_design(from, rates, 0.4, STABMAP_FIXED_POINT, 0, 0, &designed, worst));
    assert_true(worst[0] < 0.4 && isnan(worst[1]));
    assert_ok(stabmap_largest_step(designed, rates, STABMAP_FIXED_POINT, 1.001 * worst[0], &dt, NULL, NULL));
    assert_true(dt > 0.39 && dt < 0.5);
    stabmap_scheme_free(from);
    stabmap_scheme_free(designed);
    stabmap_rates_free(rates);
}

struct question {
    const stabmap_scheme *scheme;
    double d, max_dt;
};

static void *ask(void *data)
{
    struct question *question = data;
    stabmap_max_dt(question->scheme, 1, 0, 0, question->d, 0, -5, 2.5, &question->max_dt, NULL);
    return NULL;
}

static void threads_share_a_scheme(void **state)
{
    const stabmap_scheme scheme = preset("linear");
    struct question questions[4];
    GThread *threads[4];
    for (int i = 0; i < 4; i++) {
        questions[i] = (struct question){&scheme, -100.0 * (i + 1), NAN};
        threads[i] = g_thread_new(NULL, ask, &questions[i]);
    }
    for (int i = 0; i < 4; i++) {
        g_thread_join(threads[i]);
        struct question alone = {&scheme, questions[i].d, NAN};
        ask(&alone);
        assert_close(questions[i].max_dt, alone.max_dt, 0, 0);
    }
}

static void a_system_on_a_grid_gives_a_step_and_its_state(void **state)
{
    const double reactions[] = {-1, 0, 0, -2, -1, 0, 0, -2}, diffusivities[] = {1, 2, 5, 3};
    const double heun[] = {0, 0, 1, 0, 0.5, 0.5}, dt = 1e-3, wavenumber = M_PI;
    const stabmap_column columns[] = {{STABMAP_DT, &dt}, {STABMAP_WAVENUMBER, &wavenumber}};
    stabmap_scheme *scheme = NULL;
    stabmap_system *system = NULL;
    stabmap_rates *rates = NULL;
    assert_ok(stabmap_scheme_from_tables(2, heun, NULL, NULL, &scheme));
    assert_int_equal(stabmap_scheme_order(scheme), 2);
    assert_false(stabmap_scheme_iterates(scheme));
    assert_ok(stabmap_system_new(&system));
    assert_ok(stabmap_system_set_matrix(system, 'r', reactions, 2, 2, 0));
    assert_ok(stabmap_system_set_grid(system, 0.1, 0, NULL, NULL));
    assert_ok(stabmap_system_set_diffusivity(system, diffusivities, 2, 2, 0));
    assert_int_equal(stabmap_system_set_diffusivity(system, diffusivities, 4, 1, 0), STABMAP_BAD_INPUT);

    /* The shortest wave of the second state's first variable has the rate -4 * 5 / 0.1^2 - 1. */
    double value = NAN, limit = NAN, point[STABMAP_STATE + 1];
    assert_ok(stabmap_system_evaluate(scheme, system, STABMAP_AMPLIFICATION, 1, columns, 2, 1, &value));
    assert_close(value, 1 - 2.001 + 2.001 * 2.001 / 2, 1e-12, 0);
    assert_int_equal(stabmap_system_evaluate(scheme, system, STABMAP_RHO, 1, columns, 2, 1, &value),
                     STABMAP_BAD_INPUT);
    assert_ok(stabmap_rates_new(&rates));
    assert_ok(stabmap_rates_set_system(rates, system));
    assert_ok(stabmap_limiting_point(scheme, rates, 1, 1e-9, &limit, NULL, NULL, point, COUNT(point)));
    assert_close(limit, 2.0 / 2001, 1e-6, 0);
    assert_close(point[STABMAP_STATE], 1, 0, 0);
    assert_close(point[STABMAP_WAVENUMBER], M_PI, 1e-3, 0);
    stabmap_scheme_free(scheme);

    stabmap_verdict verdict = STABMAP_UNDECIDED;
    double rate = NAN;
    assert_ok(stabmap_scheme_new("classical", NULL, NULL, &scheme));
    assert_ok(stabmap_system_evaluate(scheme, system, STABMAP_RHO, 1, columns, 2, 1, &value));
    assert_ok(stabmap_system_observe(scheme, system, 0, columns, 2, 1, &verdict, &rate, NULL));
    assert_int_equal(verdict, STABMAP_CONVERGES);
    assert_close(rate, value, 0.01, 0);
    stabmap_rates_free(rates);
    stabmap_system_free(system);
    stabmap_scheme_free(scheme);
}

static double value_of(const stabmap_result *limits, const char *key)
{
    double value = NAN;
    assert_ok(stabmap_result_value(limits, key, &value));
    return value;
}

static void the_fastest_state_of_a_flow_sets_both_limits(void **state)
{
    const double reactions[] = {-1, -1}, velocities[] = {2, -8}, dx = 1e-6;
    stabmap_scheme *scheme = NULL;
    stabmap_system *system = NULL;
    stabmap_rates *rates = NULL;
    stabmap_result *limits = NULL;
    assert_ok(stabmap_scheme_new("pelelmex", NULL, NULL, &scheme));
    assert_ok(stabmap_system_new(&system));
    assert_ok(stabmap_system_set_matrix(system, 'r', reactions, 1, 2, 0));
    assert_int_equal(stabmap_system_set_velocities(system, velocities, 2), STABMAP_BAD_INPUT);
    assert_ok(stabmap_system_set_grid(system, dx, 0, NULL, NULL));
    assert_ok(stabmap_system_set_velocities(system, velocities, 2));
    assert_ok(stabmap_rates_new(&rates));
    assert_ok(stabmap_rates_set_system(rates, system));
    assert_ok(stabmap_limits(scheme, rates, 1, 1e-9, &limits));

    /* With so slow a reaction, that is the Courant limit. The practical limit's margin adds half a percent.
     */
    assert_close(value_of(limits, "max_dt"), dx / 8, 1e-4, 0);
    assert_close(value_of(limits, "practical_dt"), dx / 8, 1e-2, 0);
    assert_true(value_of(limits, "practical_dt") > value_of(limits, "max_dt"));
    assert_close(value_of(limits, "limiting_point.state"), 1, 0, 0);
    assert_close(value_of(limits, "limiting_point.courant_limited"), 1, 0, 0);
    double value = NAN;
    assert_int_equal(stabmap_result_value(limits, "limiting_point.colour", &value), STABMAP_BAD_INPUT);
    stabmap_result_free(limits);
    stabmap_rates_free(rates);
    stabmap_system_free(system);
    stabmap_scheme_free(scheme);
}

static void a_boundary_and_a_factor_agree(void **state)
{
    stabmap_scheme *scheme = NULL;
    stabmap_window *window = NULL;
    stabmap_result *result = NULL;
    assert_ok(stabmap_scheme_new("lobatto3", NULL, NULL, &scheme));
    assert_ok(stabmap_window_new(NULL, NULL, 0, &window));
    assert_ok(stabmap_window_set_axis(window, 'x', STABMAP_A, -5, 1, "linear", 0));
    assert_int_equal(stabmap_boundary(scheme, window, STABMAP_AMPLIFICATION, 1, 1, &result),
                     STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_window_set_axis(window, 'y', STABMAP_A, -3, 3, "linear", 0), STABMAP_BAD_INPUT);
    assert_ok(stabmap_window_set_axis(window, 'y', STABMAP_A_IM, -3, 3, "symlog", 0));
    assert_ok(stabmap_boundary(scheme, window, STABMAP_AMPLIFICATION, 1, 0.25, &result));

    /* One sweep is two half steps of forward Euler, so that is the circle |1 + a / 2| = 1 / 2. */
    const double *vertices = NULL;
    int rows = 0, columns = 0, size = 0;
    assert_ok(stabmap_result_array(result, "vertices", &vertices, &rows, &columns));
    assert_true(rows > 100 && columns == 2 && isnan(vertices[2 * rows - 1]));
    for (const double *at = vertices; !isnan(*at); at += 2) {
        double factor[2];
        assert_ok(stabmap_factor(scheme, NULL, 1, (stabmap_column[]){{STABMAP_A, at}, {STABMAP_A_IM, at + 1}},
                                 2, 1, &size, factor));
        assert_close(hypot(at[0] + 2, at[1]), 1, 1e-8, 0);
        assert_close(factor[1], (1 + at[0] / 2) * at[1], 0, 1e-14);
    }
    stabmap_result_free(result);

    assert_ok(stabmap_check(scheme, window, STABMAP_RHO, 0, 8, 5, 0, -1, &result));
    assert_close(value_of(result, "agree"), 40, 0, 0);
    stabmap_result_free(result);
    assert_ok(stabmap_describe(scheme, 4, 0, &result));
    assert_string_equal(stabmap_result_text(result, "scheme"), "lobatto3");
    assert_close(value_of(result, "imaginary_interval"), 2.79053, 2e-6, 0);
    assert_string_equal(stabmap_result_key(result, 0, NULL), "scheme");
    assert_null(stabmap_result_key(result, 1000, NULL));
    stabmap_result_free(result);
    stabmap_window_free(window);
    stabmap_scheme_free(scheme);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(answers),
        cmocka_unit_test(refusals_leave_the_outputs_alone),
        cmocka_unit_test(arrays_give_what_single_points_do),
        cmocka_unit_test(own_nodes_and_matrices_make_a_named_scheme),
        cmocka_unit_test(sets_of_rates_give_a_step_and_a_design),
        cmocka_unit_test(a_system_on_a_grid_gives_a_step_and_its_state),
        cmocka_unit_test(the_fastest_state_of_a_flow_sets_both_limits),
        cmocka_unit_test(a_boundary_and_a_factor_agree),
        cmocka_unit_test(threads_share_a_scheme),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
