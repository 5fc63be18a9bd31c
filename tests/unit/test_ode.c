#include "support.h"

#include "engine/model/frozen.h"
#include "engine/problem/reactor.h"

static struct observation see(const struct method *method, enum equation equation, double y0, bool quick,
                              struct point point)
{
    const struct cells cells = cells_around(&point, 1);
    struct observation seen;
    describe_point(method->scheme, &point);
    ode_observe(&(struct ode){equation, y0}, method, quick, &cells, &seen);
    return seen;
}

static void general_sweep_matches_the_fast_kernels(void **state)
{
    seed(6);
    for (int trial = 0; trial < 150; trial++) {
        const stabmap_scheme scheme =
            trial ? random_scheme(trial % 5 ? 3 : MAX_SUBSTEPS) : preset("pazner2015");
        struct method method = method_of(&scheme);
        method.sweeps = below(5);
        const struct point point = point_at(0.5, uniform(-2, 2), 0, uniform(-40, 0), uniform(-10, 1.5));
        const int steps = is_multistep(&method) ? 3 : 1;
        const double y = ode_advance(&(struct ode){EQUATION_LINEAR, 1}, &method, &point, 0, steps).y;
        describe_point(&scheme, &point);
        assert_close(y, creal(step_factor(&method, &point, steps)), 1e-9,
                     scheme_is_forcing(&scheme) ? 1e-9 : 1e-11);
    }
}

/* These two are linear in y, so the prediction is exact. */
static void tracking_and_relaxation_follow_rho(void **state)
{
    seed(7);
    for (int trial = 0; trial < 300; trial++) {
        const stabmap_scheme scheme = random_scheme(3);
        const struct method method = method_of(&scheme);
        const struct ode ode = {trial % 2 ? EQUATION_TRACKING : EQUATION_RELAXATION, 1};
        const struct point point = point_at(0.5, uniform(-1, 1), 0, uniform(-20, 20), uniform(-20, 20));
        const struct cells cells = cells_around(&point, 1);
        const double sign = trial % 2 ? -1 : 1,
                     rho = value_at(&method, QUANTITY_RHO,
                                    point_at(0.5, sign * point.of[PARAM_A], 0, sign * point.of[PARAM_D],
                                             sign * point.of[PARAM_R]));
        double frozen = NAN;
        const struct model model = frozen_model(&ode);
        struct method on_ode = method;
        on_ode.model = &model;
        evaluate(&on_ode, QUANTITY_RHO, &cells, &frozen);
        assert_close(frozen, rho, 1e-14, 0);
        if (fabs(rho - 1) > 0.02)
            assert_close(see(&method, ode.equation, 1, trial % 3, point).verdict,
                         rho < 1 ? STABMAP_CONVERGES : STABMAP_DIVERGES, 0, 0);
    }
}

/* Less its rest point -r / 2 / (a + d + r), the relaxation problem is the linear one, and so is tracking on a
 * step too short for cos t to move. */
static void stiff_linear_equations_keep_to_the_linear_path(void **state)
{
    int reached = 0, decided = 0;
    seed(22);
    for (int trial = 0; trial < 300; trial++) {
        const stabmap_scheme scheme = random_scheme(trial % 8 ? 3 : 6);
        const struct method method = method_of(&scheme);
        const bool tracking = trial % 2;
        const double d = -pow(10, uniform(-1, 15)), r = -pow(10, uniform(-1, trial % 3 ? 2 : 15)), dt = 1e-12;
        const double sign = tracking ? -1 : 1, rest = tracking ? 1 : r / 2 / (d + r);
        const struct ode ode = {tracking ? EQUATION_TRACKING : EQUATION_RELAXATION, 2};
        const struct point linear = point_at(1, 0, 0, d, r),
                           point = point_at(dt, 0, 0, sign * d / dt, sign * r / dt);
        const double rho = value_at(&method, QUANTITY_RHO, linear);
        const stabmap_verdict verdict = see(&method, ode.equation, ode.y0, true, point).verdict;
        if (fabs(rho - 1) > 0.01) {
            assert_close(verdict, rho < 1 ? STABMAP_CONVERGES : STABMAP_DIVERGES, 0, 0);
            decided++;
        }
        if (scheme_is_forcing(&scheme) && (!tracking || rho > 0.7))
            continue; /* with relaxation the sweeps leave the rest point */
        const struct advance step = ode_advance(&ode, &method, &point, 0, 1);
        const double factor = creal(step_factor(&method, &linear, 1));
        if (rho < 0.9 && !scheme_is_forcing(&scheme) && scheme.end == END_NODE)
            assert_that(!step.ending.stopped);
        if (!step.ending.stopped) {
            assert_close(step.y, rest + (ode.y0 - rest) * factor, 0, step.error + 16 * DBL_EPSILON);
            reached++;
        }
    }
    assert_true(reached > 60 && decided > 150);
}

/* A forcing with a second term of 0 is the same equation, but is integrated step by step to the end. */
static void the_approach_to_a_root_matches_the_series(void **state)
{
    const stabmap_scheme scheme = preset("constant");
    seed(24);
    for (int trial = 0; trial < 20000; trial++) {
        const double rate = trial % 4 ? -pow(10, uniform(0, 3)) : uniform(0, 60), start = uniform(-0.5, 1.5);
        const double forcing[2] = {rate * uniform(-1, 1) * pow(10, uniform(-3, rate < 0 ? 3 : -1.5)), 0};
        double u[2] = {start, start};
        enum fault fault[2];
        for (int k = 0; k < 2; k++) {
            g_autoptr(Pool) pool = pool_new();
            struct reactor reactor;
            reactor_init(pool, &reactor, &equation_reactions[EQUATION_BISTABLE], method_of(&scheme).kernels,
                         true, 1);
            reactor.sites.rate[0] = rate;
            reactor_integrate(&reactor, 0, 1, forcing, k + 1, &u[k]);
            fault[k] = reactor.fault[0];
        }
        set_context("rate %.17g, forcing %.17g, from %.17g", rate, forcing[0], start);
        assert_int_equal(fault[0], fault[1]);
        if (!fault[0] && (rate < 0 || fabs(u[0] - 0.5) < 0.3))
            assert_close(u[0], u[1], 2e-14, 2e-14);
    }
}

/* In many pieces, none is long enough for a shortcut. The draws lie about the least stiffness that takes one.
 */
static void a_shortcut_under_strong_forcing_loses_nothing(void **state)
{
    const stabmap_scheme scheme = preset("linear");
    seed(25);
    for (int trial = 0; trial < 2000; trial++) {
        const double root = pow(10, uniform(0, 1.5)), damping = pow(10, uniform(1.3, 2.7)) / (root * root);
        const double last = damping * pow(root, 3) * (trial % 2 ? 1 : -1), ramp = last * uniform(-3, 3),
                     start = root * uniform(-2, 2);
        double u[2] = {start, start};
        for (int k = 0; k < 2; k++) {
            const int pieces = k ? 64 : 1;
            g_autoptr(Pool) pool = pool_new();
            struct reactor reactor;
            reactor_init(pool, &reactor, &equation_reactions[EQUATION_BISTABLE], method_of(&scheme).kernels,
                         true, 1);
            reactor.sites.rate[0] = -damping;
            for (int piece = 0; piece < pieces; piece++) {
                const double h = 1.0 / pieces,
                             forcing[2] = {h * (last + ramp * (piece * h - 1)), h * h * ramp};
                reactor_integrate(&reactor, 0, h, forcing, 2, &u[k]);
            }
        }
        set_context("damping %.17g, forcing %.17g, ramp %.17g", damping, last, ramp);
        assert_close(u[0], u[1], 1e-13, 1e-13);
    }
}

/* A diverging run drives the forcing to 1e10, where explicit steps alone would hand every sweep to Radau
 * steps. */
static void stiff_damped_reactions_stay_batched(void **state)
{
    const stabmap_scheme scheme = preset("linear");
    const double cases[][3] = {{-25, 1e10, -3e10}, {-1e8, 1e5, 1e5}}; /* rate, and two terms of forcing */
    for (int k = 0; k < COUNT(cases); k++) {
        g_autoptr(Pool) pool = pool_new();
        struct reactor reactor;
        double u = 0.9;
        reactor_init(pool, &reactor, &equation_reactions[EQUATION_BISTABLE], method_of(&scheme).kernels, true,
                     1);
        reactor.sites.rate[0] = cases[k][0];
        reactor_integrate(&reactor, 0, 1, &cases[k][1], 2, &u);
        assert_false(reactor.used_radau);
        assert_close(cases[k][0] * reaction_value(reactor.sites.law, 0, u), -cases[k][1] - cases[k][2], 1e-6,
                     0);
    }
}

static void failures_have_their_own_verdicts(void **state)
{
    const stabmap_scheme constant = preset("constant"), classical = preset("classical");
    const struct method forcing = method_of(&constant), implicit = method_of(&classical);
    for (int quick = 0; quick < 2; quick++) {
        assert_int_equal(see(&forcing, EQUATION_BISTABLE, 2, quick, point_at(1, 0, 0, -0.1, 5)).verdict,
                         STABMAP_BLOW_UP);
        assert_int_equal(see(&forcing, EQUATION_BISTABLE, 1, quick, point_at(1, 0, 0, 1, -5)).verdict,
                         STABMAP_SINGULAR);
        /* The change stalls at the inner tolerance long before it has fallen by the outer one. */
        struct method strict = forcing;
        strict.budget.tolerance = 1e-20;
        assert_int_equal(see(&strict, EQUATION_BISTABLE, 0.8, quick, point_at(1, 0, 0, -3, -8)).verdict,
                         STABMAP_CONVERGES);
    }
    assert_int_equal(see(&implicit, EQUATION_BISTABLE, 1.2, false, point_at(1, 0, 0, 0, 0.6)).verdict,
                     STABMAP_SOLVE_FAILED);
}

/* Of the bistable law, at the last of three sites, so that a vector is part full. */
static bool solves(double k, double rhs, double *u)
{
    const stabmap_scheme scheme = preset("classical");
    g_autoptr(Pool) pool = pool_new();
    struct reactor reactor;
    double y[] = {0, 5, *u};
    reactor_init(pool, &reactor, &equation_reactions[EQUATION_BISTABLE], method_of(&scheme).kernels, true,
                 COUNT(y));
    reactor.sites.rate[2] = k;
    reactor_solve(&reactor, 1, 1, (const double[]){3, -2, rhs}, y);
    assert_true(y[0] == 3 && y[1] == -2);
    *u = y[2];
    return !reactor.fault[2];
}

static void newton_is_safeguarded(void **state)
{
    const struct reaction *law = &equation_reactions[EQUATION_BISTABLE];
    seed(9);
    for (int trial = 0; trial < 1000; trial++) {
        /* With -4 < k < 0 the equation is monotone, and has one root. */
        const double k = uniform(-3.9, 0), root = uniform(-3, 3);
        double u = root + uniform(-1, 1) * pow(10, uniform(-8, 8));
        assert_true(solves(k, root - k * reaction_value(law, 1, root), &u));
        assert_close(u, root, 0, 1e-13);
    }
}

/* Plain Newton leaps to either far branch from near a fold, which speckles a map. */
static void a_fold_has_one_outcome(void **state)
{
    const struct reaction *law = &equation_reactions[EQUATION_BISTABLE];
    for (int i = 0; i < 100; i++) {
        double damped = 0.8 + i * 0.004, growing = 0.3 + i * 0.004;
        assert_true(solves(-20, -0.2 + 20 * reaction_value(law, 1, -0.2), &damped));
        assert_close(damped, -0.2, 0, 1e-13);
        assert_false(solves(1, 5, &growing));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(general_sweep_matches_the_fast_kernels),
        cmocka_unit_test(tracking_and_relaxation_follow_rho),
        cmocka_unit_test(stiff_linear_equations_keep_to_the_linear_path),
        cmocka_unit_test(a_shortcut_under_strong_forcing_loses_nothing),
        cmocka_unit_test(stiff_damped_reactions_stay_batched),
        cmocka_unit_test(failures_have_their_own_verdicts),
        cmocka_unit_test(newton_is_safeguarded),
        cmocka_unit_test(a_fold_has_one_outcome),
        cmocka_unit_test(the_approach_to_a_root_matches_the_series),
    };
    return run_on_every_path(tests, COUNT(tests));
}
