#include "support.h"

#include <string.h>

#include "engine/problem/transport.h"

static void factors_match_the_criterion_and_real_steps(void **state)
{
    seed(10);
    for (int trial = 0; trial < 500; trial++) {
        struct transport transport = {below(2) ? below(3) / 2.0 : uniform(0, 1), uniform(0, 3),
                                      uniform(-0.9, 4), false};
        const double largest = transport_largest_factor(&transport), l = transport.lambda_dt,
                     c = transport.courant;
        set_context("theta %g, c %g, L %g", transport.theta, c, l);
        const bool stable = (1 - 2 * transport.theta) * l * l <= 2 * l &&
                            (1 - 2 * transport.theta) * (l * l + 3 * c * c) <= 2 * l;
        assert_that((largest <= 1) == stable);
        /* 400 steps separate two modes only if their factors differ by more than this. */
        assert_close(transport_observed_growth(&transport), largest, 5e-3, 0);
        transport.of_u = true;
        assert_close(transport_largest_factor(&transport), exp(l) * largest, 1e-14, 0);
        assert_close(transport_observed_growth(&transport), exp(l) * largest, 5e-3, 0);
    }
}

enum {
    NODES = 96
};

/* u = cos(t) sin(k x) on [0, 1], so f = -sin(t) sin(k x) + V k cos(t) cos(k x). */
static double manufactured_error(double theta, int steps)
{
    const double k = 2 * M_PI, dx = 1.0 / NODES, dt = 1.0 / steps, speed = 0.7, lambda = 0.8;
    const double hat = pow(sin(k * dx / 2) / (k * dx / 2), 2); /* a basis function's mean of such a wave */
    const double projected = hat * 3 / (2 + cos(k * dx));      /* its nodal amplitude in the element space */
    g_autoptr(Pool) pool = pool_new();
    struct transport_system system;
    assert_true(transport_assemble(pool, &system,
                                   &(struct transport){theta, speed * dt / dx, lambda * dt, false}, NODES));
    double w[NODES], next[NODES], load[2][NODES], error = 0;
    for (int i = 0; i < NODES; i++)
        w[i] = projected * sin(k * i * dx);
    for (int n = 0; n < steps; n++) {
        for (int end = 0; end < 2; end++)
            for (int i = 0; i < NODES; i++) {
                const double t = (n + end) * dt, x = i * dx;
                load[end][i] =
                    dt * hat * exp(-lambda * t) * (speed * k * cos(t) * cos(k * x) - sin(t) * sin(k * x));
            }
        transport_step(&system, w, load[0], load[1], next);
        memcpy(w, next, sizeof w);
    }
    for (int i = 0; i < NODES; i++)
        error = fmax(error, fabs(exp(lambda) * w[i] - projected * cos(1) * sin(k * i * dx)));
    return error;
}

static void order_with_a_source(void **state)
{
    assert_true(manufactured_error(0.5, 16) < 1e-3);
    assert_close(log2(manufactured_error(0.5, 8) / manufactured_error(0.5, 16)), 2, 0, 0.15);
    assert_close(log2(manufactured_error(1, 64) / manufactured_error(1, 128)), 1, 0, 0.1);
    assert_close(log2(manufactured_error(0.7, 64) / manufactured_error(0.7, 128)), 1, 0, 0.1);
    assert_close(log2(manufactured_error(0, 400) / manufactured_error(0, 800)), 1, 0, 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(factors_match_the_criterion_and_real_steps),
        cmocka_unit_test(order_with_a_source),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
