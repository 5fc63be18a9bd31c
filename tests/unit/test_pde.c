#include "support.h"

#include "study/pde_rates.h"

static void first_step_table(void **state)
{
    /* Intervals, dt, and the rates of constant and linear forcing; 0 where only divergence is known. */
    const double rows[5][4] = {{200, 0.1, 0.51, 1.4},
                               {200, 0.05, 0.44, 0.53},
                               {400, 0.05, 0.44, 1.7},
                               {400, 0.025, 0.38, 0.42},
                               {800, 0.025, 0.38, 0}};
    for (int k = 0; k < 20; k++) {
        const double *row = rows[k / 4], rate = row[2 + k % 2];
        const stabmap_scheme scheme = preset(k % 2 ? "linear" : "constant");
        struct method method = method_of(&scheme);
        method.budget.tolerance = 1e-8; /* as for the table; further sweeps bring out slower modes */
        const struct pde pde = {-0.1, 1, -10, row[1], (int)row[0]};
        const struct observation seen = pde_first_step(&pde, &method, k % 4 > 1, NULL);
        const bool converges = rate > 0 && rate < 1;
        set_context("%s, N = %g, dt = %g, integrator %d", scheme.name, row[0], row[1], k % 4 > 1);
        assert_close(seen.verdict, converges ? STABMAP_CONVERGES : STABMAP_DIVERGES, 0, 0);
        if (rate > 0)
            assert_close(seen.rate, rate, 0.2, 0);
        assert_that((pde_predicted_rho(&pde, pde.intervals, &method) < 1) == converges);
    }
}

enum {
    FINEST = 400
};

static void advance(const char *name, struct pde pde, double t_end, double y[FINEST + 1])
{
    const stabmap_scheme scheme = preset(name);
    const struct method method = method_of(&scheme);
    set_context("%s, N = %d, dt = %g", name, pde.intervals, pde.dt);
    const struct front front = pde_advance(&pde, &method, t_end, y);
    assert_that(!front.ending.stopped);
    assert_close(front.reached, t_end, 0, 0);
}

static void order_in_time(void **state)
{
    const char *names[] = {"classical", "lobatto4", "constant", "linear", "cubic"};
    double exact[FINEST + 1], y[FINEST + 1];
    advance("lobatto4", (struct pde){-0.1, 1, -10, 0.005, 40}, 0.4, exact);
    for (int k = 0; k < COUNT(names); k++) {
        double error[2] = {0};
        for (int fine = 0; fine < 2; fine++) {
            advance(names[k], (struct pde){-0.1, 1, -10, fine ? 0.05 : 0.1, 40}, 0.4, y);
            for (int i = 0; i <= 40; i++)
                error[fine] = fmax(error[fine], fabs(y[i] - exact[i]));
        }
        assert_close(log2(error[0] / error[1]), preset(names[k]).order, 0, 0.25);
    }
}

static void second_order_in_space_against_the_exact_front(void **state)
{
    double error[2] = {0}, y[FINEST + 1];
    for (int fine = 0; fine < 2; fine++) {
        const struct pde pde = {-0.5, 1, -32, 0.015, fine ? 400 : 200}; /* the last step is a short one */
        assert_true(pde_has_exact_front(&pde, 0.5));
        advance("lobatto3", pde, 0.5, y);
        for (int i = 0; i <= pde.intervals; i++)
            error[fine] =
                fmax(error[fine], fabs(y[i] - pde_initial(PDE_LENGTH * i / pde.intervals + pde.a * 0.5)));
    }
    assert_close(log2(error[0] / error[1]), 2, 0, 0.05);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(first_step_table),
        cmocka_unit_test(order_in_time),
        cmocka_unit_test(second_order_in_space_against_the_exact_front),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
