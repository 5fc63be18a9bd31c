#include "support.h"

#include "engine/model/frozen.h"
#include "numerics/scheme/qdelta.h"
#include "numerics/scheme/rule.h"
#include "study/order/order.h"

static double measured(const char *name, enum equation equation, int sweeps, double a)
{
    const stabmap_scheme scheme = preset(name);
    struct method method = method_of(&scheme);
    const struct ode ode = {.equation = equation, .y0 = 1};
    const struct model model = equation == EQUATION_LINEAR ? *method.model : frozen_model(&ode);
    method.model = &model;
    struct order_problem problem = {.rates = point_at(1, a, 0, -2, -1), .t_end = 1};
    set_context("%s on %s, K = %d", name, equation_names[equation], sweeps);
    assert_that(order_solve_exactly(&problem, &method));
    method.sweeps = sweeps;
    return order_measure(&problem, &method).order;
}

static void every_preset_has_its_order(void **state)
{
    const int orders[] = {2, 2, 2, 6, 4, 6, 3, 5, 2, 2, 4, ORDER_INCONSISTENT, 2};
    assert_int_equal(sweep_preset_count(), COUNT(orders));
    for (int i = 0; i < sweep_preset_count(); i++) {
        assert_int_equal(preset(presets[i].name).order, orders[i]);
        if (orders[i] == ORDER_INCONSISTENT)
            continue;
        assert_close(measured(presets[i].name, EQUATION_LINEAR, STABMAP_FIXED_POINT, 0.4), orders[i], 0, 0.2);
        for (int sweeps = 1; sweeps <= orders[i]; sweeps++)
            assert_close(measured(presets[i].name, EQUATION_LINEAR, sweeps, 0.4), sweeps, 0, 0.2);
        assert_close(measured(presets[i].name, EQUATION_LINEAR, orders[i] + 3, 0.4), orders[i], 0, 0.2);
    }
}

/* Some T gain more than an order in a sweep, so the claim for K sweeps is the least. Two terms of the error
 * can cancel just before rounding takes over, which hides the order at those rates. */
static void check_claims(const stabmap_scheme *scheme)
{
    const struct point rates[] = {point_at(1, 0.4, 3, -2, -1), point_at(1, -0.3, 1, 0.9, -3),
                                  point_at(1, 1, 2, -0.5, -0.4)};
    struct method method = method_of(scheme);
    for (int sweeps = 0; sweeps <= scheme->order; sweeps++) {
        double order = NAN;
        method.sweeps = sweeps ? sweeps : STABMAP_FIXED_POINT;
        for (int k = 0; k < COUNT(rates) && !(order > method_order(&method) - 0.3); k++) {
            struct order_problem problem = {.rates = rates[k], .t_end = 1};
            assert_true(order_solve_exactly(&problem, &method));
            order = order_measure(&problem, &method).order;
        }
        set_context("%s, K = %d, order %g", scheme->name, method.sweeps, order);
        assert_that(order > method_order(&method) - 0.3 && (sweeps || order < scheme->order + 0.3));
    }
}

static void the_whole_catalogue_has_its_claimed_orders(void **state)
{
    int checked = 0;
    for (const struct sweep *sweep = sweep_table; sweep->name; sweep++)
        for (int nodes = 0; rule_names[nodes]; nodes++)
            for (int t = 0; qdelta_table[t].name && (t == 0 || sweep->form == FORM_ZERO_TO_NODE); t++) {
                stabmap_scheme scheme;
                /* Past three substeps, rounding comes before the order shows. */
                if (nodes % MAX_SUBSTEPS >= 3 ||
                    scheme_from_parts(&scheme, sweep, rule_names[nodes],
                                      sweep->form == FORM_ZERO_TO_NODE ? qdelta_table[t].name : NULL))
                    continue;
                check_claims(&scheme);
                assert_ok(scheme_is_forcing(&scheme) ? scheme_set_guess(&scheme, GUESS_PREVIOUS)
                                                     : scheme_set_end(&scheme, END_QUADRATURE));
                check_claims(&scheme);
                checked++;
            }
    assert_true(checked > 450);
}

/* The substeps drop out at the fixed point, which leaves collocation on 0, 2/3, 1, but at the wrong times. */
static void pazner2015_is_inconsistent_only_in_time(void **state)
{
    assert_close(measured("pazner2015", EQUATION_LINEAR, STABMAP_FIXED_POINT, 0.4), 3, 0, 0.1);
    assert_close(measured("pazner2015", EQUATION_TRACKING, STABMAP_FIXED_POINT, 0.4), 1, 0, 0.1);
}

static double one_step_error(const char *name, double dt, double s, double r)
{
    const stabmap_scheme scheme = preset(name);
    const struct method method = method_of(&scheme);
    const struct point point = point_at(dt, s / 4, 0, 3 * s / 4, r);
    const double error = creal(step_factor(&method, &point, 1)) - exp((s + r) * dt);
    assert_close(value_at(&method, QUANTITY_ERROR, point), fabs(error), 1e-6, 0);
    return error;
}

static void error_series(void **state)
{
    const double s = -1.7, r = 0.6, z = s + r, dt = 0.01;
    const double leading = s * z * z * pow(dt, 3) / 12 + s * z * z * z * pow(dt, 4) / 12;
    assert_close(one_step_error("linear", dt, s, r) - leading,
                 s * z * z * (39 * s * s + 72 * r * s + 32 * r * r) * pow(dt, 5) / 720, 0.02, 0);
    assert_close(one_step_error("constant", dt / 10, s, r), s * z * (s + 2 * r) * pow(dt / 10, 3) / 12, 0.005,
                 0);
}

static void orders_hold_on_the_other_odes(void **state)
{
    const char *names[] = {"classical", "constant", "linear", "radau2", "lobatto3-lu"};
    for (int equation = EQUATION_BISTABLE; equation < EQUATIONS; equation++)
        for (int i = 0; i < COUNT(names); i++)
            assert_close(measured(names[i], equation, 8, 0.4), preset(names[i]).order, 0, 0.25);
    assert_close(measured("cubic", EQUATION_BISTABLE, 3, 0.4), 3, 0, 0.25);
}

static void reference_solutions_match_the_known_ones(void **state)
{
    const stabmap_scheme scheme = preset("classical");
    struct method method = method_of(&scheme);
    const double want[] = {[EQUATION_TRACKING] = cos(2),
                           [EQUATION_TRACKING_NONLINEAR] = cos(2),
                           [EQUATION_RELAXATION] = 0.25 + 0.75 * exp(-4)};
    for (int equation = EQUATION_TRACKING; equation < EQUATIONS; equation++) {
        const struct ode ode = {.equation = equation, .y0 = 1};
        const struct model model = frozen_model(&ode);
        method.model = &model;
        struct order_problem problem = {.rates = point_at(1, 0.5, 0, -1.5, -1), .t_end = 2};
        assert_true(order_solve_exactly(&problem, &method));
        assert_close(creal(problem.exact.y), want[equation], 0, 1e-12);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_preset_has_its_order),
        cmocka_unit_test(pazner2015_is_inconsistent_only_in_time),
        cmocka_unit_test(the_whole_catalogue_has_its_claimed_orders),
        cmocka_unit_test(error_series),
        cmocka_unit_test(orders_hold_on_the_other_odes),
        cmocka_unit_test(reference_solutions_match_the_known_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
