/* Both integrators of the reaction, against CVODE. */
#include "support.h"

#include "cvode.h"
#include "engine/problem/ode.h"
#include "engine/problem/reactor.h"

enum integrator {
    BY_RADAU,
    BY_TAYLOR,
    BY_CVODE,
    INTEGRATORS
};

static void radau_steps_and_taylor_series_match_cvode(void **state)
{
    const stabmap_scheme scheme = preset("linear");
    int escapes = 0, very_stiff = 0;
    seed(8);
    for (int trial = 0; trial < 600; trial++) {
        const double rate = trial % 5 > 1 ? uniform(-40, 10) : -pow(10, uniform(2, 12)), dt = uniform(0.1, 3),
                     start = uniform(-1.5, 1.5);
        const double size =
            rate < 0 && trial % 3 == 0 ? pow(10, uniform(0, 7)) : 2; /* these take shortcuts */
        double forcing[4];
        for (int k = 0; k < COUNT(forcing); k++)
            forcing[k] = uniform(-size, size);
        const enum equation equation = 1 + trial % 4;
        const struct reaction *law = &equation_reactions[equation];
        const struct substep substep = {0.25, 0.75, forcing, 1 + below(COUNT(forcing))};
        double u[INTEGRATORS] = {start, start, start};
        enum fault outcome[INTEGRATORS];
        for (int by = 0; by < INTEGRATORS; by++) {
            g_autoptr(Pool) pool = pool_new();
            struct reactor reactor;
            reactor_init(pool, &reactor, law, method_of(&scheme).kernels, by == BY_TAYLOR, 1);
            reactor.sites.rate[0] = reaction_is_timed(law) ? -rate : rate;
            reactor.sites.dt[0] = dt;
            if (by == BY_CVODE)
                reactor.fault[0] = cvode_integrate(&reactor.sites, &substep, 0, &u[by]);
            else
                reactor_integrate(&reactor, substep.tau, substep.h, forcing, substep.terms, &u[by]);
            outcome[by] = reactor.fault[0];
        }
        set_context("%s, rate %g, from %g", equation_names[equation], rate, start);
        escapes += outcome[BY_CVODE] == FAULT_BLOW_UP;
        very_stiff += rate < -1e10 && !outcome[BY_CVODE];
        /* Just short of blow-up, u' = u^3 magnifies any relative error as u^2 does. */
        const double want = u[BY_CVODE];
        const bool escaping = rate > 0 && !reaction_is_linear(law) && fabs(want) > 2;
        for (int by = 0; by < BY_CVODE; by++) {
            assert_close(outcome[by], outcome[BY_CVODE], 0, 0);
            if (!outcome[by])
                assert_close(u[by], want, escaping ? fmin(1e-9 * want * want / 4, 1e-7) : 1e-9, 1e-10);
        }
    }
    assert_true(escapes > 3 && very_stiff > 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(radau_steps_and_taylor_series_match_cvode)};
    return run_on_every_path(tests, COUNT(tests));
}
