#include "support.h"

#include "numerics/scheme/phi.h"
#include "numerics/scheme/qdelta.h"
#include "numerics/scheme/rule.h"

static void assert_weights(const char *name, const double want[2][3])
{
    struct rule rule;
    rule_from_name(&rule, name);
    for (int m = 1; m <= 2; m++)
        for (int j = 0; j < 3; j++)
            assert_close(rule.s[m][j], want[m - 1][j], 0, 1e-16);
}

static void known_weights(void **state)
{
    assert_weights("lobatto3",
                   (const double[2][3]){{5.0 / 24, 8.0 / 24, -1.0 / 24}, {-1.0 / 24, 8.0 / 24, 5.0 / 24}});
    assert_weights("radau2", (const double[2][3]){{0, 5.0 / 12, -1.0 / 12}, {0, 1.0 / 3, 1.0 / 3}});
    assert_close(preset("lobatto4").rule.tau[1], (1 - 1 / sqrt(5)) / 2, 0, 1e-16);
    const stabmap_scheme lu = preset("lobatto3-lu");
    assert_close(lu.t.of[DIFFUSION][1][1], 1.0 / 3, 1e-15, 0);
    assert_close(lu.t.of[DIFFUSION][1][2], 0, 0, 0);
    assert_close(lu.t.of[DIFFUSION][2][1], 2.0 / 3, 1e-15, 0);
    assert_close(lu.t.of[DIFFUSION][2][2], 0.25, 1e-15, 0);
}

static void every_rule_integrates_its_polynomials(void **state)
{
    for (const char *const *name = rule_names; *name; name++) {
        struct rule rule;
        rule_from_name(&rule, *name);
        set_context("%s", *name);
        const int n = rule.terms;
        const int orders[] = {[LOBATTO] = 2 * n - 2,
                              [UNIFORM] = n + n % 2,
                              [RADAU] = 2 * n - 1,
                              [GAUSS] = 2 * n,
                              [CLENSHAW_CURTIS] = n + n % 2};
        assert_close(rule.order, orders[rule.family], 0, 0);
        for (int m = 1; m <= rule.substeps; m++)
            for (int degree = 0; degree < n; degree++) {
                double sum = 0;
                for (int j = 0; j <= rule.substeps; j++)
                    sum += rule.s[m][j] * pow(rule.tau[j], degree);
                assert_close(sum,
                             (pow(rule.tau[m], degree + 1) - pow(rule.tau[m - 1], degree + 1)) / (degree + 1),
                             0, 1e-15);
            }
    }
}

static void own_nodes_give_the_named_rule(void **state)
{
    struct rule own, named;
    assert_ok(rule_from_nodes(&own, (const double[]){1.0 / 3, 1}, 2));
    rule_from_name(&named, "radau2");
    for (int j = 0; j < 3; j++)
        assert_close(own.s[1][j], named.s[1][j], 0, 1e-15);
    assert_int_equal(rule_from_nodes(&own, (const double[]){0, 0.5, 0.5, 1}, 4), STABMAP_BAD_INPUT);
    assert_int_equal(rule_from_nodes(&own, (const double[]){0, 1.5}, 2), STABMAP_BAD_INPUT);
}

static void min_sr_s_is_nilpotent_in_the_stiff_limit(void **state)
{
    const struct {
        const char *nodes;
        double diagonal[3];
    } known[] = {{"radau3", {0.10404994, 0.33281275, 0.48129014}},
                 {"lobatto3", {0.21132487, 0.39433757}},
                 {"gauss2", {1.0 / 6, 0.5}}};
    const enum family families[] = {LOBATTO, RADAU, GAUSS};
    stabmap_scheme scheme;
    for (int i = 0; i < COUNT(known); i++) {
        assert_ok(scheme_from_parts(&scheme, &sweep_table[SWEEP_MISDCQ], known[i].nodes, "MIN-SR-S"));
        for (int m = 1; m <= scheme.rule.substeps; m++)
            assert_close(scheme.t.of[REACTION][m][m], known[i].diagonal[m - 1], 0, 1e-8);
    }
    for (int k = 0; k < COUNT(families) * MAX_FLEXIBLE_SUBSTEPS; k++) {
        const int substeps = k % MAX_FLEXIBLE_SUBSTEPS + 1;
        const char *nodes =
            rule_names[(families[k / MAX_FLEXIBLE_SUBSTEPS] - LOBATTO) * MAX_SUBSTEPS + substeps - 1];
        set_context("%s", nodes);
        assert_that(scheme_from_parts(&scheme, &sweep_table[SWEEP_MISDCQ], nodes, "min-sr-s") == STABMAP_OK);
        struct method method = method_of(&scheme);
        method.sweeps = substeps;
        assert_close(value_at(&method, QUANTITY_CONTRACTION, point_at(1, 0, 0, -1e20, 0)), 0, 0, 1e-7);
    }
}

/* phi_k(x) = the integral over [0, 1] of exp(x (1 - s)) s^(k-1) / (k-1)!, by Boole's rule. */
static double complex phi_by_quadrature(int k, double complex x)
{
    enum {
        INTERVALS = 8000
    };
    long double complex sum = 0;
    for (int i = 0; i <= INTERVALS; i++) {
        const long double s = (long double)i / INTERVALS;
        const int weight = i % INTERVALS == 0 ? 7 : i % 2 ? 32 : i % 4 ? 12 : 14;
        sum += weight * cexpl(x * (1 - s)) * powl(s, k - 1);
    }
    return (double complex)(sum * 2 / 45 / INTERVALS / tgammal(k));
}

static void phi_at(double complex x, int top, double complex phi[MAX_PHI + 1])
{
    cvec lanes[MAX_PHI + 1];
    phi_functions((cvec){splat(creal(x)), splat(cimag(x))}, top, lanes);
    for (int k = 0; k <= top; k++)
        phi[k] = lanes[k].re[0] + I * lanes[k].im[0];
}

static void phi_is_accurate_where_its_quotient_cancels(void **state)
{
    const double xs[] = {0, 1e-12, -1e-5, 0.3, -0.999, 1, -2.5, 4.2, -9.9, 10, -15};
    for (int i = 0; i < COUNT(xs); i++) {
        double complex phi[MAX_PHI + 1];
        phi_at(xs[i], MAX_PHI, phi);
        set_context("x = %g", xs[i]);
        assert_close(creal(phi[0]), exp(xs[i]), 1e-15, 0);
        for (int k = 1; k <= MAX_PHI; k++)
            assert_close(creal(phi[k]), creal(phi_by_quadrature(k, xs[i])), 2e-14, 0);
    }
}

static void phi_is_accurate_off_the_real_axis(void **state)
{
    const double complex xs[] = {1e-9 * I, 0.99 * I, -3 + 4 * I, 2 * M_PI * I, 9.9 * I, 1 - 14 * I};
    double complex phi[MAX_PHI + 1];
    for (int i = 0; i < COUNT(xs); i++) {
        phi_at(xs[i], MAX_PHI, phi);
        for (int k = 1; k <= MAX_PHI; k++)
            assert_close(cabs(phi[k] - phi_by_quadrature(k, xs[i])) * tgamma(k + 1), 0, 0, 2e-14);
    }
    phi_at(1e9 * I, 2, phi);
    assert_close(cabs(phi[2] - (1 + 1e9 * I - cexp(1e9 * I)) / 1e18), 0, 0, 1e-24);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_weights),
        cmocka_unit_test(min_sr_s_is_nilpotent_in_the_stiff_limit),
        cmocka_unit_test(phi_is_accurate_off_the_real_axis),
        cmocka_unit_test(every_rule_integrates_its_polynomials),
        cmocka_unit_test(own_nodes_give_the_named_rule),
        cmocka_unit_test(phi_is_accurate_where_its_quotient_cancels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
