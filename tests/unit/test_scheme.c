#include "support.h"

#include "scheme/phi.h"
#include "scheme/rule.h"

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
    assert_close(lu.t[1][1], 1.0 / 3, 1e-15, 0);
    assert_close(lu.t[1][2], 0, 0, 0);
    assert_close(lu.t[2][1], 2.0 / 3, 1e-15, 0);
    assert_close(lu.t[2][2], 0.25, 1e-15, 0);
}

static void every_rule_integrates_its_polynomials(void **state)
{
    for (const char *const *name = rule_names; *name; name++) {
        struct rule rule;
        rule_from_name(&rule, *name);
        set_context("%s", *name);
        const int n = rule.terms;
        assert_int_equal(rule.order, **name == 'l' ? 2 * n - 2 : **name == 'r' ? 2 * n - 1 : n + n % 2);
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
    assert_int_equal(rule_from_nodes(&own, (const double[]){0, 0.5}, 2), STABMAP_BAD_INPUT);
}

/* phi_k(x) = the integral over [0, 1] of exp(x (1 - s)) s^(k-1) / (k-1)!, by Boole's rule. */
static double phi_by_quadrature(int k, double x)
{
    enum {
        INTERVALS = 8000
    };
    long double sum = 0;
    for (int i = 0; i <= INTERVALS; i++) {
        const long double s = (long double)i / INTERVALS;
        const int weight = i % INTERVALS == 0 ? 7 : i % 2 ? 32 : i % 4 ? 12 : 14;
        sum += weight * expl(x * (1 - s)) * powl(s, k - 1);
    }
    return (double)(sum * 2 / 45 / INTERVALS / tgammal(k));
}

static void phi_is_accurate_where_its_quotient_cancels(void **state)
{
    const double xs[] = {0, 1e-12, -1e-5, 0.3, -0.999, 1, -2.5, 4.2, -9.9, 10, -15};
    for (int i = 0; i < COUNT(xs); i++) {
        double phi[MAX_PHI + 1];
        phi_functions(xs[i], MAX_PHI, phi);
        set_context("x = %g", xs[i]);
        assert_close(phi[0], exp(xs[i]), 1e-15, 0);
        for (int k = 1; k <= MAX_PHI; k++)
            assert_close(phi[k], phi_by_quadrature(k, xs[i]), 2e-14, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_weights),
        cmocka_unit_test(every_rule_integrates_its_polynomials),
        cmocka_unit_test(own_nodes_give_the_named_rule),
        cmocka_unit_test(phi_is_accurate_where_its_quotient_cancels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
